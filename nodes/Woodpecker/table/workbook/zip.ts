// A zip's central directory, which alone says what the archive holds and where.
import { Problem, raise } from '../../base/problem';

const END = 0x06054b50;
const END_64 = 0x06064b50;
const LOCATOR_64 = 0x07064b50;
const ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
const END_BYTES = 22;
const LONGEST_COMMENT = 0xffff;
// A field that has this value has its real one among the ZIP64 fields.
const SEE_64 = 0xffffffff;
const MOST_ENTRIES = 10_000;

export interface ZipEntry {
	name: string;
	method: number;
	crc: number;
	packedSize: number;
	size: number;
	headerAt: number;
}

export function damagedWorkbook(): Problem {
	return new Problem(
		'The workbook is damaged',
		'Open it in your spreadsheet program, and save it again as .xlsx or CSV.',
	);
}

function expectSignature(zip: Buffer, at: number, signature: number): void {
	if (zip.readUInt32LE(at) !== signature) throw damagedWorkbook();
}

/** A comment may follow the end record, and may itself hold its signature. */
function endOf(zip: Buffer): number {
	const last = zip.length - END_BYTES;
	const candidates: number[] = [];
	for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--)
		if (zip.readUInt32LE(at) === END) candidates.push(at);
	const exact = candidates.find((at) => at + zip.readUInt16LE(at + 20) === last);
	return exact ?? candidates[0] ?? raise(damagedWorkbook());
}

function directoryOf(zip: Buffer): { count: number; at: number } {
	const end = endOf(zip);
	if (end < 20 || zip.readUInt32LE(end - 20) !== LOCATOR_64)
		return { count: zip.readUInt16LE(end + 10), at: zip.readUInt32LE(end + 16) };
	const end64 = Number(zip.readBigUInt64LE(end - 12));
	expectSignature(zip, end64, END_64);
	return {
		count: Number(zip.readBigUInt64LE(end64 + 32)),
		at: Number(zip.readBigUInt64LE(end64 + 48)),
	};
}

/** The ZIP64 field has, in this order, those of the three that did not fit. */
function with64(entry: ZipEntry, extra: Buffer): ZipEntry {
	for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
		if (extra.readUInt16LE(at) !== 1) continue;
		let next = at + 4;
		for (const field of ['size', 'packedSize', 'headerAt'] as const) {
			if (entry[field] !== SEE_64) continue;
			entry[field] = Number(extra.readBigUInt64LE(next));
			next += 8;
		}
	}
	return entry;
}

/** Throws a RangeError if the directory points outside the file. */
export function entriesOf(zip: Buffer): ZipEntry[] {
	const directory = directoryOf(zip);
	if (directory.count > MOST_ENTRIES) throw damagedWorkbook();
	const entries: ZipEntry[] = [];
	let { at } = directory;
	while (entries.length < directory.count) {
		expectSignature(zip, at, ENTRY);
		const extraAt = at + 46 + zip.readUInt16LE(at + 28);
		const commentAt = extraAt + zip.readUInt16LE(at + 30);
		const entry = {
			name: zip.toString('utf8', at + 46, extraAt),
			method: zip.readUInt16LE(at + 10),
			crc: zip.readUInt32LE(at + 16),
			packedSize: zip.readUInt32LE(at + 20),
			size: zip.readUInt32LE(at + 24),
			headerAt: zip.readUInt32LE(at + 42),
		};
		entries.push(with64(entry, zip.subarray(extraAt, commentAt)));
		at = commentAt + zip.readUInt16LE(at + 32);
	}
	// A count that is too low would hide parts.
	if (zip.readUInt32LE(at) === ENTRY) throw damagedWorkbook();
	return entries;
}

/** The name in a part's own header has to be the directory's, which no CRC covers. */
export function packedBytesOf(zip: Buffer, { name, headerAt, packedSize }: ZipEntry): Buffer {
	expectSignature(zip, headerAt, LOCAL_HEADER);
	const extraAt = headerAt + 30 + zip.readUInt16LE(headerAt + 26);
	const start = extraAt + zip.readUInt16LE(headerAt + 28);
	const ownName = zip.toString('utf8', headerAt + 30, extraAt);
	if (keyOfPath(ownName) !== keyOfPath(name) || start + packedSize > zip.length)
		throw damagedWorkbook();
	return zip.subarray(start, start + packedSize);
}

export function keyOfPath(path: string): string {
	return path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}
