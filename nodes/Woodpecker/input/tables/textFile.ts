import { Problem, raise } from '../../base/problem';
import { show } from '../../base/show';
import { parseText } from '../values/cell';

const SAMPLE_BYTES = 200;

function startsWith(bytes: Uint8Array, ...start: number[]): boolean {
	return start.every((byte, index) => bytes[index] === byte);
}

/** By its mark or, without one, by the zero byte beside each plain letter. */
function utf16Of(bytes: Uint8Array): string | undefined {
	const sample = bytes.subarray(0, SAMPLE_BYTES);
	const isZeroOn = (side: number): boolean =>
		sample.filter((byte, index) => !byte && index % 2 === side).length > sample.length / 4;
	if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
	if (startsWith(bytes, 0xfe, 0xff) || isZeroOn(0)) return 'utf-16be';
	return isZeroOn(1) ? 'utf-16le' : undefined;
}

export function isZip(bytes: Uint8Array): boolean {
	return startsWith(bytes, 0x50, 0x4b, 3, 4);
}

export function otherKindOfFile(kind: string): Problem {
	return new Problem(
		`The file is ${kind}`,
		'Open it in your spreadsheet program, and save or export it as .xlsx or CSV, without a password.',
	);
}

function isUtf8(bytes: Uint8Array): boolean {
	try {
		new TextDecoder('utf-8', { fatal: true }).decode(bytes);
		return true;
	} catch {
		return false;
	}
}

function decode(bytes: Uint8Array, encoding: string): string {
	const decoder = new TextDecoder(encoding);
	// As a stream, because some releases of Node.js otherwise read windows-1252 as Latin-1.
	return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

export function parseEncoding(value: unknown, field: string): string {
	const name = parseText(value, field);
	try {
		return new TextDecoder(name.replace(/^windows ?(?=\d)/i, 'windows-')).encoding;
	} catch {
		return raise(
			new Problem(
				`'${field}' is not a known code page`,
				`It is ${show(name)}. Give one such as windows-1252 or windows-1250.`,
			),
		);
	}
}

/**
 * A file's text. `codePage` is only for a file that is not Unicode. Without one, the letters of such
 * a file become U+FFFD, which fails the rows that use them.
 */
export function decodeText(bytes: Uint8Array, codePage?: string): string {
	if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
		const isEncrypted = Buffer.from(bytes).includes('EncryptedPackage', 0, 'utf16le');
		throw otherKindOfFile(
			isEncrypted ? 'a workbook with a password' : 'an older Excel workbook (.xls)',
		);
	}
	const utf16 = utf16Of(bytes);
	const isLegacy = codePage && !startsWith(bytes, 0xef, 0xbb, 0xbf) && !isUtf8(bytes);
	const text = decode(bytes, utf16 ?? (isLegacy ? codePage : 'utf-8'));
	if (!text.includes('\0') && !(utf16 && bytes.length % 2)) return text;
	throw new Problem('The file is not text, or is damaged', 'Save the sheet as CSV, and try again.');
}
