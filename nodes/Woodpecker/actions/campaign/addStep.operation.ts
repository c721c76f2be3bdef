import type { IDataObject } from 'n8n-workflow';

import { asNew } from '../../api/campaignBody';
import { postStep, type WasIgnored } from '../../api/campaignEdits';
import { checkStep } from '../../api/campaignLimits';
import { campaignKey } from '../../api/campaigns';
import { idOf, stepsOf, waitAfter } from '../../api/campaignSteps';
import { Problem } from '../../base/problem';
import { objectOf } from '../../base/values';
import { accountFields } from '../../form/account';
import { formatField, notice, optionsField, shownWhen } from '../../form/fields';
import { requiredCampaign } from '../../form/locators';
import { hintAtSnippets } from '../../form/snippets';
import type { Change } from '../../runner/row';
import type { Client } from '../../transport/client';
import type { Parameters } from '../../values/parameters';
import type { Operation } from '../operation';
import { editingOptions, leftBehind, type Editable } from './editable';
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
async function append(
	client: Client,
	value: Editable & { step: IDataObject },
	campaign: IDataObject,
): Promise<WasIgnored> {
	const steps = stepsOf(campaign);
	checkStep(value.step, steps);
	return await postStep(
		client,
		{ ...value, stepId: idOf(steps.at(-1) ?? objectOf(campaign.steps)) },
		value.step,
	);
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
			"One step in the format of Woodpecker's API. Use this for A/B versions and LinkedIn actions.",
		),
		optionsField([
			...editingOptions,
			...emailOptions.map((option) => shownWhen({ '/inputMode': ['fields'] }, option)),
		]),
	],
	leftBehind,
	execute: (run) =>
		editCampaigns(run, {
			read: (parameters: Parameters) => hintAtSnippets(run, readNewStep(parameters)),
			check: ({ step }, campaign) => {
				checkStep(step, stepsOf(campaign));
				return {};
			},
			keepsOrder: true,
			requests: [
				{
					change: ADDED,
					// Items that give the very same step add it once.
					key: (value) => JSON.stringify([campaignKey(value), value.step]),
					target: campaignKey,
					send: append,
				},
			],
			output: (_, campaign, sentTo) => {
				const earlier = stepsOf(sentTo ?? {});
				return {
					step_id: stepsOf(campaign)[earlier.length]?.id ?? null,
					step_number: earlier.length + 1,
					wait_before: waitAfter(earlier.at(-1)),
				};
			},
		}),
};
