// The bytes of a file, and its text.
import type { IDataObject, IExecuteFunctions } from 'n8n-workflow';

import { Problem, raise } from '../base/problem';
import { fieldOf, show, textOf } from '../base/values';
import { parseText } from '../values/cell';

const MOST_MEGABYTES = 20;

function checkSize(bytes: number | undefined): void {
	if (!bytes || bytes <= MOST_MEGABYTES * 2 ** 20) return;
	throw new Problem(
		`The file is larger than ${MOST_MEGABYTES} MB`,
		'Remove the columns that are not needed, or split it into smaller files.',
	);
}

function noFile(name: string, others: string[], { error }: IDataObject): Problem {
	const said = textOf(error) || textOf(fieldOf(error, 'message'));
	if (said)
		return new Problem(
			'The file could not be read',
			'',
			`The node before this one said: ${show(said)}.`,
		);
	return others.length
		? new Problem(
				'The item has several files',
				'',
				`They are in ${others.map(show).join(', ')}, and none is in ${show(name)}. Name one in 'Input Binary Field'.`,
			)
		: new Problem(
				'The item has no file, or the file is empty',
				'',
				"Connect a node that gives a file. For rows that are items already, choose 'Map Automatically'.",
			);
}

/** The bytes of the item's file in the field `name`, or of its only file. n8n may keep them elsewhere. */
export async function readFile(
	context: IExecuteFunctions,
	item: number,
	name: string,
): Promise<Uint8Array> {
	const { json, binary = {} } = context.getInputData()[item];
	const names = Object.keys(binary);
	const field = names.length === 1 ? names[0] : names.find((one) => one === name);
	if (field === undefined) throw noFile(name, names, json);
	const { id } = binary[field];
	checkSize(id ? (await context.helpers.getBinaryMetadata(id)).fileSize : undefined);
	const bytes = await context.helpers.getBinaryDataBuffer(item, field);
	checkSize(bytes.length);
	return bytes;
}

function startsWith(bytes: Uint8Array, ...start: number[]): boolean {
	return start.every((byte, index) => bytes[index] === byte);
}

function encodingByMark(bytes: Uint8Array): string | undefined {
	if (startsWith(bytes, 0xff, 0xfe)) return 'utf-16le';
	if (startsWith(bytes, 0xfe, 0xff)) return 'utf-16be';
	return startsWith(bytes, 0xef, 0xbb, 0xbf) ? 'utf-8' : undefined;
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

/** Undefined unless all of the bytes are text in that encoding. */
function decode(bytes: Uint8Array, encoding: string): string | undefined {
	const decoder = new TextDecoder(encoding, { fatal: true });
	try {
		// As a stream, because some releases of Node.js otherwise read windows-1252 as Latin-1.
		const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
		return text.includes('\0') ? undefined : text;
	} catch {
		return undefined;
	}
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

/** A file's text. `codePage` is only for a file that has no byte-order mark and is not UTF-8. */
export function decodeText(bytes: Uint8Array, codePage?: string): string {
	if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
		const isEncrypted = Buffer.from(bytes).includes('EncryptedPackage', 0, 'utf16le');
		throw otherKindOfFile(
			isEncrypted ? 'a workbook with a password' : 'an older Excel workbook (.xls)',
		);
	}
	const marked = encodingByMark(bytes);
	let text = decode(bytes, marked ?? 'utf-8');
	if (codePage && !marked) text ??= decode(bytes, codePage);
	if (text !== undefined) return text;
	if (marked || bytes.includes(0))
		throw new Problem(
			'The file is not text, or is damaged',
			'Save the sheet as CSV, and try again.',
		);
	throw new Problem(
		'The file is not saved as UTF-8',
		'Its accented letters cannot be read for sure, so none of its rows was used. Save it as "CSV UTF-8" or as .xlsx.',
		"Or choose the encoding that it has in the option 'Encoding'.",
	);
}
