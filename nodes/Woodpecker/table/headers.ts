// How headers are compared, with those that the node knows and those that a user has named.
import { trim } from '../base/text';
import type { FieldHeaders, Fields } from './knownColumns';

const LONGEST_HEADER = 100;

/** Without case, spacing, punctuation or a byte-order mark, even one read as Latin-1. */
export function headerKey(header: string): string {
	return (
		header
			.replace(/^ï»¿/, '')
			.normalize('NFKC')
			.toLowerCase()
			// Two numbers stay two, so that "Snippet 1_1" is not snippet 11.
			.replace(/[^\p{L}\p{N}]+/gu, (gap: string, at: number, text: string) =>
				/\d/.test(text.charAt(at - 1)) && /\d/.test(text.charAt(at + gap.length)) ? ' ' : '',
			)
	);
}

/** The words of a header or a cell, each as its `plainKey`. */
export function wordsOf(text: string): string[] {
	return text
		.split(/[^\p{L}\p{M}'’]+|(?<=\p{Ll})(?=\p{Lu})/u)
		.map(plainKey)
		.filter(Boolean);
}

/** Notion's node drops the accented letters from a key, where a person sees the whole name. */
export function keysOf(name: string): string[] {
	return [plainKey(name), plainKey(name.replace(/[^ -~]/g, ' '))].filter(Boolean);
}

/** Also without accents, whether they are dropped or written out as "ae" for "ä". */
export function plainKey(text: string): string {
	return headerKey(text.replace(/^ï»¿/, '').normalize('NFD').replace(/\p{M}/gu, ''))
		.replaceAll('ł', 'l')
		.replaceAll('ß', 'ss')
		.replace(/([aou])e(?!mail)/g, '$1');
}

const rankIndexes = new WeakMap<FieldHeaders, Map<string, number>>();

function ranksOf(headers: FieldHeaders): Map<string, number> {
	const known = rankIndexes.get(headers);
	if (known) return known;
	const index = new Map(headers.names.map((name) => [plainKey(name), 0]));
	for (const [rank, names] of headers.ranks.entries())
		for (const name of names) index.set(plainKey(name), rank);
	rankIndexes.set(headers, index);
	return index;
}

export function matchHeader<Field extends string>(
	header: string,
	fields: Fields<Field>,
): { field: Field; rank: number } | undefined {
	if (header.length > LONGEST_HEADER) return undefined;
	const key = plainKey(header);
	const isCount = /%|#(?!tag)/i.test(header);
	for (const field of Object.keys(fields) as Field[]) {
		const headers = fields[field];
		if (!headers || (isCount && headers.isCountable)) continue;
		const rank = ranksOf(headers).get(key);
		if (rank !== undefined) return { field, rank };
	}
	return undefined;
}

export function isOwnName(text: string, { names }: FieldHeaders): boolean {
	const key = headerKey(text);
	return names.some((name) => headerKey(name) === key);
}

// What the user has said of a table's columns, in the options Column Names and Columns to Ignore.

// Dragging a column in gives its path, such as fields['End Date'].
const WRAPPER = /^(?:(?:fields|body)(?=[.[])|\W*property_)/;

export interface NamedColumn<Field extends string> {
	field: Field;
	header: string;
}

export interface ColumnChoices<Field extends string> {
	ignored: string[];
	named: Array<NamedColumn<Field>>;
	/** Fields that say the same in different ways. Naming a column for one replaces them all. */
	alike?: Field[][];
	/** The fields whose columns each count on their own, and so replace no other. */
	adding?: Field[];
	/** Whether a column that another has replaced is still judged by what it holds. */
	judgesReplaced?: boolean;
}

export const NO_CHOICES = { ignored: [], named: [] };

export function isHeaderOf(typed: string, header: string): boolean {
	if (trim(typed) === trim(header)) return true;
	return [typed, typed.replace(WRAPPER, '')].flatMap(keysOf).includes(plainKey(header));
}

/** A header may hold commas, so each run of neighbouring parts is taken for one too. */
export function isAmong(typed: string[], header: string): boolean {
	const commas = header.split(/[,;]/).length;
	return typed.some(
		(one, at) => isHeaderOf(one, header) || isHeaderOf(typed.slice(at, at + commas).join(), header),
	);
}
