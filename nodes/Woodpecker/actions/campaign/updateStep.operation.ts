import type { IDataObject } from 'n8n-workflow';

import { patchSchedule, patchVersion, stepKey } from '../../api/campaignEdits';
import {
	findStep,
	findVersion,
	idOf,
	isEmail,
	isFirstEmail,
	type Schedule,
	type StepContent,
} from '../../api/campaignSteps';
import { Problem } from '../../base/problem';
import { defined } from '../../base/values';
import { accountFields } from '../../form/account';
import { formatField, optionsField, shownWhen, switchField, updateFields } from '../../form/fields';
import { dependingOn, listLocator, locatorMode, requiredCampaign } from '../../form/locators';
import { hintAtSnippets } from '../../form/snippets';
import type { Change } from '../../runner/row';
import { parseText, unlessBlank } from '../../values/cell';
import { parseTextFormat, toHtml, type TextFormat } from '../../values/mailText';
import type { Parameters } from '../../values/parameters';
import { openLocator } from '../../values/reference';
import { parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';
import { editingOptions, leftBehind, nothingToUpdate } from './editable';
import { editCampaigns } from './editing';
import {
	contentFields,
	emailOptions,
	readContent,
	readEmailOptions,
	readSchedule,
	readStep,
	scheduleFields,
	stepLocator,
} from './stepFields';

interface StepChanges {
	step: string;
	version?: string;
	content: StepContent;
	format: TextFormat;
	schedule?: Schedule;
}

const REWRITTEN: Change = { one: 'step', many: 'steps', done: 'given new content' };
const RESCHEDULED: Change = { ...REWRITTEN, done: 'rescheduled' };

function readChanges(parameters: Parameters): StepChanges {
	const given = parameters.collection('updateFields');
	const content = { ...readContent(parameters), ...readEmailOptions(given) };
	if (given.optional('sameThread', 'Stay in Same Thread', parseFlag)) {
		if (content.subject)
			throw new Problem(
				'A step in the same thread has no subject',
				"Empty 'Subject', or remove 'Stay in Same Thread'.",
			);
		content.subject = '';
	}
	const reschedules = parseFlag(parameters.get('changeSchedule'), 'Change Schedule');
	if (!reschedules && !hasContent(content)) throw nothingToUpdate();
	return {
		step: readStep(parameters),
		version: unlessBlank(parseText)(openLocator(parameters.get('versionId')).value, 'Version'),
		content,
		format: parseTextFormat(parameters.get('format'), 'Format'),
		schedule: reschedules ? readSchedule(parameters) : undefined,
	};
}

function hasContent(content: StepContent): boolean {
	return Object.values(content).some((value) => value !== undefined);
}

function locate(
	{ content, format, schedule, ...sought }: StepChanges,
	campaign: IDataObject,
): { stepId: string; versionId?: string; written: StepContent } {
	const step = findStep(campaign, sought.step);
	const { message, ...ofEmail } = content;
	if (!isEmail(step) && (schedule || hasContent(ofEmail))) {
		throw new Problem(
			'A LinkedIn step has only a message',
			'Remove the subject, the schedule and the other fields.',
		);
	}
	if (content.subject === '' && isFirstEmail(campaign, step)) {
		throw new Problem('The first email needs a subject', "Remove 'Stay in Same Thread'.");
	}
	return {
		stepId: idOf(step),
		versionId: hasContent(content) ? idOf(findVersion(step, sought.version)) : undefined,
		written: { ...content, message: message && isEmail(step) ? toHtml(message, format) : message },
	};
}

export const updateStep: Operation = {
	option: {
		name: 'Update Step',
		value: 'updateStep',
		action: 'Update step of campaign',
		description: "Change a step's subject, message or schedule",
	},
	fields: [
		...accountFields(),
		...requiredCampaign,
		...stepLocator,
		...dependingOn(['companyId', 'campaignId', 'stepId'], {
			...listLocator(
				'versionId',
				'Version',
				'searchVersions',
				locatorMode('letter', 'By Letter', 'B'),
			),
			hint: 'Needed only for a step with A/B versions',
		}),
		...contentFields('An empty subject or message stays as it is'),
		formatField,
		switchField(
			'changeSchedule',
			'Change Schedule',
			"Whether to replace the step's days and hours",
			false,
		),
		...scheduleFields.map((field) => shownWhen({ changeSchedule: [true] }, field)),
		updateFields([
			...emailOptions,
			switchField(
				'sameThread',
				'Stay in Same Thread',
				'Whether to drop the subject, so that the email follows the one before',
			),
		]),
		optionsField(editingOptions),
	],
	leftBehind,
	execute: (run) =>
		editCampaigns(run, {
			read: (parameters: Parameters) => hintAtSnippets(run, readChanges(parameters)),
			check: locate,
			requests: [
				{
					change: REWRITTEN,
					key: (value) => `${stepKey(value)}/${value.versionId}`,
					content: ({ versionId, written }) => versionId && written,
					send: (client, value) =>
						patchVersion(client, value, value.versionId as string, value.written),
				},
				{
					change: RESCHEDULED,
					key: stepKey,
					content: ({ schedule }) => schedule,
					send: (client, value) => patchSchedule(client, value, value.schedule as Schedule),
				},
			],
			output: ({ stepId, versionId }) =>
				defined({ step_id: stepId, version_id: versionId, updated: true }),
		}),
};
