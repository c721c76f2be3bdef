// The text of a mail, as it is filled in from expressions, none of which may leave a hole in it.
import { MissingValue, Problem } from '../base/problem';
import { escapeHtml, shorten, trim } from '../base/text';
import { fieldOf, isBlank, isDate, show, textOf } from '../base/values';
import { checkLetters, isNothing, parseCell, withoutTextFormula } from './cell';
import { isExpression, isLone, isPlaceholder, snippetsIn, splitTemplate } from './expressions';
import { oneOf } from './scalars';

/** Gives the value of one `{{ }}`. */
type Evaluate = (placeholder: string) => unknown;

const STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g;
const KEY = String.raw`(?:\d+|${STRING.source})`;
const ROOT = String.raw`\$(?:json|(?:\(${KEY}\)|input)\.(?:item|first\(\)|last\(\))\.json|node\[${KEY}\]\.json)`;
// A column, without a method that is called on it.
const COLUMN = new RegExp(
	String.raw`${ROOT}(?:\.[\p{L}\p{N}_$]+(?![\p{L}\p{N}_$(])|\[${KEY}\])+`,
	'gu',
);
const JOINS_TEXT = /[+`]|String\(|\.concat\(/;
const MISSING_AS_TEXT = /\b(?:undefined|null|NaN)\b/g;

/** The expression's code, with `''` for an empty text and `'x'` for any other. */
function skeletonOf(placeholder: string): string {
	return placeholder
		.slice(2, -2)
		.replace(STRING, (text) => (text.length > 2 ? "'x'" : "''"))
		.replaceAll('``', "''");
}

/** Whether the user wrote `literal` as one of the expression's results. */
function offers(code: string, literal: string): boolean {
	return new RegExp(String.raw`(?:^|[?:]|\|\||\$if(?:Empty)?\(.*,)[\s(]*${literal}`, 's').test(
		code,
	);
}

function isMoment(value: unknown): boolean {
	return (
		isDate(value) || (typeof fieldOf(value, 'toISO') === 'function' && !!fieldOf(value, 'isValid'))
	);
}

/** What is wrong with a value that n8n would write into the text without a word. */
function faultOf(value: unknown): string | undefined {
	if (value === undefined || value === null) return 'nothing';
	if (typeof value === 'number')
		return Number.isFinite(value) ? undefined : 'something that is not a number';
	if (typeof value === 'boolean' || isMoment(value)) return undefined;
	return typeof value === 'string' && !value.includes('[object Object]')
		? undefined
		: 'an object instead of text';
}

/** Joining text hides what is missing from it, so the columns that went in are looked at too. */
function holeInside(placeholder: string, text: string, evaluate: Evaluate): string | undefined {
	const code = skeletonOf(placeholder);
	if (!JOINS_TEXT.test(code)) return undefined;
	const parts = (placeholder.match(COLUMN) ?? []).map((column) => evaluate(`{{ ${column} }}`));
	const written = [...(placeholder.match(STRING) ?? []), ...parts.map(textOf)].join(' ');
	const word = text.match(MISSING_AS_TEXT)?.find((one) => !written.includes(one));
	if (word) return `a text with "${word}" in it`;
	const hasFallback = /[?|&]|\$if/.test(code);
	return !hasFallback && parts.some(isNothing) ? 'a text with an empty cell in it' : undefined;
}

/** The value to write, or what is wrong with it. A blank that the user wrote on purpose is no hole. */
function judged(
	placeholder: string,
	given: unknown,
	evaluate: Evaluate,
): { value: unknown; hole?: string } {
	const code = skeletonOf(placeholder);
	if (given === null && offers(code, 'null\\b')) return { value: '' };
	const isJunk =
		!isBlank(given) &&
		isNothing(given) &&
		!placeholder.match(STRING)?.some((text) => text.slice(1, -1) === given);
	const value = isJunk ? '' : given;
	const fault = [value].flat().map(faultOf).find(Boolean);
	if (fault) return { value, hole: fault };
	if (!isBlank(value)) return { value, hole: holeInside(placeholder, textOf(value), evaluate) };
	const isMeant =
		offers(code, String.raw`(?:''|null\b)`) || code.includes('&&') || /^\s*'x'\s*$/.test(code);
	return { value, hole: isMeant ? undefined : 'an empty cell' };
}

export const HOLE_MARK = '\0';

export interface Hole {
	/** The first `{{ }}` that leaves one. */
	placeholder: string;
	/** The filled text, with a mark in the place of each. */
	marked: string;
}

/** Where an empty column is hidden by the text around it. One that stands alone gives no text at all. */
export function holeInTemplate(stored: unknown, evaluate: Evaluate): Hole | undefined {
	const parts = isExpression(stored) ? splitTemplate(stored) : [];
	if (isLone(parts) && !JOINS_TEXT.test(skeletonOf(parts[1]))) return undefined;
	let placeholder: string | undefined;
	const filled = parts.map((part, index) => {
		if (!isPlaceholder(part, index)) return part;
		const { value, hole } = judged(part, evaluate(part), evaluate);
		if (hole) placeholder ??= part;
		return `${hole ? HOLE_MARK : ''}${[value].join()}`;
	});
	return placeholder === undefined ? undefined : { placeholder, marked: filled.join('') };
}

export function emptyColumnIn(field: string, { placeholder }: Hole, result: string): MissingValue {
	return new MissingValue(
		`'${field}' has no value for one of its expressions`,
		`${shorten(placeholder, 100)} is empty, which would leave ${show(result)}. Check the column's name, and that this row has it filled in.`,
	);
}

const N8N_VARIABLE = /\{\{\s*\$/;

function checkedValue(placeholder: string, field: string, evaluate: Evaluate): unknown {
	if (snippetsIn(placeholder).length) {
		throw new Problem(
			`'${field}' has a snippet inside an expression`,
			`n8n cannot read ${show(placeholder)}. Write the snippet as plain text, before or after the expression.`,
		);
	}
	const { value, hole } = judged(placeholder, evaluate(placeholder), evaluate);
	if (!hole) {
		if (!isBlank(value)) parseCell(value, field);
		checkLetters(textOf(value), field);
		return typeof value === 'string' ? withoutTextFormula(value) : value;
	}
	const code = shorten(trim(placeholder.replace(/^\{\{|\}\}$/g, '')), 100);
	const cure = isBlank(value)
		? `Check the column's name, and that this row has it filled in. If it may be left blank, write {{ ${code} ?? '' }}.`
		: 'Check the names of its columns, and that this row has text in them.';
	throw new MissingValue(
		`'${field}' has no value for one of its expressions`,
		`{{ ${code} }} gave ${hole}, so the email would have a hole in it. ${cure}`,
	);
}

/**
 * The text of a field that is mailed. Each of n8n's `{{ }}` is evaluated on its own, once, and
 * Woodpecker's snippets are passed on. The editor turns any pasted {{ }} into an expression.
 */
export function fillTemplate(stored: string, field: string, evaluate: Evaluate): unknown {
	if (!isExpression(stored)) {
		if (!N8N_VARIABLE.test(stored)) return stored;
		throw new Problem(
			`'${field}' holds an n8n expression, but is set to Fixed`,
			'It would be sent as it is written. Switch the field to Expression.',
		);
	}
	const parts = splitTemplate(stored);
	if (isLone(parts)) return checkedValue(parts[1], field, evaluate);
	return parts
		.map((part, index) => {
			if (isPlaceholder(part, index)) return String(checkedValue(part, field, evaluate));
			// As n8n does, in the text before an expression.
			return index < parts.length - 1 ? part.replaceAll('\\\\', '\\') : part;
		})
		.join('');
}

export type TextFormat = 'text' | 'html';

export const parseTextFormat = oneOf<TextFormat>(['text', 'html']);

export function toHtml(text: string, format: TextFormat): string {
	if (format === 'html') return text;
	return escapeHtml(text)
		.replace(/\{\{[^{}]*\}\}| (?= )/g, (found) => (found === ' ' ? '&nbsp;' : found))
		.replace(/\r\n|\r|\n/g, '<br>');
}
