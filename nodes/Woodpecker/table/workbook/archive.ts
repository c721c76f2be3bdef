// A workbook's parts, unpacked a little at a time, so that neither memory nor n8n is held.
// The zip's central directory alone says what the archive holds and where.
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

interface ZipEntry {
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

function keyOfPath(path: string): string {
	return path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

const MOST_MEGABYTES = 200;
const STORED = 0;
const DEFLATED = 8;
// Deflate can unpack this to a thousand times as much.
const PACKED_PIECE_BYTES = 16_384;
const LONGEST_STORED_BLOCK = 0xffff;
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0xff]);
const EMPTY_LAST_BLOCK = Buffer.from([1, 0, 0, 0xff, 0xff]);

/** For a call into a library, whose own errors mean nothing to users. */
export function orDamaged<Value>(read: () => Value): Value {
	try {
		return read();
	} catch (error) {
		throw error instanceof Problem ? error : damagedWorkbook();
	}
}

function* piecesOf(bytes: Buffer, size: number): Generator<Buffer> {
	for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** A part that is not packed, as deflate's blocks of that kind. */
function* storedBlocks(bytes: Buffer): Generator<Buffer> {
	for (const piece of piecesOf(bytes, LONGEST_STORED_BLOCK)) {
		const header = Buffer.alloc(5);
		header.writeUInt16LE(piece.length, 1);
		header.writeUInt16LE(piece.length ^ 0xffff, 3);
		yield Buffer.concat([header, piece]);
	}
	yield EMPTY_LAST_BLOCK;
}

/** As gzip, so that unpacking it checks the CRC and the length that the directory states. */
function* asGzip(packed: Buffer, { method, crc, size }: ZipEntry): Generator<Buffer> {
	yield GZIP_HEADER;
	yield* method === STORED ? storedBlocks(packed) : piecesOf(packed, PACKED_PIECE_BYTES);
	const trailer = Buffer.alloc(8);
	trailer.writeUInt32LE(crc);
	trailer.writeUInt32LE(size, 4);
	yield trailer;
}

/** Writes a piece only once the one before is taken, so that a part that is left unread costs little. */
async function feed(writable: WritableStream, pieces: Iterable<Buffer>): Promise<void> {
	const writer = writable.getWriter();
	for (const piece of pieces) await writer.write(piece);
	await writer.close();
}

export class Archive {
	private readonly parts = new Map<string, ZipEntry>();

	private readonly zip: Buffer;

	constructor(
		bytes: Uint8Array,
		readonly pace: () => Promise<void> | undefined,
	) {
		this.zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
		let total = 0;
		for (const entry of orDamaged(() => entriesOf(this.zip))) {
			total += entry.size;
			if (total > MOST_MEGABYTES * 2 ** 20) {
				throw new Problem(
					`The workbook unpacks to more than ${MOST_MEGABYTES} MB`,
					'Remove the tabs and columns that are not needed, or split it into smaller files.',
				);
			}
			// A name that is damaged in the directory would pass for a part that is absent.
			orDamaged(() => packedBytesOf(this.zip, entry));
			if (this.has(entry.name)) throw damagedWorkbook();
			this.parts.set(keyOfPath(entry.name), entry);
		}
	}

	has(path: string): boolean {
		return this.parts.has(keyOfPath(path));
	}

	/** A part's text, in pieces. It is known to be sound only once it is read to its end. */
	async *textOf(path: string): AsyncGenerator<string> {
		const decoder = new TextDecoder('utf-8', { fatal: true });
		for await (const bytes of this.bytesOf(path))
			yield orDamaged(() => decoder.decode(bytes, { stream: true }));
	}

	private async *bytesOf(path: string): AsyncGenerator<Uint8Array> {
		const entry = this.parts.get(keyOfPath(path));
		if (!entry || ![STORED, DEFLATED].includes(entry.method)) throw damagedWorkbook();
		const { readable, writable } = new DecompressionStream('gzip');
		// The reader gets the same error.
		feed(writable, asGzip(packedBytesOf(this.zip, entry), entry)).catch(() => undefined);

		const reader = (readable as ReadableStream<Uint8Array>).getReader();
		let size = 0;
		try {
			for (;;) {
				const { value } = await reader.read().catch(() => raise(damagedWorkbook()));
				if (!value) break;
				size += value.length;
				if (size > entry.size) throw damagedWorkbook();
				yield value;
				await this.pace();
			}
		} finally {
			await reader.cancel().catch(() => undefined);
		}
		if (size !== entry.size) throw damagedWorkbook();
	}
}
