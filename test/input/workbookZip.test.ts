import { strToU8, unzipSync, Zip, ZipDeflate, ZipPassThrough, zipSync } from 'fflate';

import { prospectColumns } from '../../nodes/Woodpecker/actions/prospect/read/prospectRow';
import { entriesOf, packedBytesOf } from '../../nodes/Woodpecker/table/workbook/archive';
import { readWorkbook } from '../../nodes/Woodpecker/table/workbook/tabs';
import { SHEET, workbook } from '../support/workbooks';

const ROWS = [
	['Email', 'Snippet 1'],
	...[1, 2, 3].map((n) => [`lead${n}@example.com`, `Text ${n}`]),
];
const reader = {
	match: (headers) => prospectColumns(headers),
	lacks() {},
	note() {},
	notice: () => false,
	pace() {},
};
const read = (bytes) =>
	readWorkbook(bytes, {}, reader).then(
		(rows) => rows.map(({ cells }) => Object.values(cells)),
		({ message }) => message,
	);
const SIGNATURES = Buffer.from(
	'PK\x03\x04....PK\x07\x08....PK\x01\x02....PK\x05\x06'.padEnd(99),
	'latin1',
);
let parts;

beforeAll(async () => {
	parts = { 'xl/media/image1.png': SIGNATURES, ...unzipSync(await workbook(ROWS)) };
});

/** As a writer saves it that does not know a part's length and CRC until it has written the part. */
function streamed(Entry) {
	const pieces = [];
	const zip = new Zip((_, piece) => pieces.push(piece));
	for (const [name, bytes] of Object.entries(parts)) {
		const entry = name.endsWith('.png') ? new ZipPassThrough(name) : new Entry(name);
		zip.add(entry);
		entry.push(bytes, true);
	}
	zip.end();
	return Buffer.concat(pieces);
}

/** With each part's sizes and place, and those of the directory, in the ZIP64 fields. */
function asZip64(zip: Buffer) {
	const wide = (...numbers) => Buffer.from(BigUint64Array.from(numbers, BigInt).buffer);
	const end = Buffer.from(zip.subarray(-22));
	const start = end.readUInt32LE(16);
	const entries = [];
	for (let at = start; at < zip.length - 22;) {
		const entry = Buffer.from(zip.subarray(at, (at += 46 + zip.readUInt16LE(at + 28))));
		const extra = wide(...[24, 20, 42].map((field) => entry.readUInt32LE(field)));
		entry.fill(0xff, 20, 28).fill(0xff, 42, 46).writeUInt16LE(28, 30);
		entries.push(Buffer.concat([entry, Buffer.from([1, 0, 24, 0]), extra]));
	}
	const directory = Buffer.concat(entries);
	const { length } = entries;
	return Buffer.concat([
		zip.subarray(0, start),
		directory,
		...[
			strToU8('PK\x06\x06'),
			wide(44),
			Buffer.alloc(12),
			wide(length, length, directory.length, start),
		],
		...[
			strToU8('PK\x06\x07'),
			Buffer.alloc(4),
			wide(start + directory.length),
			Buffer.from([1, 0, 0, 0]),
		],
		end.fill(0xff, 8, 20),
	]);
}

function withComment(zip: Buffer) {
	zip.writeUInt16LE(SIGNATURES.length, zip.length - 2);
	return Buffer.concat([zip, SIGNATURES]);
}

test.each([
	['packed as a stream', () => streamed(ZipDeflate)],
	['stored as a stream', () => streamed(ZipPassThrough)],
	['with ZIP64 fields', () => asZip64(Buffer.from(zipSync(parts)))],
	['with a comment', () => withComment(Buffer.from(zipSync(parts)))],
])("a workbook %s is read, although a picture holds a zip's signatures", async (_, make) =>
	expect(await read(make())).toEqual(ROWS.slice(1)),
);

describe.each([0, 6])('at the level %i', (level) => {
	function flipped(name, place) {
		const zip = Buffer.from(zipSync(parts, { level }));
		const entry = entriesOf(zip).find((one) => one.name === name);
		const packed = packedBytesOf(zip, entry);
		packed[Math.floor(packed.length * place)] ^= 1;
		return zip;
	}

	test.each([
		'_rels/.rels',
		'xl/workbook.xml',
		'xl/_rels/workbook.xml.rels',
		'xl/sharedStrings.xml',
		'xl/styles.xml',
		SHEET,
	])('a flipped bit in %s is seen', async (name) => {
		for (const place of [0.1, 0.3, 0.5, 0.7, 0.9])
			expect(await read(flipped(name, place))).toBe('The workbook is damaged');
	});

	test('one in a part that is not read does no harm', async () =>
		expect(await read(flipped('xl/media/image1.png', 0.5))).toEqual(ROWS.slice(1)));
});

test('no flipped bit in the directory changes a row', async () => {
	const zip = Buffer.from(zipSync(parts));
	for (let at = zip.readUInt32LE(zip.length - 6); at < zip.length; at += 3) {
		const copy = Buffer.from(zip);
		copy[at] ^= 1 << (at % 8);
		expect([
			ROWS.slice(1),
			'The workbook is damaged',
			'The workbook unpacks to more than 200 MB',
		]).toContainEqual(await read(copy));
	}
});

test.each([
	['dd.mm.yyyy', '03.04.2026'],
	['yyyy.m.d.', '2026.4.3.'],
	['d. mmm yyyy hh.mm', '3. Apr 2026 09.05'],
	['dd\\.mm"."yy h:mm:ss.00', '03.04.26 9:05:07.50'],
])('a date in the format %s reads as %s', async (numFmt, shown) => {
	const date = new Date('2026-04-03T09:05:07.500Z');
	const file = await workbook(
		[ROWS[0], ['a@example.com', date]],
		(tab) => (tab.getCell('B2').numFmt = numFmt),
	);
	expect(await read(file)).toEqual([['a@example.com', shown]]);
});
