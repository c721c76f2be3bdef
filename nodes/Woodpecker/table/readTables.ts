// Lines become a table here, wherever they came from.
import { upperFirst } from 'lodash';

import { Problem } from '../base/problem';
import { listed, plural } from '../base/text';
import { isBlank, show, textOf } from '../base/values';
import { checkEncoding } from '../values/cell';
import { ROW_NUMBER, type Cell, type Cells, type Columns } from './columns';
import {
	bestHeader,
	emptyFile,
	Header,
	headingIn,
	MOST_LINES_SEARCHED,
	uncertainRows,
	type Line,
	type MatchColumns,
} from './headerLine';
import { matchHeader, plainKey } from './headers';
import { PEOPLE } from './items';
import { GUEST_COLUMNS, NOTE_LABELS } from './knownColumns';

const MOST_ROWS = 100_000;

export interface Lines {
	lines: Iterable<Line> | AsyncIterable<Line>;
	/** A line as errors call it, such as "row 3". */
	nameOf: (line: number) => string;
	/** The name of their tab. */
	title?: string;
	/** Whether they were split at a separator, of which a line may have too many or too few. */
	isSeparated?: boolean;
	/** What a cell means that a line does not have. By default, it is missing. */
	absentCell?: string;
}

/** What an operation asks of a table's columns. */
export interface ColumnNeeds<Field extends string> {
	match: MatchColumns<Field>;
	/** The error for the needed columns that are missing. With the rows, it also asks about the others. */
	lacks: (columns: Columns<Field>, rows?: Array<TableRow<Field>>) => Problem | undefined;
	problemWith?: (columns: Columns<Field>) => Problem | undefined;
	/** The tabs of a workbook that say something about the list, wherever that is. */
	sideTabs?: { has: (name: string) => boolean; read: (tab: Lines) => Promise<void> };
	/** Whether a column is read although it is no field. `notice` then also sees its unreadable cells. */
	alsoReads?: (header: string) => boolean;
	/** Sees the columns of each header that is taken. */
	noticeHeader?: (columns: Columns<Field>) => void;
	/** Sees each filled cell of an unused column, and says whether its row has to keep it. */
	notice: (cell: Cell) => boolean;
	/** Gets what was kept of a line that has nothing under the header, such as one of a second table. */
	noticeBeside?: (unused: readonly Cell[]) => void;
}

export type HiddenRows = 'refuse' | 'include' | 'skip';

export interface TableReader<Field extends string> extends ColumnNeeds<Field> {
	hiddenRows?: HiddenRows;
	note: (text: string, type?: 'warning') => void;
	pace: () => Promise<void> | undefined;
}

export interface TableRow<Field extends string> {
	cells: Cells;
	columns: Columns<Field>;
	/** The cells that `notice` has kept. */
	unused: readonly Cell[];
	line?: number;
	label?: string;
	/** The name of its tab, and the headings that it stands under. */
	headings?: readonly string[];
}

/** A separator too many or too few moves the cells after it into other columns. */
function checkWidth(
	{ width, source }: Header,
	{ line, cells }: Line,
	firstRow: Line,
	nameOf: Lines['nameOf'],
): void {
	// Some programs end every row with a separator, but not the header.
	const fits = cells.length >= width && cells.slice(source.cells.length).every(isBlank);
	if (fits && cells.length === firstRow.cells.length) return;
	const other = fits ? firstRow : source;
	throw uncertainRows(
		`${upperFirst(nameOf(line))} has ${plural(cells.length, 'cell')}, but ${fits ? nameOf(other.line) : 'the header'} has ${other.cells.length}. Put quotes around a cell that holds the separator, and remove notes below the rows.`,
	);
}

const PERSON_COLUMNS = { ...PEOPLE, bareId: GUEST_COLUMNS.bareId };

/** Cheaper than matching the whole line as a header. */
function namesPersonColumn(cells: unknown[]): boolean {
	return cells.some((cell) => matchHeader(textOf(cell), PERSON_COLUMNS));
}

const NOTE_KEYS = NOTE_LABELS.map(plainKey);

