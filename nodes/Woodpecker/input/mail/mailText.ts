import { MissingValue, Problem } from '../../base/problem';
import { show } from '../../base/show';
import { escapeHtml, shorten, trim } from '../../base/text';
import { isBlank, textOf } from '../../base/values';
import { parseCell } from '../values/cell';
import { withoutTextFormula } from '../values/exported';
import { checkLetters } from '../values/garbled';
import { oneOf } from '../values/scalars';
import { judged, type Evaluate } from './holes';
import { isExpression, isLone, isPlaceholder, snippetsIn, splitTemplate } from './templates';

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
