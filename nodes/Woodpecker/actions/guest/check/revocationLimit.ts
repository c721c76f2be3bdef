import { Problem } from '../../../base/problem';
import { listed, plural } from '../../../base/show';
import { guestKey, type GuestWish, type Wish } from '../plan/outcome';
import { lacking } from '../read/permissions';

const MOST_NAMED = 5;

/** What Sync adds to the limit that the rows' own options set. */
export interface Limits {
	maxRevocations?: number;
}

export function isRevocation({ before, permissions, isTrusted }: Wish): boolean {
	return isTrusted || !before
		? !permissions.length
		: lacking(before.guest_permissions, permissions).length > 0;
}

/** Words the guests who would lose a permission, if they are too many. */
export function excessOf(
	updates: GuestWish[],
	{ maxRevocations = Infinity }: Limits,
): string | undefined {
	const limit = updates.reduce(
		(least, { options }) => Math.min(least, options.maxRevocations),
		maxRevocations,
	);
	const losers = new Map(updates.filter(isRevocation).map((wish) => [guestKey(wish), wish]));
	if (losers.size <= limit) return undefined;
	const names = [...losers.values()].map(
		({ before, id, company }) => `${before?.email ?? `guest ${id}`} at ${company.label}`,
	);
	return `${plural(losers.size, 'guest')} would lose a permission, and 'Max Revocations' is ${limit}: ${listed(names, MOST_NAMED)}.`;
}

export function tooManyRevocations(excess: string, hasWritten: boolean): Problem {
	const outcome = hasWritten
		? 'Nothing more was sent after the earlier try.'
		: 'Nothing was changed.';
	return new Problem(
		'Too many guests would lose access',
		`${excess} ${outcome} Check that the list is complete and its columns are filled in. If it is right, raise the limit for this run.`,
	);
}