function isNote({ cells }: Line): boolean {
	const [first, ...others] = cells.filter((cell) => !isBlank(cell));
	return others.length === 1 && NOTE_KEYS.includes(plainKey(textOf(first)));
}

export function swallowedRows(where: string): string {
	return `A cell in ${where} holds what reads as another person's row, as when two stray quotes enclose several rows. Remove those quotes, or that text.`;
}

// Most rows keep none, and share this.
const NO_CELLS: readonly Cell[] = [];

function keptCells(
	unused: Cell[],
	{ notice }: Pick<ColumnNeeds<string>, 'notice'>,
): readonly Cell[] {
	const kept = unused.filter(notice);
	return kept.length ? kept : NO_CELLS;
}

/** A header that lost letters in an earlier node may be that of an opt-out or a last day. */
function checkHeaders({ unknown }: Pick<Columns<string>, 'unknown'>): void {
	for (const header of unknown) checkEncoding(header, 'Header');
}

/** An item or an object as a row. Its filled cells are judged, unless they are used or set aside. */
export function rowOfCells<Field extends string>(
	cells: Cells,
	columns: Columns<Field>,
	needs: Pick<ColumnNeeds<string>, 'notice'>,
): TableRow<Field> {
	checkHeaders(columns);
	const unused = columns.unknown
		.filter((header) => header !== ROW_NUMBER && !isBlank(cells[header]))
		.map((header) => ({ header, value: cells[header] }));
	return { cells, columns, unused: keptCells(unused, needs) };
}

/** A missing column is left to the caller, who reads on to see what else there is to ask. */
export function acceptColumns<Field extends string>(
	columns: Columns<Field>,
	reader: TableReader<Field>,
): void {
	checkHeaders(columns);
	reader.note(columns.describe(reader.alsoReads));
	for (const { header } of columns.absent)
		reader.note(
			`The input has no column ${show(header)}, which the option 'Column Names' names.`,
			'warning',
		);
	const problem = !reader.lacks(columns) && reader.problemWith?.(columns);
	if (problem) throw problem;
	reader.noticeHeader?.(columns);
}

interface Found<Field extends string> {
	rows: Array<TableRow<Field>>;
	concealed: string[];
	/** The first columns that lack a needed one. */
	incomplete?: Columns<Field>;
}

/** The rows of one source's lines, which are given to it in their order. */
class Table<Field extends string> {
	header?: Header<Field>;
	private firstRow?: Line;
	private headings: string[] = [];
	/** Lines that name nobody. They are titles if a header follows them, and otherwise rows. */
	private waiting: Line[] = [];

	constructor(
		private readonly source: Lines,
		private readonly reader: TableReader<Field>,
		private readonly found: Found<Field>,
	) {}

	take(line: Line): void {
		const { header, waiting } = this;
		if (!header) return void (waiting.push(line) === MOST_LINES_SEARCHED && this.findHeader());
		if (!header.hasPerson(line.cells)) {
			const next = namesPersonColumn(line.cells) ? new Header(line, this.reader.match) : undefined;
			// A row may hold the word "Email" too, but hardly beside the name of another column.
			if (next?.namesPerson && next.columns.fieldCount >= Math.min(2, header.columns.fieldCount))
				return this.begin(next);
			if (!header.isPersonsRow(line.cells) && waiting.length < MOST_LINES_SEARCHED)
				return void waiting.push(line);
		}
		for (const row of [...waiting.splice(0), line]) this.add(header, row);
	}

	end(): void {
		if (!this.header) this.findHeader();
		for (const line of this.waiting.splice(0)) if (this.header) this.add(this.header, line);
	}

	private findHeader(): void {
		const header = bestHeader(this.waiting, this.reader.match);
		if (!header) return void (this.waiting = []);
		const [, ...below] = this.waiting.splice(this.waiting.indexOf(header.source));
		this.begin(header);
		for (const line of below) this.take(line);
	}

