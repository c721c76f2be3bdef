// Splits text into lines of cells, at the separator under which it has the best header.
import { raise } from '../../base/problem';
import { parseCsv } from './csv';
import {
	bestHeader,
	emptyFile,
	MOST_LINES_SEARCHED,
	SEPARATORS,
	type Line,
	type MatchColumns,
} from './headerLine';
import type { Lines } from './readTables';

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
