import { Problem } from '../base/problem';
import { show } from '../base/show';
import { isBlank } from '../base/values';
import { parseText } from './cell';
import { splitList } from './list';

/** Woodpecker's form, "#warm #eu", from that or from a list with or without the signs. */
export function parseTags(value: unknown, field: string): string {
	const tags = splitList(value, field)
		.filter((entry) => !isBlank(entry))
		.flatMap((entry) => parseText(entry, field).split(/\s(?=#)/))
		.map((tag) => tag.trim().replace(/^#/, ''))
		.filter(Boolean);
	const unclear = tags.find((tag) => /[\s#]/.test(tag));
	if (unclear === undefined) return [...new Set(tags)].map((tag) => `#${tag}`).join(' ');
	throw new Problem(
		`'${field}' holds a tag with a space or # inside`,
		`${show(unclear)} could be one tag or several. Separate tags with commas, and join the words of one tag with _.`,
	);
}
