import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';

import { prospectColumns } from '../../nodes/Woodpecker/actions/prospect/read/prospectRow';
import { Problem } from '../../nodes/Woodpecker/base/problem';
import { readWorkbook } from '../../nodes/Woodpecker/table/workbook/tabs';
import { rewritten, workbook } from '../support/workbooks';

const reader = {
	match: (headers) => prospectColumns(headers),
	lacks: (columns) => columns.lacking([{ fields: ['email'] }]),
	note() {},
	notice: () => false,
	notice: () => false,
	pace() {},
};
let clean;

beforeAll(async () => {
	const rows = [
		['Email', 'Phone', 'City'],
		['a@example.com', 1, new Date(0)],
		['b@example.com', { formula: 'B2', result: 1 }, true],
	];
	clean = await workbook({ Leads: rows, Notes: [['A note']] }, (tab) => {
		tab.mergeCells('C3:C4');
		Object.assign(tab.getCell('B2'), { numFmt: '0.0%', font: { strike: true } });
	});
});

async function expectRowsOrProblem(files, numRuns) {
	const seen = new Set();
	const property = fc.asyncProperty(files, (file) =>
		readWorkbook(file, {}, reader).then(
			(rows) => void seen.add(rows.length && 'rows'),
			(error) => {
				expect(error).toBeInstanceOf(Problem);
				seen.add(error.message);
			},
		),
	);
	await fc.assert(property, { seed: 25, numRuns });
	expect([seen.has('rows'), seen.has('The workbook is damaged'), seen.has(0)]).toEqual([
		true,
		true,
		false,
	]);
}

test('any change to its bytes gives rows or a clear error', async () => {
	const edits = fc.array(fc.tuple(fc.noBias(fc.nat(clean.length - 1)), fc.nat(255)), {
		minLength: 1,
		maxLength: 4,
	});
	await expectRowsOrProblem(
		edits.map((all) => all.reduce((bytes, [at, byte]) => bytes.with(at, byte), clean)),
		1500,
	);
});

test('so does any change to its values and elements', async () => {
	const parts = Object.entries(unzipSync(clean)).filter(([name]) =>
		/sheet1|workbook|styles|Strings|\.rels/.test(name),
	);
	const odd = fc.constantFrom(
		...' -1 0 1e999 99999999999 NaN % http://[ ../.. A0 XFD1048576 A1:XFD1048576 C9:A1 s d e b str inlineStr [h]:;;;;[ __proto__ length'.split(
			' ',
		),
	);
	const files = fc
		.tuple(fc.constantFrom(...parts), fc.noBias(fc.nat(5000)), odd, fc.boolean())
		.map(([[name, bytes], n, value, isValue]) => {
			const pattern = isValue
				? /(?<==")[^"]*(?=")|(?<=>)[^<\n]+/g
				: /<[^<>]*\/>|<(\w+)[^<>]*>[^<]*<\/\1>/g;
			const places = [...strFromU8(bytes).matchAll(pattern)];
			const { 0: found, index } = places[n % places.length];
			return rewritten(
				clean,
				name,
				(xml) => xml.slice(0, index) + (isValue ? value : '') + xml.slice(index + found.length),
				// Compressing would take most of the time, and the test above covers unpacking.
				{ level: 0 },
			);
		});
	await expectRowsOrProblem(files, 2000);
});
