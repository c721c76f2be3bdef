// Woodpecker's `search` is "field=value,field=value", matched as a pattern, with no known way to
// escape anything. So it is sent a harmless part of each value, and the rows are filtered here.
import { Problem } from '../base/problem';
import { show } from '../base/show';
import { fold, trim } from '../base/text';
import { textOf } from '../base/values';
import { bareAddress, isAddress } from '../input/values/email';
import type { Identified } from '../transport/paging';

const NOT_PLAIN_TEXT = /[,=\\^$|?*+()[\]{}]/;

export interface SearchTerm {
	/** For the `search` parameter. It may find more than was asked for, never less. */
	wire: string;
	matches: (prospect: Identified) => boolean;
}

export function exactEmail(email: string): SearchTerm {
	const spellings = email.includes('=') ? [email.slice(email.indexOf('@'))] : [email];
	// Whether Woodpecker ignores case is undocumented. A repeated field means "or".
	const values = new Set([...spellings, ...spellings.map((text) => text.toLowerCase())]);
	return {
		wire: [...values].map((value) => `email=${value}`).join(','),
		matches: (prospect) => fold(textOf(prospect.email)) === fold(email),
	};
}

export function containing(field: string, typed: string): SearchTerm {
	const text = field === 'email' ? bareAddress(typed) : typed;
	if (field === 'email' && isAddress(text)) return exactEmail(text);
	const [longest] = text
		.split(NOT_PLAIN_TEXT)
		.map(trim)
		.sort((a, b) => b.length - a.length);
	if (!longest) {
		throw new Problem(
			'A filter holds only punctuation',
			`Woodpecker cannot search for ${show(text)}.`,
		);
	}
	return {
		wire: `${field}=${longest}`,
		matches: (prospect) => fold(textOf(prospect[field])).includes(fold(text)),
	};
}
