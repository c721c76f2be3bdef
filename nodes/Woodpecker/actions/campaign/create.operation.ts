import type { IDataObject, INodeProperties } from 'n8n-workflow';

import { asNew, campaignBody, mailboxesIn } from '../../api/campaignBody';
import { checkCampaign, MOST_PER_DAY } from '../../api/campaignLimits';
import { chainOf, withWaits, type Wait } from '../../api/campaignSteps';
import { Problem } from '../../base/problem';
import { fieldOf, isBlank } from '../../base/values';
import { accountFields, readScoped } from '../../form/account';
import { choiceField, formatField, optionsField, textField } from '../../form/fields';
import { mailboxesField } from '../../form/locators';
import { hintAtSnippets } from '../../form/snippets';
import { parseName } from '../../values/cell';
import { formRows } from '../../values/list';
import type { Parameters } from '../../values/parameters';
import { parseMailboxes } from '../../values/reference';
import { oneOf, parseCount, upTo } from '../../values/scalars';
import { parseTimeZone } from '../../values/time';
import type { Operation } from '../operation';
import { createDrafts, type Draft } from './drafts';
import { formOrJson, readJsonBody } from './jsonMode';
import { dailyLimitField, readSettings, settingFields, timeZoneField } from './settings';
import { contentFields, emailOptions, emailReader, scheduleFields } from './stepFields';

const UNITS = { DAY: 'Days', HOUR: 'Hours' };

const waitField: INodeProperties = {
	displayName: 'Wait Before This Step',
	name: 'wait',
	type: 'number',
	typeOptions: { minValue: 0 },
	default: '',
	hint: 'If this is empty, the first step does not wait, and a later one waits one day or hour',
};

const stepsField: INodeProperties = {
	displayName: 'Steps',
	name: 'steps',
	type: 'fixedCollection',
	typeOptions: { multipleValues: true, sortable: true },
	placeholder: 'Add Step',
	default: { step: [{ wait: '', waitUnit: 'DAY', subject: '', message: '' }] },
	options: [
		{
			displayName: 'Step',
			name: 'step',
			values: [
				waitField,
				choiceField('waitUnit', 'Wait Unit', UNITS),
				...contentFields('After the first step, leave empty to stay in the thread'),
			],
		},
	],
};

function readWait(parameters: Parameters, index: number): Wait | undefined {
	const prefix = `steps.step.${index}.`;
	const isLeftEmpty = isBlank(fieldOf(formRows(parameters.stored.steps, 'step')[index], 'wait'));
	const [value, field] = [parameters.get(`${prefix}wait`), `Wait Before Step ${index + 1}`];
	if (index > 0) {
		return {
			range: oneOf(Object.keys(UNITS))(parameters.get(`${prefix}waitUnit`), 'Wait Unit'),
			value: isLeftEmpty ? 1 : parseCount(value, field),
		};
	}
	if (isBlank(value) || Number(value) === 0) return undefined;
	throw new Problem(
		'The first step cannot wait',
		"Set its wait to 0. To hold prospects back, use 'Send After' when you add them.",
	);
}

function readForm(parameters: Parameters): IDataObject {
	const options = parameters.collection('options');
	const readEmail = emailReader(parameters, options);
	const steps = formRows(parameters.stored.steps, 'step').map((_, index) => ({
		step: readEmail(`steps.step.${index}.`, ` of Step ${index + 1}`),
		waitBefore: readWait(parameters, index),
	}));
	const settings = {
		...readSettings(options),
		timeZone: parseTimeZone(parameters.get('timeZone'), 'Time Zone'),
		dailyLimit: upTo(MOST_PER_DAY)(parameters.get('dailyLimit'), 'Daily Limit'),
	};
	return {
		...campaignBody({ name: parseName(parameters.get('name'), 'Name'), settings }),
		steps: chainOf(withWaits(steps)),
	};
}

function readDraft(parameters: Parameters): Draft {
	const json = readJsonBody(parameters, 'campaignJson', 'Campaign (JSON)');
	const body = json ?? readForm(parameters);
	checkCampaign(body);
	const mailboxes = json
		? parseMailboxes(mailboxesIn(json), 'email_account_ids')
		: parseMailboxes(parameters.get('mailboxIds'), 'Mailboxes');
	return { body: asNew(body), mailboxes };
}

export const create: Operation = {
	option: {
		name: 'Create',
		value: 'create',
		action: 'Create campaign',
		description: 'Build a draft from a list of emails. It sends nothing until it is run.',
	},
	fields: [
		...accountFields(),
		...formOrJson(
			[
				{ ...textField('name', 'Name'), required: true, placeholder: 'e.g. Spring outreach' },
				{ ...mailboxesField, required: true },
				{ ...timeZoneField, required: true },
				dailyLimitField,
				...scheduleFields,
				formatField,
				stepsField,
				optionsField([...settingFields, ...emailOptions]),
			],
			'campaignJson',
			'Campaign (JSON)',
			"A whole campaign in the format of Woodpecker's API, such as the output of 'Get'. Use this for A/B versions and LinkedIn steps.",
		),
	],
	execute: async (run) =>
		await createDrafts(
			run,
			await readScoped(run, (parameters) => hintAtSnippets(run, readDraft(parameters))),
		),
};
