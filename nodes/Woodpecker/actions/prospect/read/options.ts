// The options of the operations that save prospects.
import type { INodeProperties } from 'n8n-workflow';

import type { ProspectRecord } from '../../../api/prospects';
import { Problem } from '../../../base/problem';
import { columnOptions } from '../../../form/columnOptions';
import { rowsField, shownWhen, switchField, textField } from '../../../form/fields';
import { fileOptions } from '../../../form/tableInput';
import { isOwnName } from '../../../table/headers';
import { PROSPECT_COLUMNS } from '../../../table/knownColumns';
import { parseText, unlessBlank } from '../../../values/cell';
import { listOf } from '../../../values/list';
import type { Collection } from '../../../values/parameters';
import { oneOf } from '../../../values/scalars';
import { PROSPECT_FIELDS } from './prospectRow';

export const INCLUDE = 'Include People Who Opted Out';

// It is shown in every mode, because n8n drops an option for good once it is hidden.
const onlyIfOption: INodeProperties = {
	...rowsField('onlyIf', 'Only If', 'Condition', [
		{ ...textField('column', 'Column'), requiresDataPath: 'single', placeholder: 'e.g. Status' },
		{
			...textField('values', 'Values'),
			// A column that is dragged in here would be compared with itself, and let everyone through.
			noDataExpression: true,
			placeholder: 'e.g. New, Qualified',
			hint: 'Separate the allowed values with commas. Write (empty) to allow an empty cell.',
		},
	]),
	description: 'Skips a person unless each of their rows meets every condition',
};

/** `inputModes` are those in which the operation reads opt-outs. */
export function tableOptions(inputModes: string[]): INodeProperties[] {
	return [
		...fileOptions,
		onlyIfOption,
		...columnOptions(PROSPECT_FIELDS).map((option) =>
			shownWhen({ '/inputMode': inputModes }, option),
		),
		{
			...switchField(
				'includeOptedOut',
				INCLUDE,
				'Whether to also take the rows that a column marks as unsubscribed, bounced or not to be contacted',
				false,
			),
			hint: 'When on, these people can be mailed',
			displayOptions: { show: { '/inputMode': inputModes } },
		},
	];
}

// Tags are left out: Woodpecker only ever adds to them.
const CLEARABLE = Object.keys(PROSPECT_COLUMNS).filter(
	(field) => !['email', 'tags'].includes(field),
);

export const fieldsToClearOption: INodeProperties = {
	displayName: 'Fields to Clear',
	name: 'fieldsToClear',
	type: 'multiOptions',
	default: [],
	allowArbitraryValues: true,
	options: CLEARABLE.map((value) => ({ name: PROSPECT_COLUMNS[value].names[0], value })),
	description: 'The fields to empty in Woodpecker. Leaving a field blank above never empties it.',
};

function parseClearable(value: unknown, field: string): string {
	const text = parseText(value, field);
	return (
		CLEARABLE.find((name) => isOwnName(text, PROSPECT_COLUMNS[name])) ??
		oneOf(CLEARABLE)(value, field)
	);
}

/** Adds the "" that makes Woodpecker clear a field. */
export function withCleared(
	record: ProspectRecord,
	options: Collection,
	updates = true,
): ProspectRecord {
	const fields =
		options.optional('fieldsToClear', 'Fields to Clear', unlessBlank(listOf(parseClearable))) ?? [];
	const filled = fields.find((field) => field in record);
	if (filled) {
		throw new Problem(
			'A field is both given and to be cleared',
			`It is '${PROSPECT_COLUMNS[filled].names[0]}'. Remove its value, or take it out of 'Fields to Clear'.`,
		);
	}
	if (fields.length && !updates) {
		throw new Problem(
			"'Fields to Clear' needs 'Update Existing Prospect'",
			'Turn that on, or clear nothing.',
		);
	}
	return { ...record, ...Object.fromEntries(fields.map((field) => [field, ''])) };
}
