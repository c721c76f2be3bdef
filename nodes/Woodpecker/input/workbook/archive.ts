// A workbook's parts, unpacked a little at a time, so that neither memory nor n8n is held.
import { Problem, raise } from '../../base/problem';
import { Inflate, Unzip, UnzipPassThrough, unzipSync } from './libraries';

const MOST_MEGABYTES = 200;
const MOST_PARTS = 10_000;
const PIECE_BYTES = 65_536;
// Deflate can unpack this to a thousand times as much.
const PACKED_PIECE_BYTES = 4096;

export function damagedWorkbook(): Problem {
	return new Problem(
		'The workbook is damaged',
		'Open it in your spreadsheet program, and save it again as .xlsx or CSV.',
	);
}

/** For a call into a library, whose own errors mean nothing to users. */
export function orDamaged<Value>(read: () => Value): Value {
	try {
		return read();
	} catch (error) {
		throw error instanceof Problem ? error : damagedWorkbook();
	}
}

function* piecesOf(bytes: Uint8Array, size: number): Generator<Uint8Array> {
	for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

/** Hands a deflated part on as it is. */
class StillPacked extends UnzipPassThrough {
	static override compression = 8;
}

interface Part {
	size: number;
	originalSize: number;
	compression: number;
	packed: Uint8Array[];
}

function keyOf(path: string): string {
	return path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

export class Archive {
	private readonly parts = new Map<string, Part>();

	private constructor(readonly pace: () => Promise<void> | undefined) {}

	static async open(bytes: Uint8Array, pace: Archive['pace']): Promise<Archive> {
		const archive = new Archive(pace);
		orDamaged(() => archive.list(bytes));
		const unzip = new Unzip((file) => {
			const part = archive.parts.get(keyOf(file.name));
			file.ondata = (error, piece) => void (error || part?.packed.push(piece));
			file.start();
		});
		unzip.register(StillPacked);
		for (const piece of piecesOf(bytes, PIECE_BYTES)) {
			orDamaged(() => unzip.push(piece));
			await pace();
		}
		return archive;
	}

	has(path: string): boolean {
		return this.parts.has(keyOf(path));
	}

	/** A part's text, in pieces. It may not be longer than the archive's directory says. */
	async *textOf(path: string): AsyncGenerator<string> {
		const part = this.parts.get(keyOf(path)) ?? raise(damagedWorkbook());
		const packed = Buffer.concat(part.packed);
		if (packed.length !== part.size) throw damagedWorkbook();
		const ready: Uint8Array[] = [];
		const inflate = new Inflate((piece) => void ready.push(piece));
		const decoder = new TextDecoder('utf-8', { fatal: true });
		let [read, size] = [0, 0];
		for (const piece of piecesOf(packed, PACKED_PIECE_BYTES)) {
			if (part.compression)
				orDamaged(() => inflate.push(piece, (read += piece.length) === packed.length));
			else ready.push(piece);
			for (const bytes of ready.splice(0).flatMap((one) => [...piecesOf(one, PIECE_BYTES)])) {
				if ((size += bytes.length) > part.originalSize) throw damagedWorkbook();
				yield orDamaged(() => decoder.decode(bytes, { stream: true }));
				await this.pace();
			}
		}
		if (size !== part.originalSize) throw damagedWorkbook();
	}

	private list(bytes: Uint8Array): void {
		let total = 0;
		const filter = ({
			name,
			size,
			originalSize,
			compression,
		}: Omit<Part, 'packed'> & { name: string }): boolean => {
			if (this.has(name) || this.parts.size >= MOST_PARTS) throw damagedWorkbook();
			this.parts.set(keyOf(name), { size, originalSize, compression, packed: [] });
			if ((total += originalSize) <= MOST_MEGABYTES * 2 ** 20) return false;
			throw new Problem(
				`The workbook unpacks to more than ${MOST_MEGABYTES} MB`,
				'Remove the tabs and columns that are not needed, or split it into smaller files.',
			);
		};
		unzipSync(bytes, { filter });
	}
}
