import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { parseMailedText, refuseLinkedRecord } from '../../../input/values/cell';
import { isNothing } from '../../../input/values/exported';
import { splitList } from '../../../input/values/list';

/** Mailchimp writes its tags as "warm","eu". */
function withoutQuotes(text: string): string {
	return text.replace(/^["“„]|["”“]$/g, '').replace(/^'(.*)'$/, '$1');
}

/** Woodpecker's form, "#warm #eu", from that or from a list with or without the signs. */
export function parseTags(value: unknown, field: string): string {
	refuseLinkedRecord(value, field);
	const tags = splitList(value, field)
		.filter((entry) => !isNothing(entry))
		.flatMap((entry) => withoutQuotes(parseMailedText(entry, field)).split(/\s(?=#)/))
		.map((tag) => tag.trim().replace(/^#/, ''))
		.filter(Boolean);
	const unclear = tags.find((tag) => /[\s#]/.test(tag));
	if (unclear === undefined) return [...new Set(tags)].map((tag) => `#${tag}`).join(' ');
	throw new Problem(
		`'${field}' holds a tag with a space or # inside`,
		`${show(unclear)} could be one tag or several. Separate tags with commas, and join the words of one tag with _.`,
	);
}
