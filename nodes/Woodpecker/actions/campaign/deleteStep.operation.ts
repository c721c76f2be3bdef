import type { IDataObject } from 'n8n-workflow';

import { removeStep, stepKey } from '../../api/campaignEdits';
import { findStep, idOf, isFirstEmail } from '../../api/campaignSteps';
import { Problem } from '../../base/problem';
import { accountFields } from '../../form/account';
import { optionsField } from '../../form/fields';
import { requiredCampaign } from '../../form/locators';
import type { Change } from '../../runner/row';
import type { Parameters } from '../../values/parameters';
import type { Operation } from '../operation';
import { editingOptions, leftBehind } from './editable';
import { editCampaigns } from './editing';
import { readStep, stepLocator } from './stepFields';

const DELETED: Change = {
	one: 'step',
	many: 'steps',
	done: 'deleted',
	ifRunAgain: 'The later steps now have other numbers.',
	sentOnce: true,
};

function locate({ sought }: { sought: string }, campaign: IDataObject): { stepId: string } {
	const step = findStep(campaign, sought);
	if (!isFirstEmail(campaign, step)) return { stepId: idOf(step) };
	throw new Problem('The first email cannot be deleted', "Change it with 'Update Step' instead.");
}

export const deleteStep: Operation = {
	option: {
		name: 'Delete Step',
		value: 'deleteStep',
		action: 'Delete step of campaign',
		description: 'Remove a step for good, unless it is the first email or has processed prospects',
	},
	fields: [...accountFields(), ...requiredCampaign, ...stepLocator, optionsField(editingOptions)],
	leftBehind,
	execute: (run) =>
		editCampaigns(run, {
			read: (parameters: Parameters) => ({ sought: readStep(parameters) }),
			check: locate,
			requests: [{ change: DELETED, key: stepKey, send: removeStep }],
			output: ({ stepId }) => ({ step_id: stepId, deleted: true }),
		}),
};
