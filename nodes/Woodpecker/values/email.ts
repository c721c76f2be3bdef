import { Problem } from '../base/problem';
import { fold, trim } from '../base/text';
import { show, textOf } from '../base/values';
import { checkLetters, parseText } from './cell';

const LONGEST_ADDRESS = 254;
const LONGEST_WITH_NAME = 1000;
const ASCII = /^[ -~]*$/;
const LOCAL_PART = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~-]+$/u;
const DOMAIN_LABEL = /^(?!-)[\p{L}\p{M}\p{N}-]+(?<!-)$/u;
// A name holds no address of its own, unless it is in quotes or the very same one.
const WITH_DISPLAY_NAME = /^(?:"(?:[^"\\]|\\.)*"\s*|[^<>@]*)<([^<>]*)>$|^'?([^<>\s']+)'?\s*<\2>$/;

export function isDomain(text: string, leastLabels = 2): boolean {
	if (text.length > LONGEST_ADDRESS) return false;
	const labels = text.split('.');
	return labels.length >= leastLabels && labels.every((label) => DOMAIN_LABEL.test(label));
}

export function isAddress(text: string): boolean {
	if (text.length > LONGEST_ADDRESS) return false;
	const [local, domain = '', ...rest] = text.split('@');
	return (
		!rest.length && isDomain(domain) && local.split('.').every((part) => LOCAL_PART.test(part))
	);
}

/** The form in which addresses are compared: bücher.example is xn--bcher-kva.example. */
export function emailKey(address: string): string {
	const key = fold(address);
	if (ASCII.test(key)) return key;
	const domain = key.slice(key.lastIndexOf('@') + 1);
	const url = `http://${domain}`;
	// URL would cut other text short at a slash, or read it as a number.
	if (domain === key || ASCII.test(domain) || !isDomain(domain) || !URL.canParse(url)) return key;
	return key.slice(0, -domain.length) + new URL(url).hostname;
}

/** Without what mail programs put around an address: `Name <address>` or `mailto:address`. */
export function bareAddress(text: string): string {
	if (text.length > LONGEST_WITH_NAME) return text;
	const [, named, repeated] = WITH_DISPLAY_NAME.exec(text) ?? [];
	return trim(named ?? repeated ?? text).replace(/^mailto:/i, '');
}

export function parseEmail(value: unknown, field: string): string {
	const address = bareAddress(parseText(value, field));
	if (isAddress(address)) return address;
	throw new Problem(
		`'${field}' is not a valid email address`,
		`It is ${show(value)}. Give one whole address, such as name@example.com.`,
	);
}

/** An address that is going to be mailed. */
export function parseRecipient(value: unknown, field: string): string {
	const address = checkLetters(parseEmail(value, field), field);
	if (!/^email_not_unlocked@/i.test(address)) return address;
	throw new Problem(
		`'${field}' holds a placeholder instead of an address`,
		`${show(address)} is what Apollo exports for a locked address. Unlock it in Apollo and export again, or remove the row.`,
	);
}

function splitOutsideQuotes(text: string, separators: string): string[] {
	return text.match(new RegExp(`(?:"(?:[^"\\\\]|\\\\.){0,200}"|[^${separators}])+`, 'g')) ?? [];
}

/** A list as a mail program copies it. Outlook leaves a name such as Doe, Sam unquoted. */
export function splitAddresses(text: string): string[] {
	return splitOutsideQuotes(text, ';\t')
		.flatMap((part) =>
			WITH_DISPLAY_NAME.test(trim(part)) ? [part] : splitOutsideQuotes(part, ','),
		)
		.filter((part) => trim(part));
}

/** What a cell lists as addresses, each without a name around it. They are not checked. */
export function addressesInCell(cell: unknown): string[] {
	const text = textOf(cell);
	if (!text.includes('@')) return [];
	return splitAddresses(text.replaceAll('\n', ';')).map((part) => bareAddress(trim(part)));
}
