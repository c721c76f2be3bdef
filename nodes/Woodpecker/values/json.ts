import { Problem, raise, toProblem } from '../base/problem';
import { trim } from '../base/text';
import { checkEncoding } from './cell';

const MOST_BYTES = 10 * 1024 * 1024;
const MOST_LEVELS = 100;

export function nestedTooDeeply(what: string): Problem {
	return new Problem(
		`${what} is nested too deeply`,
		`It has lists or objects inside each other more than ${MOST_LEVELS} levels deep. Check what the earlier node puts out.`,
	);
}

function isDeeperThan(levels: number, value: unknown): boolean {
	if (typeof value !== 'object' || !value) return false;
	return !levels || Object.values(value).some((inner) => isDeeperThan(levels - 1, inner));
}

/** JSON as text, or as the value that an expression gives. */
export function parseJson(value: unknown, field: string): unknown {
	const parsed = typeof value === 'string' ? parseJsonText(value, field) : value;
	return isDeeperThan(MOST_LEVELS, parsed) ? raise(nestedTooDeeply(`'${field}'`)) : parsed;
}

export function checkTextSize(text: string, field: string): void {
	if (text.length <= MOST_BYTES && Buffer.byteLength(text) <= MOST_BYTES) return;
	throw new Problem(
		`'${field}' is larger than 10 MB`,
		'Split it over several items, for example with the Split Out node.',
	);
}

/** AI models and chat tools wrap JSON in a Markdown code block. */
function withoutCodeFence(text: string): string {
	const isFenced = text.startsWith('```') && text.endsWith('```');
	return isFenced ? trim(text.slice(3, -3).replace(/^json/i, '')) : text;
}

/** Web pages indent with no-break spaces, which JSON allows only inside its strings. */
function withPlainSpaces(text: string): string {
	if (!text.includes('\u00a0')) return text;
	let inString = false;
	return text.replace(/\\.|"|\u00a0/g, (token) => {
		if (token === '"') inString = !inString;
		return token === '\u00a0' && !inString ? ' ' : token;
	});
}

function malformed(text: string, field: string, error: unknown): Problem {
	const cure = /[\u2018\u2019\u201c\u201d]/.test(text)
		? 'It holds curly quotes, as word processors type them. Replace them with straight double quotes.'
		: 'Check for single quotes, a comment, a comma before a closing bracket, or an expression that gave nothing. To pass a list from an earlier node, make the whole field one expression.';
	return new Problem(`'${field}' is not valid JSON`, `${toProblem(error).message}. ${cure}`);
}

function parseJsonText(text: string, field: string): unknown {
	checkTextSize(text, field);
	try {
		return JSON.parse(withPlainSpaces(withoutCodeFence(trim(text))));
	} catch (error) {
		checkEncoding(text, field);
		throw malformed(text, field, error);
	}
}
