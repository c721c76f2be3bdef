import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';

import { prospectColumns } from '../../nodes/Woodpecker/actions/prospect/read/prospectRow';
import { Problem } from '../../nodes/Woodpecker/base/problem';
import { parseCsv, linesOfText } from '../../nodes/Woodpecker/table/csv';
import { decodeText } from '../../nodes/Woodpecker/table/file';
import { readTables } from '../../nodes/Woodpecker/table/readTables';

const separator = fc.constantFrom(',', ';', '\t', '|');
const textOf = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });
const cellsOf = (text, separator) => Array.from(parseCsv(text, separator), ({ cells }) => cells);

test('what a CSV library writes is read back whole', () => {
	const rows = fc.array(
		fc.array(textOf([...'aé ,;|\t"\n\r😀'], 6), { minLength: 2, maxLength: 4 }),
	);
	const lineEnd = fc.constantFrom('\n', '\r\n', '\r');
	const property = fc.property(
		rows,
		separator,
		lineEnd,
		fc.boolean(),
		(rows, delimiter, record_delimiter, quoted) => {
			const text = stringify(rows, { delimiter, record_delimiter, quoted, quoted_match: /[\r\n]/ });
			expect(cellsOf(text, delimiter)).toEqual(rows);
		},
	);
	fc.assert(property, { seed: 11, numRuns: 2000 });
});

test('text is read as that library reads it, and an open quote is refused by both', () => {
	const seen = { read: 0, refused: 0 };
	const property = fc.property(textOf([...'ab,,"\n\r'], 14), (text) => {
		let expected;
		try {
			expected = parse(text, {
				record_delimiter: ['\r\n', '\n', '\r'],
				relax_column_count: true,
				skip_empty_lines: true,
			});
		} catch ({ code }) {
			// A quote inside an unquoted cell is text to us.
			if (code === 'INVALID_OPENING_QUOTE') return;
			seen.refused++;
			return expect(() => cellsOf(text, ',')).toThrow(Problem);
		}
		seen.read++;
		expect(cellsOf(text, ',')).toEqual(expected);
	});
	fc.assert(property, { seed: 12, numRuns: 5000 });
	expect(Math.min(seen.read, seen.refused)).toBeGreaterThan(500);
});

test('rows are numbered as in a spreadsheet', () => {
	const rows = [...parseCsv('a\r\n\r\n"b\nb\r\nb"\rc\n', ',')];
	expect(rows.map(({ line }) => line)).toEqual([1, 3, 4]);
});

test('any bytes give rows or a clear error', async () => {
	const pieces = ['Email', 'City', 'a@example.com', 'sep=;', ...',;\t|" \n\r\n\ufeffé'];
	const bytes = fc.oneof(
		fc.uint8Array({ maxLength: 300 }),
		fc
			.tuple(textOf(pieces, 30), fc.constantFrom('utf8', 'latin1', 'utf16le'))
			.map(([text, encoding]) => Buffer.from(text, encoding)),
	);
	const seen = new Set();
	const match = (headers) => prospectColumns(headers);
	const property = fc.asyncProperty(
		bytes,
		fc.constantFrom(undefined, 'windows-1250'),
		async (bytes, codePage) => {
			try {
				const rows = await readTables([linesOfText(decodeText(bytes, codePage), match)], {
					match,
					lacks() {},
					note() {},
					notice: () => false,
					notice: () => false,
					pace() {},
				});
				expect(rows.length).toBeGreaterThan(0);
				seen.add('rows');
			} catch (error) {
				expect(error).toBeInstanceOf(Problem);
				seen.add(error.message);
			}
		},
	);
	await fc.assert(property, { seed: 13, numRuns: 5000 });
	expect(seen).toContain('rows');
	expect(seen.size).toBeGreaterThan(4);
});

// Not in test/pure, where its size would make slow mutants pass for ones that loop.
test('a file may have exactly 100,000 rows', async () => {
	const match = (headers) => prospectColumns(headers);
	const lines = linesOfText(`Email${'\na@example.com'.repeat(100_000)}`, match);
	expect(
		await readTables([lines], { match, lacks() {}, note() {}, notice: () => false, pace() {} }),
	).toHaveLength(100_000);
});
