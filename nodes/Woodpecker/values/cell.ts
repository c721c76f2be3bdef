// One cell as text, unless a spreadsheet or an export has spoilt it.
import { MissingValue, Problem } from '../base/problem';
import { singleSpaced, trim } from '../base/text';
import { fieldOf, isBlank, show, textOf, unwrap } from '../base/values';

// What exports write in place of a value. Case matters, because Null is a surname.

const NOTHING = new Set(['NULL', 'null', '(null)', '\\N', 'N/A', 'n/a', 'undefined', '=""']);
// Keeps a spreadsheet from reading the text as a number.
const TEXT_FORMULA = /^="((?:[^"]|""){1,1000})"$/;

export function withoutTextFormula(text: string): string {
	return TEXT_FORMULA.exec(text)?.[1].replaceAll('""', '"') ?? text;
}

/** Only for text that may be mailed. In a cell that decides access, these fail the row. */
export function isNothing(value: unknown): boolean {
	return isBlank(value) || NOTHING.has(withoutTextFormula(trim(textOf(unwrap(value)))));
}

// A list rather than a pattern, because "#SALE!" is a good tag.
const FORMULA_ERRORS = new Set(
	[
		'#N/A #REF! #ERROR! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #FIELD! #BLOCKED!',
		'#CONNECT! #BUSY! #UNKNOWN! #PYTHON! #GETTING_DATA',
		// As Excel writes them in German, French, Spanish, Italian, Portuguese, Dutch and Polish.
		'#NV #BEZUG! #WERT! #ZAHL! #VALEUR! #NOM? #NOMBRE! #N/D #¡REF! #¡VALOR! #¿NOMBRE? #¡DIV/0!',
		'#¡NUM! #RIF! #VALORE! #NOME? #VALOR! #N/B #VERW! #WAARDE! #NAAM? #DEEL/0! #N/D! #ADR! #ARG!',
		'#NAZWA? #DZIEL/0!',
		// Google Sheets, while a formula waits for its data.
		'Loading... Loading…',
	].flatMap((line) => line.split(' ')),
);
const LIBRE_OFFICE_ERROR = /^Err:5\d\d$/;

/** Google Sheets may add the reason in brackets. */
export function isFormulaError(text: string): boolean {
	return FORMULA_ERRORS.has(text.split(' (', 1)[0]) || LIBRE_OFFICE_ERROR.test(text);
}

// UTF-8 that was read as Latin-1 turns each accented letter into a lead and one to three of these.

const NEXT = '[\\u0080-\\u00bf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]';
const ANY_LETTER = `(?:[Â-ß]${NEXT}|[à-ï]${NEXT}{2})`;
// Only the leads of common letters and signs count alone: "CAFÉ’S" and "Úštěk" fit the pattern too.
const MISREAD = new RegExp(
	[
		`[ÂÃÄÅ]${NEXT}`,
		'È[˜™š›]',
		'Ă[©¡³¼¶¤§¨±]',
		`â[€„‚]${NEXT}`,
		`á[º»]${NEXT}`,
		`ð${NEXT}{3}`,
		`${ANY_LETTER}{2}`,
	].join('|'),
);
// A word in capitals may really end so, as in “IRMÃ”.
const CAPITAL_BEFORE_SIGN = /(?<=\p{Lu})[ÃÄÅ][”“’»…®™–—\u00a0](?!\p{Ll}|\p{Lu}(?<!\u00a0.))/gu;

function garbled(text: string, field: string): Problem {
	return new Problem(
		`'${field}' holds garbled characters`,
		`It is ${show(text)}, which was probably read in the wrong encoding. Save the file as UTF-8.`,
		"Or name its code page: with Input Mode 'File' in the option 'Encoding', and otherwise in the node that reads it.",
	);
}

/** A file read in the wrong encoding leaves these marks, and the letters cannot be recovered. */
export function checkEncoding(text: string, field: string): void {
	if (hasLostLetters(text) || text.includes('\0')) throw garbled(text.replaceAll('\0', ''), field);
}

/** Not for what is only searched for, since Woodpecker may hold such text already. */
export function checkLetters(text: string, field: string): string {
	if (MISREAD.test(text) && MISREAD.test(text.replace(CAPITAL_BEFORE_SIGN, '')))
		throw garbled(text, field);
	return text;
}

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

/** A workbook's cell that is not empty, but has no value that can be used. */
export class UnreadableCell {
	constructor(
		private readonly cause: string,
		private readonly cure: string,
	) {}

	problemIn(field: string): Problem {
		return new Problem(`'${field}' ${this.cause}`, this.cure);
	}
}

/** A number or date with a format. Both are worked out only for the columns that are used. */
export class FormattedCell {
	constructor(
		readonly shown: () => unknown,
		readonly value: () => unknown,
		readonly hidesDay: () => boolean,
	) {}
}

const DECIDING = new Set(
	'companyId guestId bareId permissions mailboxes until start optOut optIn'.split(' '),
);

/** Text that may be mailed is what the cell shows. IDs, ticks and dates are what it holds. */
export function cellAs(field: string | undefined, cell: unknown): unknown {
	if (!(cell instanceof FormattedCell)) return cell;
	if (field === 'until' && cell.hidesDay()) {
		return new UnreadableCell(
			'does not show a day',
			`It shows ${show(cell.shown())}. Write the last day in full, such as 2026-02-28, in a format that shows the day.`,
		);
	}
	if (!field || DECIDING.has(field)) return cell.value();
	const shown = cell.shown();
	if (field !== 'phone' && field !== 'company') return shown;
	// A format may add a phone number's leading zero, but may not drop or group the digits of an ID.
	const [value, text] = [cell.value(), textOf(shown)];
	const digits = field === 'phone' ? text.replace(/\D/g, '') : text;
	return digits.includes(String(value)) ? shown : value;
}

/** Whether an earlier node has lost some of its letters, so that no word of ours can match it. */
export function hasLostLetters(value: unknown): boolean {
	return textOf(value).includes('\ufffd');
}
