// The kinds of field that all forms are made of.
import type { INodeProperties } from 'n8n-workflow';

function collection(
	name: string,
	label: string,
	add: string,
	fields: INodeProperties[],
): INodeProperties {
	const options = [...fields].sort((a, b) => a.displayName.localeCompare(b.displayName));
	return { displayName: label, name, type: 'collection', placeholder: add, default: {}, options };
}

export function optionsField(options: INodeProperties[]): INodeProperties {
	return collection('options', 'Options', 'Add Option', options);
}

export function additionalFields(fields: INodeProperties[]): INodeProperties {
	return collection('additionalFields', 'Additional Fields', 'Add Field', fields);
}

export function filtersField(filters: INodeProperties[]): INodeProperties {
	return collection('filters', 'Filters', 'Add Filter', filters);
}

/** A list of rows, which is stored under `name`, and there under the lower-case name of a `row`. */
export function rowsField(
	name: string,
	label: string,
	row: string,
	values: INodeProperties[],
): INodeProperties {
	return {
		displayName: label,
		name,
		type: 'fixedCollection',
		typeOptions: { multipleValues: true },
		placeholder: `Add ${row}`,
		default: {},
		options: [{ displayName: row, name: row.toLowerCase(), values }],
	};
}

export function notice(name: string, text: string): INodeProperties {
	return { displayName: text, name, type: 'notice', default: '' };
}

export function shownWhen(
	show: Record<string, Array<string | number | boolean>>,
	field: INodeProperties,
): INodeProperties {
	const { displayOptions } = field;
	// n8n shows a field as soon as a condition meets an expression, so its own conditions come first.
	return {
		...field,
		displayOptions: { ...displayOptions, show: { ...displayOptions?.show, ...show } },
	};
}

export function textField(name: string, label: string): INodeProperties {
	return { displayName: label, name, type: 'string', default: '' };
}

export function switchField(
	name: string,
	label: string,
	description: string,
	isOn = true,
): INodeProperties {
	const field: INodeProperties = {
		displayName: label,
		name,
		type: 'boolean',
		default: false,
		description,
	};
	return { ...field, default: isOn };
}

/** A dropdown whose first choice is its default. `choices` maps stored values to labels. */
export function choiceField(
	name: string,
	label: string,
	choices: Record<string, string>,
): INodeProperties {
	const options = Object.entries(choices).map(([value, name]) => ({ name, value }));
	const field: INodeProperties = {
		displayName: label,
		name,
		type: 'options',
		default: '',
		options,
	};
	return { ...field, default: options[0].value };
}

export function longTextField(name: string, label: string): INodeProperties {
	return { ...textField(name, label), typeOptions: { rows: 5 } };
}

export function dateField(name: string, label: string, description: string): INodeProperties {
	return { displayName: label, name, type: 'dateTime', default: '', description };
}

export function updateFields(fields: INodeProperties[]): INodeProperties {
	return collection('updateFields', 'Update Fields', 'Add Field', fields);
}

export const formatField: INodeProperties = {
	...choiceField('format', 'Format', { text: 'Plain Text', html: 'HTML' }),
	description: 'Plain text is shown as it is typed, with its line breaks',
};

export const INTEREST_LEVELS = {
	INTERESTED: 'Interested',
	MAYBE_LATER: 'Maybe Later',
	NOT_INTERESTED: 'Not Interested',
};

export const dryRunSwitch = switchField(
	'dryRun',
	'Dry Run',
	'Whether to check everything and show what would change, without changing it',
	false,
);
