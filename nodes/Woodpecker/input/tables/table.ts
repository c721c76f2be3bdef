// Lines become a table here, wherever they came from.
import { Problem } from '../../base/problem';
import { plural } from '../../base/show';
import { isBlank, textOf } from '../../base/values';
import type { Cells, Columns } from './columns';
import { uncertainRows } from './csv';
import {
	findHeader,
	MOST_LINES_SEARCHED,
	type Header,
	type Line,
	type MatchColumns,
} from './header';
import { plainKey } from './headers';
import { NOTE_LABELS } from './words';

export const MOST_ROWS = 100_000;

export interface Lines {
	lines: Iterable<Line> | AsyncIterable<Line>;
	/** A line as errors call it, such as "line 3". */
	nameOf: (line: number) => string;
	/** Whether they were split at a separator, of which a line may have too many or too few. */
	isSeparated?: boolean;
}

export interface TableReader<Field extends string> {
	match: MatchColumns<Field>;
	/** Throws if a column that is needed is missing. */
	accept: (columns: Columns<Field>) => void;
	pace: () => Promise<void> | undefined;
}

export interface TableRow<Field extends string> {
	cells: Cells;
	columns: Columns<Field>;
	line?: number;
	label?: string;
}

/** A separator too many or too few moves the cells after it into other columns. */
function checkWidth({ width, source }: Header, { line, cells }: Line, firstRow: Line): void {
	// Some programs end every row with a separator, but not the header.
	const fits = cells.length >= width && cells.slice(source.cells.length).every(isBlank);
	if (fits && cells.length === firstRow.cells.length) return;
	const other = fits ? firstRow : source;
	throw uncertainRows(
		`Line ${line} has ${plural(cells.length, 'cell')}, but ${fits ? `line ${other.line}` : 'the header'} has ${other.cells.length}. Put quotes around a cell that holds the separator, and remove notes below the rows.`,
	);
}

const NOTE_KEYS = NOTE_LABELS.map(plainKey);

function isNote({ cells }: Line): boolean {
	const [first, ...others] = cells.filter((cell) => !isBlank(cell));
	return others.length === 1 && NOTE_KEYS.includes(plainKey(textOf(first)));
}

export function swallowedRows(where: string): string {
	return `A cell in ${where} holds what reads as another person's row, as when two stray quotes enclose several rows. Remove those quotes, or that text.`;
}

/** Throws, and gives no row, if any line is uncertain. */
export async function readTable<Field extends string>(
	{ lines, nameOf, isSeparated }: Lines,
	{ match, accept, pace }: TableReader<Field>,
): Promise<Array<TableRow<Field>>> {
	const rows: Array<TableRow<Field>> = [];
	const top: Line[] = [];
	let header: Header<Field> | undefined;
	let firstRow: Line | undefined;

	function add(under: Header<Field>, source: Line): void {
		const { line, cells } = source;
		if (under.swallowsRow(cells)) throw uncertainRows(swallowedRows(nameOf(line)));
		if (isSeparated) checkWidth(under, source, (firstRow ??= source));
		if (under.isEmpty(cells)) return;
		if (
			rows.push({ cells: under.rowOf(cells), columns: under.columns, line, label: nameOf(line) }) >
			MOST_ROWS
		)
			throw new Problem(
				`The file has more than ${plural(MOST_ROWS, 'row')}`,
				'None of them was used. Split it into smaller files.',
			);
	}

	function begin(): Header<Field> {
		const found = findHeader(top, match);
		const at = top.indexOf(found.source);
		// Sorting a sheet together with its header leaves people above it, who must not pass for notes.
		const stray = top
			.slice(0, at)
			.find(
				(line) =>
					(found.isPersonsRow(line.cells) && !isNote(line)) || found.swallowsRow(line.cells),
			);
		if (stray)
			throw uncertainRows(
				`What is in ${nameOf(stray.line)} looks like a person's row, but stands above the header in ${nameOf(found.source.line)}. Move it below the header, or remove it if it is a note.`,
			);
		if (found.swallowsRow(found.source.cells))
			throw uncertainRows(swallowedRows(nameOf(found.source.line)));
		accept(found.columns);
		for (const line of top.slice(at + 1)) add(found, line);
		return found;
	}

	for await (const line of lines) {
		await pace();
		if (line.cells.every(isBlank)) continue;
		if (header) add(header, line);
		else if (top.push(line) === MOST_LINES_SEARCHED) header = begin();
	}
	if (!header) begin();
	if (rows.length) return rows;
	throw new Problem('The file has no rows below its header', 'Add a row for each person.');
}
