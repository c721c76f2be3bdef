import { MissingValue, Problem } from '../../base/problem';
import { show } from '../../base/show';
import { escapeHtml, shorten, trim } from '../../base/text';
import { fieldOf, isBlank, isDate, textOf } from '../../base/values';
import { parseCell } from '../values/cell';
import { checkLetters } from '../values/garbled';
import { oneOf } from '../values/scalars';
import { isExpression, isLone, isPlaceholder, snippetsIn, splitTemplate } from './templates';

const N8N_VARIABLE = /\{\{\s*\$/;
// What dragging a column gives, from the input or from an earlier node.
const DRAGGED_COLUMN =
	/^\{\{\s*\$(?:json|(?:\(["'][^()]*["']\)|input)\.(?:item|first\(\)|last\(\))\.json|node\[[^\]]+\]\.json)(?:\.[\p{L}\p{N}_$]+|\[(?:\d+|'[^']*'|"[^"]*")\])+\s*\}\}$/u;

/** How the `{{ }}` of one field are evaluated. */
export interface Filling {
	field: string;
	evaluate: (placeholder: string) => unknown;
	refusesEmptyColumn: boolean;
}

function isMoment(value: unknown): boolean {
	return (
		isDate(value) || (typeof fieldOf(value, 'toISO') === 'function' && !!fieldOf(value, 'isValid'))
	);
}

/** What is wrong with a value that n8n would write into the text without a word. */
function holeOf(value: unknown): string | undefined {
	if (value === undefined || value === null) return 'nothing';
	if (typeof value === 'number')
		return Number.isFinite(value) ? undefined : 'something that is not a number';
	if (typeof value === 'boolean' || isMoment(value)) return undefined;
	return typeof value === 'string' && !value.includes('[object Object]')
		? undefined
		: 'an object instead of text';
}

function checkedValue(
	placeholder: string,
	{ field, evaluate, refusesEmptyColumn }: Filling,
): unknown {
	if (snippetsIn(placeholder).length) {
		throw new Problem(
			`'${field}' has a snippet inside an expression`,
			`n8n cannot read ${show(placeholder)}. Write the snippet as plain text, before or after the expression.`,
		);
	}
	const value = evaluate(placeholder);
	const isEmpty = refusesEmptyColumn && isBlank(value) && DRAGGED_COLUMN.test(placeholder);
	const hole = [value].flat().map(holeOf).find(Boolean) ?? (isEmpty && 'an empty cell');
	if (!hole) {
		if (!isBlank(value)) parseCell(value, field);
		checkLetters(textOf(value), field);
		return value;
	}
	const code = shorten(trim(placeholder.replace(/^\{\{|\}\}$/g, '')), 100);
	const cure = isBlank(value)
		? `Check the column's name, and that this row has it filled in. If it may be left blank, write {{ ${code} ?? '' }}.`
		: 'Use a field that holds text.';
	throw new MissingValue(
		`'${field}' has no value for one of its expressions`,
		`{{ ${code} }} gave ${hole}, so the email would have a hole in it. ${cure}`,
	);
}

/**
 * The text of a field that is mailed. Each of n8n's `{{ }}` is evaluated on its own, once, and
 * Woodpecker's snippets are passed on. The editor turns any pasted {{ }} into an expression.
 */
export function fillTemplate(stored: string, filling: Filling): unknown {
	if (!isExpression(stored)) {
		if (!N8N_VARIABLE.test(stored)) return stored;
		throw new Problem(
			`'${filling.field}' holds an n8n expression, but is set to Fixed`,
			'It would be sent as it is written. Switch the field to Expression.',
		);
	}
	const parts = splitTemplate(stored);
	if (isLone(parts)) return checkedValue(parts[1], filling);
	return parts
		.map((part, index) => {
			if (isPlaceholder(part, index)) return String(checkedValue(part, filling));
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
