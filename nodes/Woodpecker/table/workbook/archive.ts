// A workbook's parts, unpacked a little at a time, so that neither memory nor n8n is held.
import { Problem, raise } from '../../base/problem';
import { damagedWorkbook, entriesOf, keyOfPath, packedBytesOf, type ZipEntry } from './zip';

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
