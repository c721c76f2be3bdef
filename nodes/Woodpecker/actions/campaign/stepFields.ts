import type { IDataObject, INodeProperties } from 'n8n-workflow';

import { checkDeliveryTime } from '../../api/campaignLimits';
import {
	DAYS,
	deliveryTime,
	emailStep,
	type Schedule,
	type StepContent,
} from '../../api/campaignSteps';
import { raise } from '../../base/problem';
import { isBlank } from '../../base/values';
import { longTextField, switchField, textField } from '../../form/fields';
import { dependingOn, listLocator, locatorMode } from '../../form/locators';
import { SNIPPET_HINT } from '../../form/snippets';
import { missing, parseLine, parseText, type Parser } from '../../values/cell';
import { listOf } from '../../values/list';
import { parseTextFormat, toHtml } from '../../values/mailText';
import type { Collection, Parameters } from '../../values/parameters';
import { openLocator } from '../../values/reference';
import { oneOf, parseFlag } from '../../values/scalars';
import { parseClock } from '../../values/time';

export const scheduleFields: INodeProperties[] = [
	{
		displayName: 'Sending Days',
		name: 'days',
		type: 'multiOptions',
		default: ['MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY'],
		allowArbitraryValues: true,
		options: DAYS.map((value) => ({ name: value[0] + value.slice(1).toLowerCase(), value })),
	},
	{
		...textField('sendFrom', 'Earliest Time of Day'),
		default: '09:00',
		hint: "In the campaign's time zone",
	},
	{
		...textField('sendUntil', 'Latest Time of Day'),
		default: '17:00',
		hint: "In the campaign's time zone",
	},
];

function parseDay(value: unknown, field: string): string {
	const text = parseText(value, field).toUpperCase();
	return DAYS.find((day) => day.slice(0, 3) === text) ?? oneOf(DAYS)(value, field);
}

export function readSchedule(parameters: Parameters): Schedule {
	const schedule = {
		days: listOf(parseDay)(parameters.get('days'), 'Sending Days'),
		from: parseClock(parameters.get('sendFrom'), 'Earliest Time of Day'),
		to: parseClock(parameters.get('sendUntil'), 'Latest Time of Day'),
	};
	checkDeliveryTime(deliveryTime(schedule), 'Mail');
	return schedule;
}

export function contentFields(subjectHint: string): INodeProperties[] {
	return [
		{ ...textField('subject', 'Subject'), hint: subjectHint },
		{ ...longTextField('message', 'Message'), hint: SNIPPET_HINT },
	];
}

export const SAME_THREAD = 'Leave empty to stay in the thread of the email before';

/** Undefined for a field that is left empty. */
export function readContent(
	parameters: Parameters,
	prefix = '',
	of = '',
): Pick<StepContent, 'subject' | 'message'> {
	const read = (name: string, field: string, parse: Parser<string>): string | undefined => {
		const value = parameters.mailText(prefix + name, field + of);
		return isBlank(value) ? undefined : parse(value, field + of);
	};
	return {
		subject: read('subject', 'Subject', parseLine),
		message: read('message', 'Message', parseText),
	};
}

export const emailOptions: INodeProperties[] = [
	switchField(
		'signature',
		'Add Signature',
		"Whether to put the sending mailbox's signature under the message",
	),
	switchField('trackOpens', 'Track Opens', 'Whether to count who opens the email'),
];

export function readEmailOptions(given: Collection): Pick<StepContent, 'signature' | 'trackOpens'> {
	return {
		signature: given.optional('signature', 'Add Signature', parseFlag),
		trackOpens: given.optional('trackOpens', 'Track Opens', parseFlag),
	};
}

/** Reads emails that share the node's format, schedule and options. */
export function emailReader(
	parameters: Parameters,
	options: Collection,
): (prefix?: string, of?: string) => IDataObject {
	const format = parseTextFormat(parameters.get('format'), 'Format');
	const schedule = readSchedule(parameters);
	const shared = readEmailOptions(options);
	return (prefix, of = '') => {
		const { subject, message = raise(missing(`Message${of}`)) } = readContent(
			parameters,
			prefix,
			of,
		);
		return emailStep({ ...shared, subject, message: toHtml(message, format) }, schedule);
	};
}

export const stepLocator = dependingOn(['companyId', 'campaignId'], {
	...listLocator('stepId', 'Step', 'searchSteps', locatorMode('number', 'By Number', '2')),
	required: true,
});

export function readStep(parameters: Parameters): string {
	return parseText(openLocator(parameters.get('stepId')).value, 'Step');
}
