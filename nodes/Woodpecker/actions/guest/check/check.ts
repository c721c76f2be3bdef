// Refuses a whole plan, above all one in which too many guests lose access.
import { Problem } from '../../../base/problem';
import { listed, plural, sentences } from '../../../base/text';
import {
	emailOf,
	guestKey,
	isRevocation,
	type GuestChange,
	type Outcome,
} from '../shared/requestedChange';

const MOST_NAMED = 5;
// So that a small agency can still part with a guest or two.
const FREE_OF_PERCENT = 2;

/** What an operation adds to the limit that the rows' own options set. */
export interface Limits {
	maxRevocations?: number;
	/** Of `holders`, who are the guests with a permission at the clients in scope. */
	share?: { percent: number; holders: number };
	/** Those who have got a permission from another run since `holders` were counted. */
	newHolders?: number;
	/** The revocations that were planned, and so do not count toward that share. */
	isPlanned?: (change: GuestChange) => boolean;
	/** By `guestKey`, those whom earlier runs of the same execution have revoked. */
	revokedEarlier?: string[];
}

interface Refusal {
	problem: Problem;
	/** The same for a summary, which lists the people itself. */
	brief?: Problem;
}

/** If most have reached their end date, nothing is missing from the list. */
function cureOf(losers: GuestChange[], count: number): string {
	const days = losers.flatMap(({ until }) => (until?.hasPassed ? until.text.slice(0, 10) : []));
	if (days.length < 2 || days.length * 2 <= count)
		return 'Check that the list is complete and its columns are filled in.';
	const dates = listed([...new Set(days)].sort(), MOST_NAMED);
	return `The access of ${days.length} of them has ended under Until, on ${dates}. Check that this is right.`;
}

/** Refuses the updates if too many guests would lose a permission. `sent` says what was sent so far. */
export function checkRevocations(
	updates: GuestChange[],
	{ maxRevocations = Infinity, share, newHolders = 0, isPlanned, revokedEarlier = [] }: Limits,
	sent?: string,
): Refusal | undefined {
	const limit = updates.reduce(
		(least, { options }) => Math.min(least, options.maxRevocations),
		maxRevocations,
	);
	const losers = new Map(updates.filter(isRevocation).map((update) => [guestKey(update), update]));
	if (!losers.size) return undefined;
	const stillRevoked = new Set(revokedEarlier);
	for (const update of updates) stillRevoked.delete(guestKey(update));
	const count = losers.size + stillRevoked.size;
	const holders = (share?.holders ?? 0) + newHolders + revokedEarlier.length;
	const planned = isPlanned ? [...losers.values()].filter(isPlanned).length : 0;
	const unplanned = count - planned;
	let excess: string;
	if (count > limit) excess = `the limit is ${limit}`;
	else if (share && unplanned > FREE_OF_PERCENT && unplanned * 100 > share.percent * holders)
		excess = `that is more than the ${share.percent}% that is allowed of the ${holders} who hold one`;
	else return undefined;
	const names = Array.from(
		losers.values(),
		(loser) => `${emailOf(loser) ?? `guest ${loser.id}`} at ${loser.company.label}`,
	);
	if (stillRevoked.size) names.push(`${stillRevoked.size} in earlier runs of this execution`);
	const tooMany = `${plural(count, 'guest')} would lose a permission, and ${excess}`;
	const problemWith = (cause: string): Problem =>
		new Problem(
			'Too many guests would lose access',
			sentences(cause, sent, cureOf([...losers.values()], count)),
			`If it is right, raise '${count > limit ? 'Max Revocations' : 'Max Revocation Percent'}' for this run.`,
		);
	return {
		problem: problemWith(`${tooMany}: ${listed(names, MOST_NAMED)}.`),
		brief: problemWith(`${tooMany}.`),
	};
}

export interface PlanCheck extends Partial<Refusal> {
	/** For a dry run that would be refused. */
	warning?: Problem;
}

/** What a plan is held against. */
export interface Conditions {
	limits?: Limits;
	/** One that was known before the plan. */
	refusal?: Problem;
}

/** `hasWritten` is for a retry, which plans from what the first try read, so that its revocations count. */
export function checkPlan(
	outcomes: Outcome[],
	{ limits = {}, refusal }: Conditions,
	hasWritten: boolean,
): PlanCheck {
	function refusalOf(some: Outcome[], sent?: string): Refusal | undefined {
		if (!some.length) return undefined;
		if (refusal) {
			const { message, sheetAdvice, nodeAdvice } = refusal;
			return { problem: new Problem(message, sentences(sheetAdvice, sent), nodeAdvice) };
		}
		const updates = some.flatMap((one) => (one.kind === 'update' ? one.change : []));
		return checkRevocations(updates, limits, sent);
	}
	const real = outcomes.filter(({ change }) => !change.options.dryRun);
	const sent = hasWritten ? 'Nothing more was sent after the earlier try.' : 'Nothing was changed.';
	const hasDryRows = real.length < outcomes.length;
	return (
		refusalOf(real, sent) ?? { warning: hasDryRows ? refusalOf(outcomes)?.problem : undefined }
	);
}
