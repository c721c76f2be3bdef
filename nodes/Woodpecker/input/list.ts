import { checkTextSize, parseJson } from './json';
import { fieldOf, isBlank, trim } from './text';

const SEPARATOR = /[,;\t\r\n]/;

/** The entries of an array, of JSON array text, or of separated text, whose gaps are dropped. */
export function splitList(value: unknown, field: string, separator = SEPARATOR): unknown[] {
	if (Array.isArray(value)) return value;
	if (typeof value !== 'string') return [value];
	if (trim(value).startsWith('[')) return splitList(parseJson(value, field), field);
	checkTextSize(value, field);
	return value.split(separator).filter((entry) => !isBlank(entry));
}

/** The rows that a fixedCollection holds under `group`. */
export function formRows(collection: unknown, group: string): unknown[] {
	const rows = fieldOf(collection, group);
	return Array.isArray(rows) ? rows : [];
}
