import { Problem, raise } from '../../base/problem';
import { plural } from '../../base/text';
import { isBlank, show } from '../../base/values';
import { UnreadableCell } from '../../values/cell';
import { MOST_CELLS } from '../csv';
import type { Line } from '../headerLine';
import type { Lines } from '../readTables';
import { damagedWorkbook, type Archive } from './archive';
import { cellOf, type StoredCell } from './cells';
import type { Tab, Workbook } from './workbook';
import { isOn, readXml, RichText, xmlSteps, type Attributes } from './xml';

const MOST_MERGES = 500_000;
const REFERENCE = /^\$?([A-Z]{1,3})\$?([1-9]\d{0,6})$/i;

interface Merge {
	top: number;
	bottom: number;
	left: number;
	right: number;
	value?: unknown;
}

/** Of a reference such as B4: the column from 0, and the row from 1. */
function positionOf(reference: string): [column: number, row: number] {
	const [, letters, row] = REFERENCE.exec(reference) ?? raise(damagedWorkbook());
	let column = 0;
	for (const letter of letters.toUpperCase()) column = column * 26 + letter.charCodeAt(0) - 64;
	return [column - 1, Number(row)];
}

/** It reads the whole part, so that a damaged one is refused before any of its rows is seen. */
async function mentionsMerges(archive: Archive, part: string): Promise<boolean> {
	let end = '';
	let isMentioned = false;
	for await (const piece of archive.textOf(part)) {
		const text = end + piece;
		isMentioned ||= text.includes('mergeCell');
		end = text.slice(-10);
	}
	return isMentioned;
}

/** They stand after the rows, and so cost a pass of their own. */
async function readMerges(archive: Archive, part: string): Promise<Merge[]> {
	const merges: Merge[] = [];
	if (!(await mentionsMerges(archive, part))) return merges;
	await readXml(archive, part, {
		open(name, { ref = '' }) {
			if (name !== 'mergeCell') return;
			const [first, last = first] = ref.split(':', 2);
			const [[left, top], [right, bottom]] = [first, last].map(positionOf);
			if (
				left < MOST_CELLS &&
				merges.push({ top, bottom, left, right: Math.min(right, MOST_CELLS - 1) }) > MOST_MERGES
			)
				throw damagedWorkbook();
		},
	});
	return merges.sort((one, other) => one.top - other.top);
}

const ACROSS = new UnreadableCell(
	'is merged with the cell to its left',
	'Give each column a cell of its own.',
);

/** Fills merged cells in, for a tab's rows in their order. */
class Merges {
	private next = 0;
	private readonly byColumn = new Map<number, Merge>();

	constructor(private readonly merges: Merge[]) {}

	/** Gives whether the row has anything of its own. One that only lies under a merge is empty. */
	fill({ line, cells }: Line): boolean {
		for (; this.merges[this.next]?.top <= line; this.next++) {
			const merge = this.merges[this.next];
			this.byColumn.set(merge.left, {
				...merge,
				value: merge.top === line ? cells[merge.left] : undefined,
			});
		}
		for (const [left, { top, bottom, right }] of this.byColumn) {
			// Some programs keep the values that a merge has covered, which nobody sees.
			if (bottom < line) this.byColumn.delete(left);
			else cells.fill('', top === line ? left + 1 : left, right + 1);
		}
		if (cells.every(isBlank)) return false;
		for (const { left, right, value } of this.byColumn.values()) {
			if (isBlank(value)) continue;
			cells.length = Math.max(cells.length, right + 1);
			cells.fill(ACROSS, left, right + 1)[left] = value;
		}
		return true;
	}
}

const LAST_ROW = 1_048_576;

function tabName({ name }: Tab): string {
	return `tab ${show(name)}`;
}

/** The cells count, and not the tab's own word on its size. */
async function* rowsOf(book: Workbook, tab: Tab): AsyncGenerator<Line> {
	const merges = new Merges(await readMerges(book.archive, tab.part));
	const ready: Line[] = [];
	let row: Line = { line: 0, cells: [] };
	let cell: StoredCell | undefined;
	let column = -1;

	function openRow({ r, hidden, ht }: Attributes): void {
		const line = r === undefined ? row.line + 1 : Number(r);
		if (!(line > row.line && line <= LAST_ROW)) throw damagedWorkbook();
		row = { line, cells: [], isHidden: isOn(hidden) || Number(ht) === 0 };
		column = -1;
	}

	function closeCell(stored: StoredCell): void {
		const value = cellOf(stored, book);
		if (value === '') return;
		if (column >= MOST_CELLS)
			throw new Problem(
				`The workbook has more than ${plural(MOST_CELLS, 'column')}`,
				`Remove those that are not needed from ${tabName(tab)}.`,
			);
		row.cells[column] = value;
		const isStruck =
			stored.style?.isStruck ||
			stored.inline?.isStruck ||
			(stored.type === 's' && book.struckStrings.has(Number(stored.value)));
		if (isStruck) (row.struck ??= []).push(column);
	}

	const steps = xmlSteps(book.archive, tab.part, {
		open(name, attributes, path) {
			if (path[1] !== 'sheetData') return;
			if (name === 'row') return openRow(attributes);
			if (name === 'c') {
				const { r, t: type = 'n', s } = attributes;
				column = r === undefined ? column + 1 : positionOf(r)[0];
				cell = { type, style: book.styles[Number(s ?? 0)], hasFormula: false };
			} else if (!cell) return;
			else if (name === 'f') cell.hasFormula = true;
			else if (name === 'v') cell.value = '';
			else if (name === 'is') cell.inline = new RichText();
			else cell.inline?.open(name, attributes);
		},
		text(text, path) {
			if (cell && path.at(-1) === 'v') cell.value += text;
			else cell?.inline?.add(text, path);
		},
		close(name) {
			if (name === 'row') ready.push(row);
			if (name !== 'c' || !cell) return;
			closeCell(cell);
			cell = undefined;
		},
	});
	while (!(await steps.next()).done) {
		for (const line of ready.splice(0)) {
			if (merges.fill(line)) yield line;
			else await book.archive.pace();
		}
	}
}

export function linesOfTab(book: Workbook, tab: Tab): Lines {
	const name = tabName(tab);
	return {
		lines: rowsOf(book, tab),
		nameOf: (line) => `${name}, row ${line}`,
		absentCell: '',
		title: tab.name,
	};
}
