// How a header is told to be one of the vocabulary's.
import type { FieldHeaders, Vocabulary } from './vocabulary';

const LONGEST_HEADER = 100;
const GARBLED = '\ufffd';

/** Without case, spacing, punctuation or a byte-order mark, even one read as Latin-1. */
export function headerKey(header: string): string {
	return (
		header
			.replace(/^ï»¿/, '')
			.normalize('NFKC')
			.toLowerCase()
			// Two numbers stay two, so that "Snippet 1_1" is not snippet 11.
			.replace(/[^\p{L}\p{N}]+/gu, (gap: string, at: number, text: string) =>
				/\d/.test(text.charAt(at - 1)) && /\d/.test(text.charAt(at + gap.length)) ? ' ' : '',
			)
	);
}

/** Also without accents, whether they are dropped or written out as "ae" for "ä". */
export function plainKey(text: string): string {
	return headerKey(text.replace(/^ï»¿/, '').normalize('NFD').replace(/\p{M}/gu, ''))
		.replaceAll('ł', 'l')
		.replaceAll('ß', 'ss')
		.replace(/([aou])e(?!mail)/g, '$1');
}

export interface Match<Field> {
	field: Field;
	rank: number;
}

const indexes = [
	new WeakMap<FieldHeaders, Map<string, number>>(),
	new WeakMap<FieldHeaders, Map<string, number>>(),
];

function ranksByKey(headers: FieldHeaders, isExtended: boolean): Map<string, number> {
	const cache = indexes[Number(isExtended)];
	if (!cache.has(headers)) {
		const ranked = headers.always.map((header): [string, number] => [header, 0]);
		if (isExtended)
			headers.ranks.forEach((rank, n) => rank.forEach((header) => ranked.push([header, n])));
		cache.set(
			headers,
			new Map(ranked.map(([header, rank]) => [(isExtended ? plainKey : headerKey)(header), rank])),
		);
	}
	return cache.get(headers) as Map<string, number>;
}

/** A header that lost its accented letters to a legacy code page still has all the others. */
function garbledRank(header: string, ranks: Map<string, number>): number | undefined {
	const parts = header.split(GARBLED).map(plainKey);
	if (parts.length > 4 || parts.join('').length < 3) return undefined;
	const pattern = new RegExp(`^${parts.join('.{1,2}')}$`);
	return [...ranks].find(([key]) => pattern.test(key))?.[1];
}

/** `isExtended` is for version 1.2 and later. */
export function matchHeader<Field extends string>(
	header: string,
	vocabulary: Vocabulary<Field>,
	isExtended: boolean,
): Match<Field> | undefined {
	if (header.length > LONGEST_HEADER) return undefined;
	const key = isExtended ? plainKey(header) : headerKey(header);
	const isCount = /%|#(?!tag)/i.test(header);
	for (const field of Object.keys(vocabulary) as Field[]) {
		const headers = vocabulary[field];
		if (!headers || (isCount && headers.isCountable)) continue;
		const ranks = ranksByKey(headers, isExtended);
		const rank =
			ranks.get(key) ??
			(isExtended && header.includes(GARBLED) ? garbledRank(header, ranks) : undefined);
		if (rank !== undefined) return { field, rank };
	}
	return undefined;
}
