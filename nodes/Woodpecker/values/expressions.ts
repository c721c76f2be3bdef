// What a stored expression is made of, and when it can be read without the engine.
import type { IDataObject } from 'n8n-workflow';
import { isRecord } from '../base/values';

// Inside text, n8n writes a missing value as nothing. So "permissions": [{{ $json.typo }}] arrives
// as a well-formed empty list, and only the stored template shows that it was not meant.

// Woodpecker's {{FIRST_NAME}}, {{FIRST_NAME | "friend"}} and {{CLICK=https://...}}. As an n8n
// expression, each is an unknown variable.
const SNIPPET =
	/\{\{\s*(?!(?:true|false|null|undefined|NaN|new|typeof)\b)([A-Za-z]\w*(?:[ -]\w+)*)\s*(?:\}\}|\|(?!\|)|=(?![=>]))/;
// As in n8n, a backslash before the braces makes them plain text.
const PLACEHOLDER = new RegExp(
	`((?<!(?<!\\\\)\\\\)(?!${SNIPPET.source.replace('([', '(?:[')})\\{\\{.*?(?:(?<!\\\\)\\}\\}|$))`,
	's',
);

export function isExpression(stored: unknown): stored is `=${string}` {
	return typeof stored === 'string' && stored.startsWith('=');
}

/** An expression's text and n8n's `{{ }}` by turns, text first. Snippets count as text. */
export function splitTemplate(stored: string): string[] {
	return stored.slice(1).split(PLACEHOLDER);
}

export function isPlaceholder(_part: string, index: number): boolean {
	return index % 2 === 1;
}

/** A lone `{{ }}` keeps its value's own type. */
export function isLone(parts: string[]): boolean {
	return parts.length === 3 && !parts[0] && !parts[2];
}

/** The `{{ }}` parts that a parameter builds text from. */
export function placeholdersIn(stored: unknown): string[] {
	const parts = isExpression(stored) ? splitTemplate(stored) : [];
	return isLone(parts) ? [] : parts.filter(isPlaceholder);
}

/** A JSON template, in which the `{{ }}` that stand for the value of a key that `isWanted` are replaced. */
export function replacePlaceholdersOfKey(
	stored: unknown,
	isWanted: (key: string) => boolean,
	replace: (placeholder: string) => string,
): string {
	let key: string | undefined;
	const parts = (isExpression(stored) ? splitTemplate(stored) : []).map((part, index) => {
		if (isPlaceholder(part, index))
			return key !== undefined && isWanted(key) ? replace(part) : part;
		if (!/^[[\s",]*$/.test(part)) key = /"([^"{}]*)"\s*:[[\s",]*$/.exec(part)?.[1];
		return part;
	});
	return parts.join('');
}

/** The names of all that looks like one of Woodpecker's snippets. */
export function snippetsIn(text: string): string[] {
	return Array.from(text.matchAll(new RegExp(SNIPPET, 'g')), ([, name]) => name);
}

// Evaluating expressions is most of a large run (docs/maintainers/benchmark.md). Dragging a column onto a
// parameter gives the plainest kind, {{ $json.email }}, whose value is simply in the item.

export const NEEDS_ENGINE = Symbol('needs the expression engine');

const MAPPED_FIELD = /^=\{\{ *\$json([.[][^{}\n]+?) *\}\}$/;
const PATH_STEP = /\.([A-Za-z]\w*)|\['([^'\\]+)'\]|\["([^"\\]+)"\]|\[(0|[1-9]\d{0,8})\]/gy;

function isPlain(value: unknown): boolean {
	return ['string', 'number', 'boolean'].includes(typeof value);
}

function resolveExpression(expression: string, json: IDataObject): unknown {
	const path = MAPPED_FIELD.exec(expression)?.[1];
	if (!path) return NEEDS_ENGINE;
	let [value, followed]: [unknown, number] = [json, 0];
	for (const [step, dotted, single, double, index] of path.matchAll(PATH_STEP)) {
		const key = dotted ?? single ?? double ?? index;
		const canHold = index ? Array.isArray(value) : isRecord(value);
		if (!canHold || !Object.hasOwn(value as object, key)) return NEEDS_ENGINE;
		value = (value as IDataObject)[key];
		followed += step.length;
	}
	const isData = Array.isArray(value) ? value.every(isPlain) : isPlain(value);
	return followed === path.length && isData ? value : NEEDS_ENGINE;
}

/** A parameter's value, if it holds only fixed values and mapped fields that the item has. */
export function resolveMappedFields(stored: unknown, json: IDataObject): unknown {
	if (typeof stored === 'string' && stored.startsWith('=')) return resolveExpression(stored, json);
	if (!isRecord(stored) && !Array.isArray(stored)) return stored;
	const values = Object.values(stored).map((value) => resolveMappedFields(value, json));
	if (values.includes(NEEDS_ENGINE)) return NEEDS_ENGINE;
	return Array.isArray(stored)
		? values
		: Object.fromEntries(Object.keys(stored).map((key, index) => [key, values[index]]));
}

// An expression such as {{ $('Run').all() }} gives every item the same whole list, so it is evaluated once.

const NAME = String.raw`'((?:[^'\\])*)'|"((?:[^"\\])*)"`;
const WHOLE_LIST = new RegExp(
	String.raw`\$(?:\((?:${NAME})\)|input)\s*\.(?:all|first|last)\(\s*\d*\s*\)|\$items\(`,
	'g',
);
const OWN_ITEM = new RegExp(String.raw`\$\((?:${NAME})\)\.item\b`, 'g');
const MAY_DIFFER = /\$(?!\{)|[rR]andom|[uU]uid|shuffle|\bDate/;

/** `hasOneItem` says of a node that all items lead back to the same one of its own. */
export function isSameForAllItems(
	expression: string,
	hasOneItem: (node: string) => boolean = () => false,
): boolean {
	const rest = expression
		.replace(WHOLE_LIST, '')
		.replace(OWN_ITEM, (whole, single?: string, double?: string) =>
			hasOneItem(single ?? double ?? '') ? '' : whole,
		);
	return rest !== expression && !MAY_DIFFER.test(rest);
}
