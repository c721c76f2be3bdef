import { Problem } from '../problem';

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

export function isBlank(value: unknown): boolean {
	return value === undefined || value === null || (typeof value === 'string' && !trim(value));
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
	if (Array.isArray(value)) return 'a list';
	return isRecord(value) ? 'an object' : String(value);
}

export function missing(field: string): Problem {
	return new Problem(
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

/** Sheets hand over a cell such as 2024 as a number, so numbers count as text. */
export function parseText(value: unknown, field: string): string {
	if (isBlank(value)) throw missing(field);
	if (typeof value === 'string') {
		checkEncoding(value, field);
		return trim(value);
	}
	if (typeof value === 'number' && Number.isFinite(value)) return String(value);
	throw new Problem(`'${field}' must be text`, `It is ${show(value)}. Give one piece of text.`);
}
