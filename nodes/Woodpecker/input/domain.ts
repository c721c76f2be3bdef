import { Problem } from '../problem';
import { isDomain } from './email';
import { parseText, show } from './text';

/** A domain in lower case, also from "@example.com" or a bare link to it. */
export function parseDomain(value: unknown, field: string, allowWildcard: boolean): string {
	const domain = parseText(value, field)
		.toLowerCase()
		.replace(/^(?:@|https?:\/\/)/, '')
		.replace(/\/$/, '');
	if (isDomain(allowWildcard ? domain.replaceAll('%', 'x') : domain)) return domain;
	throw new Problem(
		`'${field}' holds something that is not a domain`,
		`It is ${show(value)}. Give only the part after the @, such as example.com. The wildcard % works on the agency-wide list only.`,
	);
}
