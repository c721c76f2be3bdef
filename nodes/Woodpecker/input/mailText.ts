import { Problem } from '../base/problem';
import { escapeHtml } from '../base/text';
import { oneOf } from './scalars';
import { snippetsIn, splitTemplate } from './templates';

const N8N_VARIABLE = /\{\{\s*\$/;

export const SNIPPET_IN_EXPRESSION = "{{ '{' + '{FIRST_NAME}' + '}' }}";

/**
 * The text of a stored parameter that must not be evaluated, or undefined for one that may be. The
 * editor turns pasted text with {{ }} into an expression, even if all of them are Woodpecker's.
 */
export function literalText(stored: unknown, field: string): string | undefined {
	if (typeof stored !== 'string') return undefined;
	if (!stored.startsWith('=')) {
		if (!N8N_VARIABLE.test(stored)) return stored;
		throw new Problem(
			`'${field}' holds an n8n expression, but is set to Fixed`,
			'It would be sent as it is written. Switch the field to Expression.',
		);
	}
	if (!snippetsIn(stored).length) return undefined;
	if (splitTemplate(stored).length === 1) return stored.slice(1);
	throw new Problem(
		`n8n would swallow a Woodpecker snippet in '${field}'`,
		`Beside n8n's own expressions, write {{FIRST_NAME}} as ${SNIPPET_IN_EXPRESSION}.`,
	);
}

export function hasSnippet(text: string): boolean {
	return /\{\{\s*[A-Z][A-Z\d_]+\s*(?:\}\}|[|=])/.test(text);
}

export type TextFormat = 'text' | 'html';

export const parseTextFormat = oneOf<TextFormat>(['text', 'html']);

export function toHtml(text: string, format: TextFormat): string {
	if (format === 'html') return text;
	return escapeHtml(text)
		.replace(/\{\{[^{}]*\}\}| (?= )/g, (found) => (found === ' ' ? '&nbsp;' : found))
		.replace(/\r\n|\r|\n/g, '<br>');
}
