// Separated text to lines of cells.
import { raise } from '../base/problem';
import { plural } from '../base/text';
import {
	bestHeader,
	emptyFile,
	MOST_LINES_SEARCHED,
	SEPARATORS,
	uncertainRows,
	type Line,
	type MatchColumns,
} from './headerLine';
import type { Lines } from './readTables';

// Not csv-parse/sync, which reads a file in one go: 100,000 rows of eleven columns would hold up all
// of n8n for over 300 ms. This gives one row at a time, so that the run can pause between rows.

interface CsvRow {
	/** Its number in a spreadsheet, from 1. A line break inside a cell begins no new row. */
	line: number;
	cells: string[];
}

export const MOST_CELLS = 2000;

/** Where the quote that opens at `start` is closed, or -1. Two in a row stand for one. */
function closingQuote(text: string, start: number): number {
	let end = text.indexOf('"', start + 1);
	while (end >= 0 && text[end + 1] === '"') end = text.indexOf('"', end + 2);
	return end;
}

/**
 * The rows of separated text, without its empty lines. Any line end works, and so do spaces around
 * a quoted cell. A quote inside an unquoted cell is text.
 */
export function* parseCsv(text: string, separator: string, firstLine = 1): Generator<CsvRow> {
	let [at, line] = [0, firstLine];
	const isLineEnd = (): boolean => at >= text.length || text[at] === '\n' || text[at] === '\r';
	const isCellEnd = (): boolean => isLineEnd() || text[at] === separator;
	const skipSpaces = (): void => {
		while (!isCellEnd() && ' \t\u00a0'.includes(text[at])) at++;
	};

	function readCell(): string {
		const start = at;
		skipSpaces();
		if (text[at] !== '"') {
			while (!isCellEnd()) at++;
			return text.slice(start, at);
		}
		const end = closingQuote(text, at);
		if (end < 0) throw uncertainRows(`A quote that opens on row ${line} is never closed.`);
		const cell = text.slice(at + 1, end);
		at = end + 1;
		skipSpaces();
		if (!isCellEnd())
			throw uncertainRows(
				`A cell that starts on row ${line} goes on after its closing quote, so a quote is missing or left over.`,
			);
		return cell.replaceAll('""', '"');
	}

	for (; at < text.length; at += text[at] === '\r' && text[at + 1] === '\n' ? 2 : 1, line++) {
		if (isLineEnd()) continue;
		const row = { line, cells: [readCell()] };
		while (!isLineEnd()) {
			at++;
			if (row.cells.push(readCell()) > MOST_CELLS)
				throw uncertainRows(`Row ${row.line} has more than ${plural(MOST_CELLS, 'cell')}.`);
		}
		yield row;
	}
}

// Splits text into lines of cells, at the separator under which it has the best header.

const MOST_CHARACTERS_SEARCHED = 65_536;

type Start = Line & { offset: number; separator: string };

/** The first lines, each read with each separator, since a title need not be well-formed. */
function* possibleHeaders(text: string): Generator<Start> {
	const top = text.slice(0, MOST_CHARACTERS_SEARCHED);
	const declared = /^"?sep=(.)"?[ ,;\t|]*[\r\n]/i.exec(top)?.[1];
	// A spreadsheet does not show the line that declares the separator.
	let line = declared ? -1 : 0;
	let tried = 0;
	for (const { 1: content, index: offset = 0 } of top.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
		line++;
		if ((!offset && declared) || !/[\p{L}\p{N}]/u.test(content)) continue;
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

export function linesOfText(text: string, match: MatchColumns): Lines {
	const { offset, separator, line } = (
		bestHeader(possibleHeaders(text), match) ?? raise(emptyFile())
	).source as Start;
	function* lines(): Generator<Line> {
		for (const start of possibleHeaders(text)) {
			if (start.line >= line) break;
			if (start.separator === separator) yield start;
		}
		yield* parseCsv(text.slice(offset), separator, line);
	}
	return { lines: lines(), nameOf: (number) => `row ${number}`, isSeparated: true };
}
