import type { INodeProperties } from 'n8n-workflow';

import type { ProspectRecord } from '../../api/prospects';
import { Problem } from '../../base/problem';
import { fieldOf } from '../../base/values';
import { additionalFields, notice, rowsField, shownWhen, textField } from '../../form/fields';
import { binaryField, inputModeField, TABLE_MODES } from '../../form/tableInput';
import { MOST_SNIPPETS } from '../../table/knownColumns';
import { isNothing, parseMailedText } from '../../values/cell';
import { parseRecipient } from '../../values/email';
import { formRows } from '../../values/list';
import type { Parameters } from '../../values/parameters';
import { parseCount } from '../../values/scalars';
import { parserOf, parseTags } from './read/prospectRow';

export const SIMPLE_KEYS = [
	'id',
	'email',
	'first_name',
	'last_name',
	'company',
	'title',
	'tags',
	'status',
	'last_contacted',
	'last_replied',
];

export const SEARCHABLE_FIELDS = [
	{ name: 'address', label: 'Address', wire: 'address' },
	{ name: 'city', label: 'City', wire: 'city' },
	{ name: 'company', label: 'Company Name', wire: 'company' },
	{ name: 'country', label: 'Country', wire: 'country' },
	{ name: 'firstName', label: 'First Name', wire: 'first_name' },
	{ name: 'industry', label: 'Industry', wire: 'industry' },
	{ name: 'lastName', label: 'Last Name', wire: 'last_name' },
	{ name: 'phone', label: 'Phone', wire: 'phone' },
	{ name: 'state', label: 'State', wire: 'state' },
	{ name: 'title', label: 'Job Title', wire: 'title' },
	{ name: 'website', label: 'Website', wire: 'website' },
];
const TEXT_FIELDS = [
	...SEARCHABLE_FIELDS,
	{ name: 'linkedinUrl', label: 'LinkedIn URL', wire: 'linkedin_url' },
];

const typedFields: INodeProperties[] = [
	{
		displayName: 'Email',
		name: 'email',
		type: 'string',
		required: true,
		default: '',
		placeholder: 'e.g. name@example.com',
		hint: 'Empty fields below never clear stored values',
	},
	additionalFields([
		...TEXT_FIELDS.map(({ name, label }) => textField(name, label)),
		{
			displayName: 'Tags',
			name: 'tags',
			type: 'string',
			default: '',
			placeholder: 'e.g. warm, europe',
			description: 'Added to the tags that the prospect already has',
		},
	]),
	rowsField('snippets', 'Snippets', 'Snippet', [
		{
			displayName: 'Number',
			name: 'number',
			type: 'number',
			typeOptions: { minValue: 1, maxValue: MOST_SNIPPETS },
			default: 1,
		},
		textField('value', 'Text'),
	]),
];

export const recordFields: INodeProperties[] = [
	inputModeField('prospect'),
	shownWhen(
		{ inputMode: TABLE_MODES },
		notice(
			'columnsNotice',
			'Each row is one prospect. The node looks for columns such as Email, First Name, Company, Tags and Snippet 1. An empty cell leaves what Woodpecker has stored, and a status is never sent.',
		),
	),
	binaryField,
	...typedFields.map((field) => shownWhen({ inputMode: ['fields'] }, field)),
];

function readSnippets(parameters: Parameters): Record<string, string> {
	const snippets: Record<string, string> = {};
	for (const row of formRows(parameters.get('snippets'), 'snippet')) {
		if (isNothing(fieldOf(row, 'value'))) continue;
		const number = parseCount(fieldOf(row, 'number'), 'Number');
		if (number > MOST_SNIPPETS || `snippet${number}` in snippets) {
			throw new Problem(
				"'Snippets' has a number that cannot be used",
				`It is ${number}. Change 'Number' in the node, and use each of the numbers 1 to ${MOST_SNIPPETS} at most once.`,
			);
		}
		snippets[`snippet${number}`] = parseMailedText(fieldOf(row, 'value'), `Snippet ${number}`);
	}
	return snippets;
}

export function readTypedRecord(parameters: Parameters, email: unknown): ProspectRecord {
	const record: ProspectRecord = { email: parseRecipient(email, 'Email') };
	const given = parameters.get('additionalFields');
	for (const { name, label, wire } of TEXT_FIELDS) {
		const value = fieldOf(given, name);
		if (!isNothing(value)) record[wire] = parserOf(wire)(value, label);
	}
	const tags = parseTags(fieldOf(given, 'tags'), 'Tags');
	return { ...record, ...(tags && { tags }), ...readSnippets(parameters) };
}
