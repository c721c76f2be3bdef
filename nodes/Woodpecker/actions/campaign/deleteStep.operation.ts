import { removeStep, stepKey } from '../../api/campaignEdits';
import { idOf } from '../../api/campaignSteps';
import { Problem } from '../../base/problem';
import { accountFields } from '../../fields/account';
import { optionsField } from '../../fields/common';
import { requiredCampaign } from '../../fields/locators';
import { findStep, isFirstEmail } from '../../lookup/steps';
import type { Change } from '../../runner/progress';
import type { Operation } from '../operation';
import { editingOptions, readEditable } from './editable';
import { editCampaigns } from './editing';
import { readStep, stepLocator } from './stepFields';

const DELETED: Change = {
	one: 'step',
	many: 'steps',
	done: 'deleted',
	ifRunAgain: 'The later steps now have other numbers.',
	sentOnce: true,
};

export const deleteStep: Operation = {
	option: {
		name: 'Delete Step',
		value: 'deleteStep',
		action: 'Delete step of campaign',
		description: 'Remove a step for good, unless it is the first email or has processed prospects',
	},
	fields: [...accountFields(), ...requiredCampaign, ...stepLocator, optionsField(editingOptions)],
	async execute(run) {
		const rows = await readEditable(
			run,
			(parameters) => ({ sought: readStep(parameters) }),
			({ sought }, campaign) => {
				const step = findStep(campaign, sought);
				if (!isFirstEmail(campaign, step)) return { stepId: idOf(step) };
				throw new Problem(
					'The first email cannot be deleted',
					"Change it with 'Update Step' instead.",
				);
			},
		);
		await editCampaigns(run, rows, {
			parts: [
				{
					change: DELETED,
					key: stepKey,
					send: (step) => removeStep(run.client, step),
				},
			],
			result: ({ stepId }) => ({ step_id: stepId, deleted: true }),
		});
	},
};
