import type { IDataObject } from 'n8n-workflow';

import { asNew } from '../../api/campaignBody';
import { postStep } from '../../api/campaignEdits';
import { checkStep } from '../../api/campaignLimits';
import { campaignKey, getCampaign } from '../../api/campaigns';
import { idOf, stepsOf, waitAfter } from '../../api/campaignSteps';
import { Problem } from '../../base/problem';
import { objectOf } from '../../base/values';
import { accountFields } from '../../fields/account';
import { formatField, notice, optionsField, shownWhen } from '../../fields/common';
import { requiredCampaign } from '../../fields/locators';
import type { Parameters } from '../../runner/parameters';
import type { Change } from '../../runner/progress';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { editingOptions, readEditable, type Editable } from './editable';
import { editCampaigns } from './editing';
import { formOrJson, readJsonBody } from './jsonMode';
import {
	contentFields,
	emailOptions,
	emailReader,
	SAME_THREAD,
	scheduleFields,
} from './stepFields';

const ADDED: Change = {
	one: 'step',
	many: 'steps',
	done: 'added',
	ifRunAgain: 'Running again adds those once more.',
	sentOnce: true,
};

function readNewStep(parameters: Parameters): { step: IDataObject } {
	const json = readJsonBody(parameters, 'stepJson', 'Step (JSON)');
	if (json?.followup)
		throw new Problem("'Step (JSON)' holds more than one step", 'Give each step its own item.');
	return { step: json ? asNew(json) : emailReader(parameters, parameters.collection('options'))() };
}

/** A step can only follow the last one, which an earlier row may have just added. */
async function append(run: Run, value: Editable & { step: IDataObject }): Promise<IDataObject> {
	const steps = stepsOf(await getCampaign(run.client, value));
	checkStep(value.step, steps);
	await postStep(
		run.client,
		{ ...value, stepId: idOf(steps.at(-1) ?? objectOf(value.before.steps)) },
		value.step,
	);
	return { step_number: steps.length + 1, wait_before: waitAfter(steps.at(-1)) };
}

export const addStep: Operation = {
	option: {
		name: 'Add Step',
		value: 'addStep',
		action: 'Add step to campaign',
		description: 'Put another email or LinkedIn action at the end of a campaign',
	},
	fields: [
		notice(
			'waitNotice',
			"Woodpecker's API cannot set the wait before a new step. The result shows it, and you can change it in Woodpecker.",
		),
		...accountFields(),
		...requiredCampaign,
		...formOrJson(
			[...contentFields(SAME_THREAD), formatField, ...scheduleFields],
			'stepJson',
			'Step (JSON)',
			'One step as Woodpecker takes it, for A/B versions and LinkedIn actions',
		),
		optionsField([
			...editingOptions,
			...emailOptions.map((option) => shownWhen({ '/inputMode': ['fields'] }, option)),
		]),
	],
	async execute(run) {
		const rows = await readEditable(run, readNewStep, ({ step }, campaign) => {
			checkStep(step, stepsOf(campaign));
			return {};
		});
		await editCampaigns(run, rows, {
			parts: [
				{
					change: ADDED,
					key: (_, slot) => slot.id,
					target: campaignKey,
					send: (value) => append(run, value),
				},
			],
			result: (_, campaign, answer) => ({
				step_id: stepsOf(campaign)[Number(answer.step_number) - 1]?.id ?? null,
				...answer,
			}),
		});
	},
};
