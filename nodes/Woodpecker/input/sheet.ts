// Turns lines of cells into rows under a header, which may stand below titles and notes.
import { Problem } from '../base/problem';
import { plural } from '../base/show';
import { trim } from '../base/text';
import { isBlank, textOf } from '../base/values';
import type { Cells, Columns } from './columns';
import { parseCsv, uncertainRows, type CsvRow } from './csv';
import { isAddress } from './email';
import { isEmptyRow } from './emptyRow';

export const MOST_ROWS = 100_000;
const SEPARATORS = [',', ';', '\t', '|'];
const MOST_LINES_SEARCHED = 100;
const MOST_CHARACTERS_SEARCHED = 65_536;
// Any line that names a person's column outranks those that name only others.
const PERSON_SCORE = 1000;

export type MatchColumns = (headers: string[]) => Columns<string>;

export interface Line {
	line: number;
	cells: unknown[];
}

function headersOf({ cells }: Line): string[] {
	const counts = new Map<string, number>();
	return cells.map((cell) => {
		const header = trim(typeof cell === 'number' ? String(cell) : textOf(cell));
		counts.set(header, (counts.get(header) ?? -1) + 1);
		// Spaces keep a repeated header apart, and change nothing of its meaning.
		return header && header + ' '.repeat(counts.get(header) ?? 0);
	});
}

function isRowOf(header: Line, { cells }: Line): boolean {
	return (
		cells.length === header.cells.length && cells.some((cell) => isAddress(trim(textOf(cell))))
	);
}

/** The line that names most fields, before the first person's row. */
export function findHeader<Candidate extends Line>(
	candidates: Iterable<Candidate>,
	match: MatchColumns,
): Candidate {
	let best: { candidate: Candidate; score: number; fields: number } | undefined;
	const passed: Candidate[] = [];
	for (const candidate of candidates) {
		if (best && best.score > PERSON_SCORE && isRowOf(best.candidate, candidate)) break;
		const filled = headersOf(candidate).filter(Boolean);
		const columns = match(filled);
		const namesPerson = columns.has('email', 'guestId', 'bareId');
		const score =
			(namesPerson ? PERSON_SCORE : 0) + columns.fieldCount + filled.length / (filled.length + 1);
		if (score > (best?.score ?? 0)) best = { candidate, score, fields: columns.fieldCount };
		passed.push(candidate);
	}
	if (!best)
		throw new Problem('The file is empty', 'It needs a header line, and a row for each person.');
	const { candidate: header, fields } = best;
	// Sorting a sheet together with its header leaves people above it, who must not pass for notes.
	const stray = passed.find(
		(one) =>
			one.line < header.line &&
			isRowOf(header, one) &&
			one.cells.filter((cell) => !isBlank(cell)).length >= fields,
	);
	if (!stray || best.score < PERSON_SCORE) return header;
	throw uncertainRows(
		`Line ${stray.line} looks like a person's row, but stands above the header on line ${header.line}.`,
	);
}

export class Sheet {
	readonly headers: string[];
	private readonly named: Array<[header: string, index: number]>;

	constructor(readonly header: Line) {
		this.named = headersOf(header).flatMap((name, index) => (name ? [[name, index]] : []));
		this.headers = this.named.map(([name]) => name);
	}

	/** Undefined for a line that is empty. */
	rowOf({ cells }: Line): Cells | undefined {
		const row = Object.fromEntries(
			this.named.flatMap(([name, index]) =>
				(cells[index] ?? null) === null ? [] : [[name, cells[index]]],
			),
		);
		return isEmptyRow(row) ? undefined : row;
	}

	/** A separator too many or too few moves the cells after it into other columns. */
	checkWidth({ line, cells }: Line, firstRow: Line): void {
		const [least, most] = [(this.named.at(-1)?.[1] ?? 0) + 1, this.header.cells.length];
		// Some programs end every row with a separator, but not the header.
		const fits = cells.length >= least && cells.slice(most).every(isBlank);
		if (fits && cells.length === firstRow.cells.length) return;
		const other = fits ? firstRow : this.header;
		throw uncertainRows(
			`Line ${line} has ${plural(cells.length, 'cell')}, but ${fits ? `line ${other.line}` : 'the header'} has ${other.cells.length}. Put quotes around a cell that holds the separator, and remove notes below the rows.`,
		);
	}
}

export function noRows(): Problem {
	return new Problem('The file has no rows below its header', 'Add a row for each person.');
}

type Start = CsvRow & { offset: number; separator: string };

/** The first lines, each read with each separator, since a title need not be well-formed. */
function* possibleHeaders(text: string): Generator<Start> {
	const top = text.slice(0, MOST_CHARACTERS_SEARCHED);
	const declared = /^"?sep=(.)"?[ ,;\t|]*[\r\n]/i.exec(top)?.[1];
	let [line, tried] = [0, 0];
	for (const { 1: content, index: offset = 0 } of top.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
		if ((++line === 1 && declared) || !/[\p{L}\p{N}]/u.test(content)) continue;
		if (++tried > MOST_LINES_SEARCHED) return;
		for (const separator of declared ?? SEPARATORS) {
			try {
				const [row] = parseCsv(top.slice(offset), separator, line);
				yield { ...row, offset, separator };
			} catch {
				// Not with this separator, but it may still show which line was meant.
				yield { line, cells: content.slice(0, 2000).split(separator), offset, separator };
			}
		}
	}
}

/** A text file's header, and its rows. Reading those throws if any of them is uncertain. */
export function readSheet(
	text: string,
	match: MatchColumns,
): { headers: string[]; rows: Iterable<{ line: number; cells?: Cells }> } {
	const { offset, separator, line } = findHeader(possibleHeaders(text), match);
	const lines = parseCsv(text.slice(offset), separator, line);
	const sheet = new Sheet(lines.next().value as CsvRow);
	function* rows(): Generator<{ line: number; cells?: Cells }> {
		let [firstRow, count] = [undefined as Line | undefined, 0];
		for (const row of lines) {
			const isFilled = !row.cells.every(isBlank);
			if (isFilled) sheet.checkWidth(row, (firstRow ??= row));
			const cells = isFilled ? sheet.rowOf(row) : undefined;
			if (cells && ++count > MOST_ROWS)
				throw new Problem(
					`The file has more than ${plural(MOST_ROWS, 'row')}`,
					'None of them was used. Split it into smaller files.',
				);
			yield { line: row.line, cells };
		}
		if (!count) throw noRows();
	}
	return { headers: sheet.headers, rows: rows() };
}

/** As `readSheet`, for the lines that Extract From File gives with Header Row off. */
export function sheetOfLines(lines: Line[], match: MatchColumns): Sheet {
	const filled = lines.filter(({ cells }) => !cells.every(isBlank));
	const sheet = new Sheet(findHeader(filled.slice(0, MOST_LINES_SEARCHED), match));
	if (filled.some((one) => one.line > sheet.header.line && sheet.rowOf(one))) return sheet;
	throw noRows();
}
