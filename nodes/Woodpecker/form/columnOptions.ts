// The two options with which a user says what a table's columns are.
import type { INodeProperties } from 'n8n-workflow';

import { Problem } from '../base/problem';
import { fieldOf, show, textOf } from '../base/values';
import type { Run } from '../runner/run';
import { headerKey, isHeaderOf, type ColumnChoices, type NamedColumn } from '../table/headers';
import { parseText, unlessBlank } from '../values/cell';
import { formRows, listOf } from '../values/list';
import { oneOf } from '../values/scalars';
import { choiceField, rowsField, textField } from './fields';

/** `fields` maps the stored names of the fields to their labels. */
export function columnOptions(fields: Record<string, string>): INodeProperties[] {
	const ignoredColumns: INodeProperties = {
		...textField('ignoredColumns', 'Columns to Ignore'),
		requiresDataPath: 'multiple',
		placeholder: 'e.g. First Column, Second Column',
		description:
			'The columns that decide nothing, so that the node neither reads nor asks about them',
	};
	const columnNames: INodeProperties = {
		...rowsField('columnNames', 'Column Names', 'Column', [
			// Without a default, which would turn a dragged column into some field unasked.
			{ ...choiceField('field', 'Field', fields), default: '' },
			{
				...textField('header', 'Header'),
				requiresDataPath: 'single',
				description: "The column's name. You can drag the column in.",
			},
		]),
		description: 'Which column holds which field, where its header does not say so',
	};
	return [ignoredColumns, columnNames];
}

/** Also as Woodpecker spells it, such as first_name. */
function parseField<Field extends string>(value: unknown, fields: Field[]): Field {
	return (
		fields.find((field) => headerKey(field) === headerKey(textOf(value))) ??
		oneOf(fields)(value, 'Field')
	);
}

function parseNamed<Field extends string>(
	value: unknown,
	fields: Field[],
): Array<NamedColumn<Field>> {
	const named = formRows(value, 'column').map((row) => ({
		field: parseField(fieldOf(row, 'field'), fields),
		header: parseText(fieldOf(row, 'header'), 'Header'),
	}));
	const twice = named.find(({ field, header }) =>
		named.some((other) => other.field !== field && isHeaderOf(other.header, header)),
	);
	if (!twice) return named;
	throw new Problem(
		"'Column Names' gives one column two fields",
		'',
		`It is ${show(twice.header)}. Remove one of its entries.`,
	);
}

/** Columns are matched once for all items, and so by the first item's options. */
export function readColumnChoices<Field extends string>(
	run: Run,
	fields: Field[],
): ColumnChoices<Field> {
	const options = run.parameters(0).collection('options');
	return {
		ignored:
			options.optional('ignoredColumns', 'Columns to Ignore', unlessBlank(listOf(parseText))) ?? [],
		named:
			options.optional('columnNames', 'Column Names', (value) => parseNamed(value, fields)) ?? [],
	};
}
