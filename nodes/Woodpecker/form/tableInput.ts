// The input modes, and the rows behind Map Automatically and File.
import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';

import { groupBy, lazily } from '../base/collections';
import { Problem } from '../base/problem';
import type { Run } from '../runner/run';
import type { Cells } from '../table/columns';
import { linesOfText } from '../table/csv';
import { decodeText, isZip, parseEncoding, readFile } from '../table/file';
import { Header } from '../table/headerLine';
import { cellsOf, isEmptyItem } from '../table/items';
import {
	acceptColumns,
	readTables,
	rowOfCells,
	swallowedRows,
	type ColumnNeeds,
	type HiddenRows,
	type TableReader,
	type TableRow,
} from '../table/readTables';
import { parseText, unlessBlank } from '../values/cell';
import type { Parameters } from '../values/parameters';
import { oneOf, parseFlag } from '../values/scalars';
import { choiceField, shownWhen, switchField, textField } from './fields';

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

// The rows behind the input modes Map Automatically and File.

const parseHiddenRows = oneOf<HiddenRows>(['refuse', 'include', 'skip']);

async function rowsOfFile<Field extends string>(
	run: Run,
	parameters: Parameters,
	reader: TableReader<Field>,
): Promise<Array<TableRow<Field>>> {
	const name =
		unlessBlank(parseText)(parameters.get('binaryPropertyName'), 'Input Binary Field') ?? 'data';
	const options = parameters.collection('options');
	const codePage = options.optional('encoding', 'Encoding', unlessBlank(parseEncoding));
	const bytes = await readFile(run.context, parameters.item, name);
	if (!isZip(bytes))
		return await readTables([linesOfText(decodeText(bytes, codePage), reader.match)], reader);
	const choice = {
		sheetName: options.optional('sheetName', 'Sheet Name', parseText),
		allSheets: options.optional('allSheets', 'All Sheets', parseFlag),
	};
	const hiddenRows = options.optional('hiddenRows', 'Hidden Rows', parseHiddenRows);
	// Most runs never need the libraries behind it.
	const { readWorkbook } = await import('../table/workbook/tabs');
	return await readWorkbook(bytes, choice, { ...reader, hiddenRows });
}

/** Gives the reader of each item's rows. */
function tableReader<Field extends string>(
	run: Run,
	needs: ColumnNeeds<Field>,
): (parameters: Parameters, mode: string) => Promise<Array<TableRow<Field>>> {
	const reader: TableReader<Field> = {
		...needs,
		note: (text, type) => run.hints.note(text, type),
		pace: () => run.pace(),
	};

	/** An item may lack some columns, so all items are looked at. */
	const ofItems = lazily(() => {
		if (run.items.every(isEmptyItem))
			throw new Problem('The input is empty', 'It needs a row for each person.');
		const rows = run.items.map(({ json }) => cellsOf(json));
		const headers = new Set<string>();
		for (const cells of rows) for (const header of Object.keys(cells)) headers.add(header);
		const names = [...headers];
		const header = new Header({ line: 0, cells: names }, () => needs.match(names));
		acceptColumns(header.columns, reader);
		const { columns } = header;
		const rowOf = (cells: Cells): TableRow<Field> => rowOfCells(cells, columns, needs);
		const lack = needs.lacks(columns) && needs.lacks(columns, rows.map(rowOf));
		if (lack) throw lack;
		let above: string[] = [];
		const headings = rows.map((cells) => {
			const heading = header.headingAmongRows(names.map((name) => cells[name]));
			return (above = heading ? [heading] : above);
		});
		return { rows, names, header, rowOf, headings };
	});

	function ofItem(item: number): TableRow<Field> {
		const { rows, names, header, rowOf, headings } = ofItems();
		const cells = rows[item];
		const line = names.map((name) => cells[name]);
		if (header.swallowsRow(line))
			throw new Problem('A stray quote may have joined several rows', swallowedRows('this row'));
		return { ...rowOf(cells), headings: headings[item] };
	}

	// As Extract From File gives them with Header Row off.
	const isLines = lazily(() =>
		run.items.every(({ json }) => Array.isArray(json.row) && Object.keys(json).length === 1),
	);
	const ofLines = lazily(async () => {
		const lines = run.items.map(({ json }, item) => ({
			line: item + 1,
			cells: json.row as unknown[],
		}));
		return groupBy(
			await readTables([{ lines, nameOf: (line) => `row ${line}` }], reader),
			({ line }) => line,
		);
	});

	return async (parameters, mode) => {
		if (isLines()) return (await ofLines()).get(parameters.item + 1) ?? [];
		return mode === 'file' ? await rowsOfFile(run, parameters, reader) : [ofItem(parameters.item)];
	};
}

/** Gives the reader of each item's people. `ofForm` has the input modes that read no table. */
export function inputReader<Field extends string, People>(
	run: Run,
	needs: ColumnNeeds<Field>,
	ofForm: Record<string, (parameters: Parameters) => People>,
	ofTable: (
		rows: Array<TableRow<Field>>,
		parameters: Parameters,
		mode: string,
	) => People | Promise<People>,
): (parameters: Parameters) => Promise<People> {
	const parseMode = oneOf([...Object.keys(ofForm), ...TABLE_MODES]);
	const tableOf = tableReader(run, needs);
	return async (parameters) => {
		const mode = parseMode(parameters.get('inputMode'), 'Input Mode');
		if (mode in ofForm) return ofForm[mode](parameters);
		return await ofTable(await tableOf(parameters, mode), parameters, mode);
	};
}
