import { getOrCreate } from '../../../base/collections';
import { fold } from '../../../base/text';
import { distance } from '../../../values/closest';

const MOST_SLIPS = 2;
// Two texts that are within MOST_SLIPS of each other also start so.
const LONGEST_INDEXED = 24;

function partBeforeAt(email: string): string {
	return email.split('@')[0];
}

/** As it is compared, and without the tag in name+tag@. */
export function withoutTag(email: string): string {
	return fold(email).replace(/\+[^@]*/, '');
}

/** The text with up to `most` letters left out. Two texts that are that close share one of these. */
function shortenings(text: string, most: number, from = 0, found = new Set<string>()): Set<string> {
	found.add(text);
	for (let at = from; most && at < text.length; at++)
		shortenings(text.slice(0, at) + text.slice(at + 1), most - 1, at, found);
	return found;
}

function keysOf(email: string): Set<string> {
	return shortenings(partBeforeAt(fold(email)).slice(0, LONGEST_INDEXED), MOST_SLIPS);
}

/** Finds the email that another is a slip for, in a time that does not grow with their number. */
export class Slips {
	private readonly byName = new Map<string, string>();
	private readonly byKey = new Map<string, string[]>();

	constructor(emails: string[]) {
		for (const email of emails) {
			this.byName.set(partBeforeAt(withoutTag(email)), email);
			for (const key of keysOf(email)) getOrCreate(this.byKey, key, () => []).push(email);
		}
	}

	meantBy(typed: string): string | undefined {
		const isClose = (email: string): boolean =>
			distance(fold(typed), fold(email), MOST_SLIPS) <= MOST_SLIPS;
		let meant = this.byName.get(partBeforeAt(withoutTag(typed)));
		for (const key of keysOf(typed)) meant ??= this.byKey.get(key)?.find(isClose);
		return meant;
	}
}
