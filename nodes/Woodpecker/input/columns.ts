import { once } from '../base/once';
import { MissingValue, Problem } from '../base/problem';
import { show } from '../base/show';
import { fold, singleSpaced } from '../base/text';
import { isBlank } from '../base/values';
import type { Parser } from './cell';

/** For each field, the headers that stand for it. The first is its name in errors. */
export type Vocabulary<Field extends string> = Partial<Record<Field, readonly string[]>>;

export type Cells = Record<string, unknown>;
export type Cell = { header: string; value: unknown };

export const EMAIL_HEADERS = ['Email', 'Email Address', 'Mail'];
export const FIRST_NAME_HEADERS = ['First Name', 'Given Name', 'Forename'];
export const LAST_NAME_HEADERS = ['Last Name', 'Surname', 'Family Name'];
/** Google Sheets adds it to every row. */
export const ROW_NUMBER = 'row_number';

const MOST_HEADERS_SHOWN = 20;
// What n8n's sheet and file readers call a column that has no header.
const UNNAMED = /^(?:\s*|__EMPTY(?:_\d+)?|col_\d+|row)$/;
const WRAPPERS = ['body', 'fields', 'data', 'properties'];

/** Without case, spacing, punctuation or a byte-order mark, even one read as Latin-1. */
export function headerKey(header: string): string {
	return header
		.replace(/^ï»¿/, '')
		.normalize('NFKC')
		.toLowerCase()
		.replace(/[^\p{L}\p{N}]/gu, '');
}

function quoted(headers: string[]): string {
	const more = headers.length - MOST_HEADERS_SHOWN;
	const shown = headers.slice(0, MOST_HEADERS_SHOWN).map(show).join(', ');
	return more > 0 ? `${shown} and ${more} more` : shown;
}

function likelyCause(headers: string[]): string | undefined {
	const joined = headers.find((header) => /[,;\t|]/.test(header));
	if (headers.some((header) => /[\0\ufffd]/.test(header))) {
		return 'The file was read in the wrong encoding. Save it as UTF-8.';
	}
	if (headers.some((header) => /^\ufeff?sep=/i.test(header))) {
		return 'The file starts with a "sep=" line. Remove it, or start reading at line 2.';
	}
	if (headers.some((header) => UNNAMED.test(header))) {
		return 'Some have no name, so there is probably a title above the header row. Remove it, or start reading at the header row.';
	}
	if (joined !== undefined && headers.length === 1) {
		return "That is several headers in one, so the file was read with the wrong separator. Set 'Delimiter' in the node that reads it.";
	}
	const wrapper = headers.find((header) => WRAPPERS.includes(header));
	return wrapper && `If the columns are inside "${wrapper}", take them out with Edit Fields first.`;
}

/** Refuses cells that stand for one field and give different values. */
export function agreed<Value>(
	readings: Array<Cell & { parsed: Value }>,
	keyOf: (value: Value) => string = (value) => singleSpaced(fold(JSON.stringify(value))),
): Value | undefined {
	const [first, ...others] = readings;
	const other = others.find(({ parsed }) => keyOf(parsed) !== keyOf(first.parsed));
	if (!other) return first?.parsed;
	throw new Problem(
		'Two columns for the same field disagree',
		`${show(first.header)} is ${show(first.value)}, but ${show(other.header)} is ${show(other.value)}. Remove or rename one of them.`,
	);
}

/** Which of a table's headers stand for which field. */
export class Columns<Field extends string> {
	readonly ignored: string[] = [];
	private readonly byField = new Map<Field, string[]>();

	constructor(
		private readonly headers: string[],
		private readonly vocabulary: Vocabulary<Field>,
	) {
		const fields = new Map<string, Field>();
		for (const field of Object.keys(vocabulary) as Field[]) {
			for (const known of vocabulary[field] ?? []) fields.set(headerKey(known), field);
		}
		for (const header of headers) {
			const field = fields.get(headerKey(header));
			if (field) once(this.byField, field, () => []).push(header);
			else this.ignored.push(header);
		}
	}

	has(...fields: Field[]): boolean {
		return fields.some((field) => this.byField.has(field));
	}

	/** The cells that a row has for a field, blank ones included. */
	cells(row: Cells, field: Field): Cell[] {
		return (this.byField.get(field) ?? [])
			.filter((header) => Object.hasOwn(row, header))
			.map((header) => ({ header, value: row[header] }));
	}

	/** A field's value, or undefined if the row has only blanks for it. */
	read<Value>(row: Cells, field: Field, parse: Parser<Value>): Value | undefined {
		const label = this.vocabulary[field]?.[0] ?? field;
		const filled = this.cells(row, field).filter(({ value }) => !isBlank(value));
		return agreed(filled.map((cell) => ({ ...cell, parsed: parse(cell.value, label) })));
	}

	/** Throws unless there is a column for one of `fields`. */
	require(fields: Field[], advice = ''): void {
		if (this.has(...fields)) return;
		const wanted = fields.flatMap((field) => this.vocabulary[field]?.slice(0, 1) ?? []);
		const seen = this.headers.filter((header) => header !== ROW_NUMBER);
		const cure = likelyCause(seen) ?? `Name one ${wanted.map(show).join(' or ')}. ${advice}`.trim();
		throw new MissingValue(
			`The input has no '${wanted[0]}' column`,
			`${seen.length ? `Its columns are ${quoted(seen)}.` : 'It has no columns at all.'} ${cure}`,
		);
	}

	describe(): string {
		const used = this.headers.filter((header) => !this.ignored.includes(header));
		return `Columns used: ${quoted(used) || 'none'}. Ignored: ${quoted(this.ignored) || 'none'}.`;
	}
}
