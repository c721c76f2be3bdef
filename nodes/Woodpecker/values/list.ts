import { raise } from '../base/problem';
import { trim } from '../base/text';
import { fieldOf, isBlank } from '../base/values';
import { isFormulaError, missing, type Parser } from './cell';
import { checkTextSize, parseJson } from './json';

const SEPARATOR = /[,;\t\r\n]/;

/** The entries of an array, of JSON array text, or of separated text, whose gaps are dropped. */
export function splitList(value: unknown, field: string, separator = SEPARATOR): unknown[] {
	if (Array.isArray(value)) {
		parseJson(value, field);
		const isWrapped = value.length === 1 && !isBlank(value[0]);
		return isWrapped ? splitList(value[0], field, separator) : value;
	}
	if (typeof value !== 'string') return [value];
	if (trim(value).startsWith('[')) return splitList(parseJson(value, field), field);
	checkTextSize(value, field);
	// An error's reason may hold separators.
	if (isFormulaError(trim(value))) return [value];
	return value.split(separator).filter((entry) => !isBlank(entry));
}

/** The rows that a fixedCollection holds under `group`. */
export function formRows(collection: unknown, group: string): unknown[] {
	const rows = fieldOf(collection, group);
	return Array.isArray(rows) ? rows : [];
}

/** At least one entry, each once. */
export function listOf<Value>(parse: Parser<Value>, separator?: RegExp): Parser<Value[]> {
	return (value, field) => {
		const entries = splitList(value, field, separator).map((entry) => parse(entry, field));
		return entries.length ? [...new Set(entries)] : raise(missing(field));
	};
}
