import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';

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

export function inputModeField(person: string, ...more: INodePropertyOptions[]): INodeProperties {
	return {
		displayName: 'Input Mode',
		name: 'inputMode',
		type: 'options',
		default: 'fields',
		options: [
			{ name: 'Fields', value: 'fields', description: `Fill in each ${person} below` },
			...more,
			{
				name: 'Map Automatically',
				value: 'autoMap',
				description: `Take one ${person} from each row of a sheet, table or form, by the names of its columns`,
			},
			{
				name: 'File',
				value: 'file',
				description: 'Read the rows of an Excel (.xlsx) or CSV file, by the names of its columns',
			},
		],
	};
}

export const TABLE_MODES = ['autoMap', 'file'];

export const binaryField = shownWhen(
	{ inputMode: ['file'] },
	{
		...textField('binaryPropertyName', 'Input Binary Field'),
		default: 'data',
		hint: 'This matters only if an item has several files',
	},
);

export const fileOptions = [
	switchField(
		'allSheets',
		'All Sheets',
		'Whether to read every visible tab of a workbook that has the needed columns',
	),
	{
		...textField('sheetName', 'Sheet Name'),
		description: 'The tab of a workbook to read, if several have the needed columns',
	},
	{
		...choiceField('hiddenRows', 'Hidden Rows', {
			refuse: 'Refuse the File',
			include: 'Include Them',
			skip: 'Skip Them, as if Deleted',
		}),
		description: "What to do with a workbook's hidden, filtered and struck-through rows",
	},
	{
		...choiceField('encoding', 'Encoding', {
			'windows-1252': 'Western European (Windows-1252)',
			'windows-1250': 'Central European (Windows-1250)',
			'iso-8859-2': 'Central European (ISO-8859-2)',
			'windows-1251': 'Cyrillic (Windows-1251)',
			'windows-1254': 'Turkish (Windows-1254)',
			macintosh: 'Older Mac (Mac Roman)',
		}),
		// Nothing is chosen at first, because a wrong code page gives wrong letters without an error.
		default: '',
		allowArbitraryValues: true,
		description: 'How to read the accented letters of a file that was not saved as UTF-8',
	},
].map((option) => shownWhen({ '/inputMode': ['file'] }, option));

export const limitFields: INodeProperties[] = [
	{
		displayName: 'Return All',
		name: 'returnAll',
		type: 'boolean',
		default: false,
		description: 'Whether to return all results or only up to a given limit',
	},
	{
		displayName: 'Limit',
		name: 'limit',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 50,
		displayOptions: { show: { returnAll: [false] } },
		description: 'Max number of results to return',
	},
];

export function textField(name: string, label: string): INodeProperties {
	return { displayName: label, name, type: 'string', default: '' };
}

export const simplifyField: INodeProperties = {
	displayName: 'Simplify',
	name: 'simplify',
	type: 'boolean',
	default: true,
	description: 'Whether to return a simplified version of the response instead of the raw data',
};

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
