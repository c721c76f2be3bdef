import { MissingValue, Problem } from '../problem';
import { isFormulaError } from './formulaErrors';

// Pasting from web pages and sheets brings zero-width characters that String.trim leaves in.
const BLANK_CHARACTER = /[\s\u200b-\u200f\u2060]/;
const LONGEST_SHOWN = 100;

export function trim(text: string): string {
	let start = 0;
	let end = text.length;
	while (start < end && BLANK_CHARACTER.test(text[start])) start++;
	while (end > start && BLANK_CHARACTER.test(text[end - 1])) end--;
	return text.slice(start, end);
}

/** The form in which names and emails are compared. */
export function fold(text: string): string {
	return trim(text).replaceAll('\u00a0', ' ').normalize('NFC').toLowerCase();
}

export function singleSpaced(text: string): string {
	return text.replace(/\s+/g, ' ');
}

/** Airtable and Notion give a looked-up cell as a list, with one element or none. */
export function unwrap(value: unknown): unknown {
	return Array.isArray(value) && value.length <= 1 ? (value[0] as unknown) : value;
}

export function isBlank(value: unknown): boolean {
	const cell = unwrap(value);
	return cell === undefined || cell === null || (typeof cell === 'string' && !trim(cell));
}

/** Not `instanceof`, because an expression's Date comes from another realm. */
export function isDate(value: unknown): value is Date {
	const isOfType = Object.prototype.toString.call(value) === '[object Date]';
	return isOfType && !Number.isNaN(Number(value));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
	return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function fieldOf(value: unknown, key: string): unknown {
	return isRecord(value) ? value[key] : undefined;
}

export function shorten(text: string, length: number): string {
	return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A user's value as an error quotes it. */
export function show(value: unknown): string {
	if (typeof value === 'string') return `"${shorten(value, LONGEST_SHOWN)}"`;
	if (isDate(value)) return value.toISOString();
	if (Array.isArray(value)) return value.length === 1 ? show(value[0]) : 'a list';
	return isRecord(value) ? 'an object' : String(value);
}

export function missing(field: string): Problem {
	return new MissingValue(
		`'${field}' has no value`,
		`Fill in '${field}'. If it comes from an expression, check the field's name and that this item has it.`,
	);
}

/** A file read in the wrong encoding leaves these marks, and the letters cannot be recovered. */
export function checkEncoding(text: string, field: string): void {
	if (!text.includes('\ufffd') && !text.includes('\0')) return;
	throw new Problem(
		`'${field}' holds garbled characters`,
		'It probably comes from a file that was read in the wrong encoding. Save the file as UTF-8, or set the encoding in the node that reads it.',
	);
}

/** The one value that a field holds. Every parser of a single value starts here. */
export function parseCell(value: unknown, field: string): unknown {
	if (isBlank(value)) throw missing(field);
	const cell = unwrap(value);
	if (typeof cell !== 'string') return cell;
	checkEncoding(cell, field);
	const text = trim(cell);
	if (!isFormulaError(text)) return text;
	throw new Problem(
		`'${field}' holds a spreadsheet formula's error`,
		`It is ${show(text)}. Mend the formula in the sheet.`,
	);
}

/** Sheets hand over a cell such as 2024 as a number, so numbers and dates count as text. */
export function parseText(value: unknown, field: string): string {
	const cell = parseCell(value, field);
	if (typeof cell === 'string') return cell;
	if (typeof cell === 'number' && Number.isFinite(cell)) return String(cell);
	// JavaScript's Date and n8n's DateTime both write themselves in ISO 8601.
	const toJSON = fieldOf(cell, 'toJSON');
	const written: unknown = typeof toJSON === 'function' ? toJSON.call(cell) : undefined;
	if (typeof written === 'string') return written;
	throw new Problem(`'${field}' must be text`, `It is ${show(value)}. Give one piece of text.`);
}

export function parseName(value: unknown, field: string): string {
	return singleSpaced(parseText(value, field));
}
