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
