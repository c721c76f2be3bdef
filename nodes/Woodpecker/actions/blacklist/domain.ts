import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { parseText } from '../../input/values/cell';
import { isDomain } from '../../input/values/email';

/** In lower case, also from "@example.com" or a bare link to it. */
export function bareDomain(text: string): string {
	return text
		.toLowerCase()
		.replace(/^(?:@|https?:\/\/)/, '')
		.replace(/\/$/, '');
}

/** A domain, or a pattern in which % stands for any text. A pattern needs no dot. */
export function parseDomain(value: unknown, field: string): string {
	const domain = bareDomain(parseText(value, field));
	if (isDomain(domain.replaceAll('%', 'x'), domain.includes('%') ? 1 : 2)) return domain;
	throw new Problem(
		`'${field}' holds something that is not a domain`,
		`It is ${show(value)}. Give only the part after the @, such as example.com, or a pattern such as %example%.`,
	);
}
