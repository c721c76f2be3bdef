import { MissingValue, Problem } from '../../base/problem';
import { show } from '../../base/show';
import { singleSpaced, trim } from '../../base/text';
import { fieldOf, isBlank, textOf, unwrap } from '../../base/values';
import { withoutTextFormula } from './exported';
import { isFormulaError } from './formulaErrors';
import { checkEncoding, checkLetters } from './garbled';
import { UnreadableCell } from './sheetCells';

export function missing(field: string): Problem {
	return new MissingValue(
		`'${field}' has no value`,
		`Fill in '${field}'. If it comes from a column, check the column's name and that this row has it filled in.`,
	);
}

// Airtable's record IDs, and Notion's page IDs.
export const RECORD_ID =
	/^(?:rec(?![a-z]{14})[A-Za-z\d]{14}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;

/** Linked records come as a list. A bare ID may be meant, as part of a link or in a snippet. */
export function refuseLinkedRecord(value: unknown, field: string): void {
	const first = Array.isArray(value) ? textOf(value[0]) : '';
	if (!RECORD_ID.test(first)) return;
	throw new Problem(
		`'${field}' holds the ID of a linked record`,
		`It is ${show(first)}, not the text that Airtable or Notion shows. Add a lookup or formula field with that text, and use it instead.`,
	);
}

/** The one value that a field holds. Every parser of a single value starts here. */
export function parseCell(value: unknown, field: string): unknown {
	if (isBlank(value)) throw missing(field);
	refuseLinkedRecord(value, field);
	const cell = unwrap(value);
	if (cell instanceof UnreadableCell) throw cell.problemIn(field);
	if (typeof cell !== 'string') return cell;
	checkEncoding(cell, field);
	const text = trim(withoutTextFormula(trim(cell))) || trim(cell);
	if (!isFormulaError(text)) return text;
	throw new Problem(
		`'${field}' holds a spreadsheet formula's error`,
		`It is ${show(text)}. Mend the formula in the sheet, or wait until it has a result.`,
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

/** Text that may end up in someone's mail. */
export function parseMailedText(value: unknown, field: string): string {
	// Before trimming, which would take the no-break space from a garbled "à".
	checkLetters(textOf(unwrap(value)), field);
	return parseText(value, field);
}

export function parseMailedName(value: unknown, field: string): string {
	return singleSpaced(parseMailedText(value, field));
}

/** For a field that may be left blank. */
export function unlessBlank<Value>(parse: Parser<Value>): Parser<Value | undefined> {
	return (value, field) => (isBlank(value) ? undefined : parse(value, field));
}

/** A line break in a mail's header could add another header. */
export function parseLine(value: unknown, field: string): string {
	const text = parseText(value, field);
	if (!/[\n\r\v\f\u0085\u2028\u2029]/.test(text)) return text;
	throw new Problem(`'${field}' holds a line break`, `It is ${show(text)}. Keep it on one line.`);
}

/** Checks one field's value. `field` is its name in errors. */
export type Parser<Value> = (value: unknown, field: string) => Value;
