// The rows behind the input modes Map Automatically and File.
import { lazily } from '../base/once';
import { parseText, unlessBlank } from '../input/cell';
import type { Cells, Columns } from '../input/columns';
import { cellsOf } from '../input/shapes';
import { readSheet, sheetOfLines } from '../input/sheet';
import { decodeText, parseEncoding } from '../input/textFile';
import { readFile } from '../parameters/file';
import type { Parameters } from '../parameters/parameters';
import type { Run } from '../runner/run';

export type TableMode = 'autoMap' | 'file';

export interface TableRow {
	cells: Cells;
	/** Its line, if it comes from a file. */
	label?: string;
}

export interface Table<Field extends string> {
	columns: Columns<Field>;
	rows: TableRow[];
}

/** Gives the reader of each item's rows. `check` throws if a column that is needed is missing. */
export function tableReader<Field extends string>(
	run: Run,
	match: (headers: string[]) => Columns<Field>,
	check: (columns: Columns<Field>) => void,
): (parameters: Parameters, mode: TableMode) => Promise<Table<Field>> {
	function columnsOf(headers: string[]): Columns<Field> {
		const columns = match(headers);
		run.hint(columns.describe());
		check(columns);
		return columns;
	}

	/** An item may lack some columns, so all items are looked at. */
	const ofItems = lazily(() => {
		const rows = run.items.map(({ json }) => cellsOf(json));
		const headers = new Set<string>();
		for (const cells of rows) for (const header of Object.keys(cells)) headers.add(header);
		return { columns: columnsOf([...headers]), rows };
	});

	const isLines = lazily(() =>
		run.items.every(({ json }) => Array.isArray(json.row) && Object.keys(json).length === 1),
	);
	const ofLines = lazily(() => {
		const lines = run.items.map(({ json }, item) => ({
			line: item + 1,
			cells: json.row as unknown[],
		}));
		const sheet = sheetOfLines(lines, match);
		return { sheet, lines, columns: columnsOf(sheet.headers) };
	});

	async function ofFile(parameters: Parameters): Promise<Table<Field>> {
		const name =
			unlessBlank(parseText)(parameters.get('binaryPropertyName'), 'Input Binary Field') ?? 'data';
		const codePage = parameters
			.collection('options')
			.optional('encoding', 'Encoding', parseEncoding);
		const sheet = readSheet(
			decodeText(await readFile(run.context, parameters.item, name), codePage),
			match,
		);
		const table: Table<Field> = { columns: columnsOf(sheet.headers), rows: [] };
		for (const { line, cells } of sheet.rows) {
			if (cells) table.rows.push({ cells, label: `line ${line}` });
			await run.pace();
		}
		return table;
	}

	return async (parameters, mode) => {
		const { item } = parameters;
		if (isLines()) {
			const { sheet, lines, columns } = ofLines();
			const { line } = lines[item];
			const cells = line > sheet.header.line && sheet.rowOf(lines[item]);
			return { columns, rows: cells ? [{ cells, label: `line ${line}` }] : [] };
		}
		if (mode === 'file') return await ofFile(parameters);
		const { columns, rows } = ofItems();
		return { columns, rows: [{ cells: rows[item] }] };
	};
}
