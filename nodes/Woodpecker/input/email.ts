import { Problem } from '../base/problem';
import { show } from '../base/show';
import { trim } from '../base/text';
import { parseText } from './cell';

const LONGEST_ADDRESS = 254;
const LOCAL_PART = /^[\p{L}\p{M}\p{N}!#$%&'*+/=?^_`{|}~-]+$/u;
const DOMAIN_LABEL = /^(?!-)[\p{L}\p{M}\p{N}-]+(?<!-)$/u;
const WITH_DISPLAY_NAME = /^[^<>@]*<([^<>]*)>$/;

export function isDomain(text: string): boolean {
	if (text.length > LONGEST_ADDRESS) return false;
	const labels = text.split('.');
	return labels.length > 1 && labels.every((label) => DOMAIN_LABEL.test(label));
}

export function isAddress(text: string): boolean {
	if (text.length > LONGEST_ADDRESS) return false;
	const [local, domain = '', ...rest] = text.split('@');
	return (
		!rest.length && isDomain(domain) && local.split('.').every((part) => LOCAL_PART.test(part))
	);
}

/** One address, also as mail programs copy it: `Name <address>` or `mailto:address`. */
export function parseEmail(value: unknown, field: string): string {
	const text = parseText(value, field);
	const address = trim(WITH_DISPLAY_NAME.exec(text)?.[1] ?? text).replace(/^mailto:/i, '');
	if (isAddress(address)) return address;
	throw new Problem(
		`'${field}' is not a valid email address`,
		`It is ${show(value)}. Give one whole address, such as name@example.com.`,
	);
}
