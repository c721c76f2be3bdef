// Pasting from web pages and sheets brings zero-width characters that String.trim leaves in.
const BLANK_CHARACTER = /[\s\u200b-\u200f\u2060]/;

export function trim(text: string): string {
	let start = 0;
	let end = text.length;
	while (start < end && BLANK_CHARACTER.test(text[start])) start++;
	while (end > start && BLANK_CHARACTER.test(text[end - 1])) end--;
	return text.slice(start, end);
}

// Most of a large list, which needs no more than lower case.
const PLAIN = /^[!-~]*$/;

/** The form in which names and emails are compared. */
export function fold(text: string): string {
	if (PLAIN.test(text)) return text.toLowerCase();
	return trim(text).replaceAll('\u00a0', ' ').normalize('NFC').toLowerCase();
}

export function singleSpaced(text: string): string {
	return text.replace(/\s+/g, ' ');
}

export function isSameName(one: string, other: string): boolean {
	return singleSpaced(fold(one)) === singleSpaced(fold(other));
}

export function shorten(text: string, length: number): string {
	return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function escapeHtml(text: string): string {
	return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function plural(count: number, one: string, many = `${one}s`): string {
	return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** The first `most`, and how many are left out. */
export function listed(names: string[], most: number, count = names.length): string {
	const more = count - most;
	return (
		names.slice(0, most).join(', ') + (more > 0 ? ` and ${more.toLocaleString('en-US')} more` : '')
	);
}

/** Joins those that there are. */
export function sentences(...parts: Array<string | number | false | undefined>): string {
	return parts.filter(Boolean).join(' ');
}
