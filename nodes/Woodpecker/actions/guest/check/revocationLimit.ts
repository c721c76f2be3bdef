import { listed, plural } from '../../../base/show';
import { guestKey, type GuestWish, type Wish } from '../plan/outcome';
import { lacking } from '../read/permissions';
import type { Refusal } from './check';

const MOST_NAMED = 5;
// So that a small agency can still part with a guest or two.
const FREE_OF_PERCENT = 2;

/** What Sync adds to the limit that the rows' own options set. */
export interface Limits {
	maxRevocations?: number;
	/** Of `holders`, who are the guests with a permission at the clients in scope. */
	share?: { percent: number; holders: number };
	/** By `guestKey`, those whom earlier runs of the same execution have revoked. */
	revokedEarlier?: string[];
}

export function isRevocation({ before, permissions, isTrusted }: Wish): boolean {
	return isTrusted || !before
		? !permissions.length
		: lacking(before.guest_permissions, permissions).length > 0;
}

/** Refuses the updates if too many guests would lose a permission. */
export function checkRevocations(
	updates: GuestWish[],
	{ maxRevocations = Infinity, share, revokedEarlier = [] }: Limits,
): Refusal | undefined {
	const limit = updates.reduce(
		(least, { options }) => Math.min(least, options.maxRevocations),
		maxRevocations,
	);
	const losers = new Map(updates.filter(isRevocation).map((wish) => [guestKey(wish), wish]));
	if (!losers.size) return undefined;
	const stillRevoked = new Set(revokedEarlier);
	for (const wish of updates) stillRevoked.delete(guestKey(wish));
	const count = losers.size + stillRevoked.size;
	const holders = (share?.holders ?? 0) + revokedEarlier.length;
	const excess =
		(count > limit && `'Max Revocations' is ${limit}`) ||
		(share &&
			count > FREE_OF_PERCENT &&
			count * 100 > share.percent * holders &&
			`that is more than the ${share.percent}% that 'Max Revocation Percent' allows of the ${holders} who hold one`);
	if (!excess) return undefined;
	const names = Array.from(
		losers.values(),
		({ before, id, company }) => `${before?.email ?? `guest ${id}`} at ${company.label}`,
	);
	if (stillRevoked.size) names.push(`${stillRevoked.size} in earlier runs of this execution`);
	return {
		message: 'Too many guests would lose access',
		cause: `${plural(count, 'guest')} would lose a permission, and ${excess}: ${listed(names, MOST_NAMED)}.`,
		cure: 'Check that the list is complete and its columns are filled in. If it is right, raise the limit for this run.',
	};
}
