import { Problem } from '../base/problem';
import { show } from '../base/show';
import { parseText } from './cell';
import { isDomain } from './email';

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