	private begin(header: Header<Field>): void {
		const { nameOf } = this.source;
		const place = nameOf(header.source.line);
		// Sorting a sheet together with its header leaves people above it, who must not pass for notes.
		const stray = this.waiting
			.filter((line) => !this.isSkipped(header, line))
			.find(
				(line) =>
					(header.isPersonsRow(line.cells) && !isNote(line)) || header.swallowsRow(line.cells),
			);
		if (stray) {
			throw uncertainRows(
				`What is in ${nameOf(stray.line)} looks like a person's row, but stands above the header in ${place}. Move it below the header, or remove it if it is a note.`,
			);
		}
		if (header.swallowsRow(header.source.cells)) throw uncertainRows(swallowedRows(place));
		acceptColumns(header.columns, this.reader);
		if (this.reader.lacks(header.columns)) this.found.incomplete ??= header.columns;
		const titles = this.waiting.flatMap(
			({ cells }) => headingIn(cells.filter((cell) => !isBlank(cell))) ?? [],
		);
		// A header that is only repeated begins no new part.
		if (titles.length || !this.header) this.standUnder(titles);
		[this.header, this.firstRow, this.waiting] = [header, undefined, []];
	}

	private standUnder(headings: string[]): void {
		const { title } = this.source;
		this.headings = title ? [title, ...headings] : headings;
	}

	private isSkipped(header: Header<Field>, line: Line): boolean {
		return this.reader.hiddenRows === 'skip' && header.isConcealed(line);
	}

	private add(header: Header<Field>, source: Line): void {
		const { nameOf, isSeparated, absentCell } = this.source;
		const { line, cells } = source;
		if (this.isSkipped(header, source)) return;
		const label = nameOf(line);
		if (header.swallowsRow(cells)) throw uncertainRows(swallowedRows(label));
		if (isSeparated) checkWidth(header, source, (this.firstRow ??= source), nameOf);
		const heading = header.headingAmongRows(cells);
		if (heading) this.standUnder([heading]);
		const unused = keptCells(header.unusedIn(cells, this.reader.alsoReads), this.reader);
		if (header.isEmpty(cells)) return this.reader.noticeBeside?.(unused);
		if (this.reader.hiddenRows !== 'include' && header.isConcealed(source))
			this.found.concealed.push(label);
		if (
			this.found.rows.push({
				cells: header.rowOf(cells, absentCell),
				columns: header.columns,
				unused,
				line,
				label,
				headings: this.headings,
			}) <= MOST_ROWS
		)
			return;
		throw new Problem(
			`The file has more than ${plural(MOST_ROWS, 'row')}`,
			'None of them was used. Split it into smaller files.',
		);
	}
}

/** Gives whether any source has a header. */
async function readAll<Field extends string>(
	sources: Lines[],
	reader: TableReader<Field>,
	found: Found<Field>,
): Promise<boolean> {
	let hasHeader = false;
	for (const source of sources) {
		const table = new Table(source, reader, found);
		for await (const line of source.lines) {
			await reader.pace();
			if (!line.cells.every(isBlank)) table.take(line);
		}
		table.end();
		hasHeader ||= !!table.header;
	}
	return hasHeader;
}

/** The rows of all sources, each under its own header. Throws, and gives no row, if any line is uncertain. */
export async function readTables<Field extends string>(
	sources: Lines[],
	reader: TableReader<Field>,
): Promise<Array<TableRow<Field>>> {
	const found: Found<Field> = { rows: [], concealed: [] };
	const hasHeader = await readAll(sources, reader, found).catch((error: unknown) => {
		// A missing column explains more than what went wrong below it.
		if (!found.incomplete) throw error;
	});
	const lack = found.incomplete && reader.lacks(found.incomplete, found.rows);
	if (lack) throw lack;
	if (found.concealed.length) {
		throw new Problem(
			'The workbook has rows that are hidden, filtered out or struck through',
			`They could be meant or not: ${listed(
				found.concealed.map((row) => `(${row})`),
				20,
			)}. None of its rows was used. Delete them, or show them as ordinary rows.`,
			"The option 'Hidden Rows' can include or skip them instead.",
		);
	}
	if (found.rows.length) return found.rows;
	throw hasHeader
		? new Problem('The file has no rows below its header', 'Add a row for each person.')
		: emptyFile();
}
