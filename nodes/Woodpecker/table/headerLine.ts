// Finds a table's header, which may stand below titles and notes, and reads lines under it.
import { getOrCreate } from '../base/collections';
import { Problem } from '../base/problem';
import { trim } from '../base/text';
import { isBlank, textOf } from '../base/values';
import { cellAs, UnreadableCell } from '../values/cell';
import { isAddress } from '../values/email';
import { asPositiveInteger, wordOf } from '../values/scalars';
import { asTick } from './checkbox';
import { ROW_NUMBER, type Cell, type Cells, type Columns } from './columns';
import { isEmptyCell } from './items';

export const MOST_LINES_SEARCHED = 100;
// Any line that names a person's column outranks those that name only others.
const PERSON_SCORE = 1000;

export const SEPARATORS = [',', ';', '\t', '|'];
const LINE_BREAK = /[\r\n]+/;

const PERSON_FIELDS = ['email', 'guestId', 'bareId'];

function isDecision(cell: unknown): boolean {
	return ['mailboxes', 'none'].includes(wordOf(cell)) || asTick(cell) !== undefined;
}

/** As a spreadsheet calls it: A to Z, then AA. */
function columnLetters(index: number): string {
	const last = String.fromCharCode(65 + (index % 26));
	return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

export interface Line {
	/** Its number, from 1. */
	line: number;
	cells: unknown[];
	isHidden?: boolean;
	/** The columns whose cells are struck through. */
	struck?: number[];
}

export type MatchColumns<Field extends string = string> = (headers: string[]) => Columns<Field>;

/** A line, taken as a table's header. */
export class Header<Field extends string = string> {
	readonly columns: Columns<Field>;
	/** How much the line looks like one. */
	readonly score: number;
	/** The cells up to the last one that has a name. */
	readonly width: number;
	private readonly named: Array<[header: string, index: number]>;
	/** The columns whose cells are not to be judged. */
	private readonly known = new Map<number, boolean>();

	private readonly names: Map<number, string>;

	private readonly used: Array<[header: string, index: number, field: string]>;

	constructor(
		readonly source: Line,
		match: MatchColumns<Field>,
	) {
		const counts = new Map<string, number>();
		this.named = source.cells.flatMap((cell, index): Array<[string, number]> => {
			const header = trim(textOf(cell));
			const count = counts.get(header) ?? 0;
			counts.set(header, count + 1);
			// Spaces keep a repeated header apart, and change nothing of its meaning.
			return header ? [[header + ' '.repeat(count), index]] : [];
		});
		const { length } = this.named;
		this.columns = match(this.named.map(([name]) => name));
		this.used = this.named.flatMap(([name, index]): Header['used'] => {
			const field = this.columns.fieldOf.get(name);
			return field ? [[name, index, field]] : [];
		});
		this.names = new Map(this.named.map(([name, index]) => [index, name]));
		const unknown = new Set(this.columns.unknown);
		for (const [name, index] of this.named) this.known.set(index, !unknown.has(name));
		this.width = (this.named.at(-1)?.[1] ?? 0) + 1;
		this.score =
			(this.namesPerson ? PERSON_SCORE : 0) + this.columns.fieldCount + length / (length + 1);
	}

	/** A row that has lost all but its status is no heading. */
	headingAmongRows(cells: unknown[]): string | undefined {
		const [name, index] = this.named.find(([header]) => header !== ROW_NUMBER) ?? ['', 0];
		if (this.columns.fieldOf.get(name) === 'status') return undefined;
		return headingIn(
			cells.slice(index, this.width).filter((_, at) => this.names.get(index + at) !== ROW_NUMBER),
		);
	}

	get namesPerson(): boolean {
		return (this.columns as Columns<string>).has(...PERSON_FIELDS);
	}

	isEmpty(cells: unknown[]): boolean {
		return this.named.every(([name, index]) => isEmptyCell(name, cellAs(undefined, cells[index])));
	}

	/** Only the cells that are used. */
	rowOf(cells: unknown[], absentCell?: string): Cells {
		const row: Cells = {};
		for (const [name, index, field] of this.used) {
			const cell = cellAs(field, cells[index]) ?? absentCell;
			if (cell !== undefined) row[name] = cell;
		}
		return row;
	}

	/** The filled cells of the columns that are neither used nor set aside, with or without a name. */
	unusedIn(cells: unknown[], withUnreadable?: (header: string) => boolean): Cell[] {
		const unused: Cell[] = [];
		cells.forEach((cell, index) => {
			if (isBlank(cell)) return;
			const header = this.names.get(index) ?? `Column ${columnLetters(index)}`;
			if (cell instanceof UnreadableCell && !withUnreadable?.(header)) return;
			if (!getOrCreate(this.known, index, () => this.columns.isSetAside(header)))
				unused.push({ header, value: cellAs(undefined, cell) });
		});
		return unused;
	}

	/** Whether a line has an address or an ID in the column for it. */
	hasPerson(cells: unknown[]): boolean {
		return (
			this.holds(cells, PERSON_FIELDS, (cell) => textOf(cell).includes('@')) ||
			this.holds(cells, ['guestId', 'bareId'], asPositiveInteger)
		);
	}

	/** Whether it has that, or says what someone should hold. */
	isPersonsRow(cells: unknown[]): boolean {
		return (
			this.hasPerson(cells) ||
			(this.holds(cells, ['permissions', 'mailboxes'], isDecision) &&
				cells.filter((cell) => !isBlank(cell)).length > 1)
		);
	}

	/** A row is struck through if its person's cell is. */
	isConcealed({ isHidden, struck }: Line): boolean {
		return (
			!!isHidden ||
			this.used.some(([, index, field]) => struck?.includes(index) && PERSON_FIELDS.includes(field))
		);
	}

	private holds(cells: unknown[], fields: string[], fits: (cell: unknown) => unknown): boolean {
		return this.used.some(
			([, index, field]) => fields.includes(field) && fits(cellAs(field, cells[index])),
		);
	}

	/** Between two stray quotes, whole rows become the lines of one cell. */
	swallowsRow(cells: unknown[]): boolean {
		return cells.some(
			(cell, at) =>
				typeof cell === 'string' &&
				LINE_BREAK.test(cell) &&
				SEPARATORS.some((separator) => {
					const lines: unknown[][] = cell.split(LINE_BREAK).map((line) => line.split(separator));
					lines[0].unshift(...cells.slice(0, at));
					lines[lines.length - 1].push(...cells.slice(at + 1));
					const people = lines.filter(
						(line) => line.length >= this.width && this.isPersonsRow(line),
					);
					return people.length > Number(this.isPersonsRow(cells));
				}),
		);
	}
}

/** The text of a line that has nothing but its first cell, which may be merged with the next. */
export function headingIn(cells: unknown[]): string | undefined {
	const text = textOf(cells[0]);
	const isAlone = !text.includes('@') && cells.every((cell) => cell === text || isBlank(cell));
	return (isAlone && trim(text)) || undefined;
}

/** The line that names most fields, before the first person's row. */
export function bestHeader<Field extends string>(
	lines: Iterable<Line>,
	match: MatchColumns<Field>,
): Header<Field> | undefined {
	let best: Header<Field> | undefined;
	for (const line of lines) {
		const hasAddress = line.cells.some((cell) => isAddress(trim(textOf(cell))));
		if (hasAddress && best?.namesPerson && line.cells.length === best.source.cells.length) break;
		const header = new Header(line, match);
		// Under headers that are all unknown, the word "mailboxes" would make a person's row the header.
		if (hasAddress && best && !header.namesPerson) continue;
		if (header.score > (best?.score ?? 0)) best = header;
	}
	return best;
}

export function emptyFile(): Problem {
	return new Problem('The file is empty', 'It needs a header line, and a row for each person.');
}

export function uncertainRows(cause: string): Problem {
	return new Problem(
		"The file's rows cannot be told apart for sure",
		`${cause} None of its rows was used.`,
	);
}
