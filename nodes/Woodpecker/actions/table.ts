// The rows behind the input modes Map Automatically and File.
import { groupBy, lazily } from '../base/once';
import { Problem } from '../base/problem';
import type { Columns } from '../input/tables/columns';
import { Header, type MatchColumns } from '../input/tables/header';
import { cellsOf } from '../input/tables/shapes';
import { readTable, swallowedRows, type TableReader, type TableRow } from '../input/tables/table';
import { decodeText, parseEncoding } from '../input/tables/textFile';
import { lineName, linesOfText } from '../input/tables/textLines';
import { parseText, unlessBlank } from '../input/values/cell';
import { readFile } from '../parameters/file';
import type { Parameters } from '../parameters/parameters';
import type { Run } from '../runner/run';

export type TableMode = 'autoMap' | 'file';

/** Gives the reader of each item's rows. `check` throws if a column that is needed is missing. */
export function tableReader<Field extends string>(
	run: Run,
	match: MatchColumns<Field>,
	check: (columns: Columns<Field>) => void,
): (parameters: Parameters, mode: TableMode) => Promise<Array<TableRow<Field>>> {
	const reader: TableReader<Field> = {
		match,
		accept(columns) {
			run.note(columns.describe());
			check(columns);
		},
		pace: () => run.pace(),
	};

	/** An item may lack some columns, so all items are looked at. */
	const ofItems = lazily(() => {
		const rows = run.items.map(({ json }) => cellsOf(json));
		const headers = new Set<string>();
		for (const cells of rows) for (const header of Object.keys(cells)) headers.add(header);
		const names = [...headers];
		const header = new Header({ line: 0, cells: names }, () => match(names));
		reader.accept(header.columns);
		return { rows, names, header };
	});

	function ofItem(item: number): TableRow<Field> {
		const { rows, names, header } = ofItems();
		const cells = rows[item];
		if (!header.swallowsRow(names.map((name) => cells[name])))
			return { cells, columns: header.columns };
		throw new Problem('This row may have swallowed others', swallowedRows('this row'));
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
		return groupBy(await readTable({ lines, nameOf: lineName }, reader), ({ line }) => line);
	});

	async function ofFile(parameters: Parameters): Promise<Array<TableRow<Field>>> {
		const name =
			unlessBlank(parseText)(parameters.get('binaryPropertyName'), 'Input Binary Field') ?? 'data';
		const codePage = parameters
			.collection('options')
			.optional('encoding', 'Encoding', parseEncoding);
		const bytes = await readFile(run.context, parameters.item, name);
		return await readTable(linesOfText(decodeText(bytes, codePage), match), reader);
	}

	return async (parameters, mode) => {
		if (isLines()) return (await ofLines()).get(parameters.item + 1) ?? [];
		return mode === 'file' ? await ofFile(parameters) : [ofItem(parameters.item)];
	};
}
