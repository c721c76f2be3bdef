import { Problem } from '../../base/problem';
import { listed, plural } from '../../base/show';
import type { RowRecord } from '../../runner/row';
import type { Run } from '../../runner/run';
import { guestKey, lacking, type Update } from './plan';

const MOST_NAMED = 5;

function isRevocation({ before, permissions, isTrusted }: Update): boolean {
	return isTrusted || !before
		? !permissions.length
		: lacking(before.guest_permissions, permissions).length > 0;
}

/** Words the guests who would lose a permission, if they are more than `limit`. */
function excess(updates: Update[], limit: number): string | undefined {
	const losers = new Map(updates.filter(isRevocation).map((update) => [guestKey(update), update]));
	if (losers.size <= limit) return undefined;
	const names = [...losers.values()].map(
		({ before, id, company }) => `${before?.email ?? `guest ${id}`} at ${company.label}`,
	);
	return `${plural(losers.size, 'guest')} would lose a permission, and 'Max Revocations' is ${limit}: ${listed(names, MOST_NAMED)}.`;
}

/**
 * Holds the whole plan against the limit. A retry plans from what the first try read, so what that
 * revoked still counts.
 */
export function isWithinLimit(run: Run, updates: Update[]): boolean {
	run.beginWriting();
	const limit = updates.reduce(
		(least, { options }) => Math.min(least, options.maxRevocations),
		Infinity,
	);
	const real = excess(
		updates.filter(({ options }) => !options.dryRun),
		limit,
	);
	if (!real) {
		const imagined = excess(updates, limit);
		if (imagined) run.hint(`A real run would be refused. ${imagined}`, 'warning');
		return true;
	}
	const hasWritten = ({ results }: RowRecord): boolean =>
		[...results.values()].some(({ status }) => status !== 'failed');
	const outcome = run.records.some(hasWritten)
		? 'Nothing more was sent after the earlier try.'
		: 'Nothing was changed.';
	const problem = new Problem(
		'Too many guests would lose access',
		`${real} ${outcome} Check that the list is complete and its columns are filled in. If it is right, raise the limit for this run.`,
	);
	if (run.stopsOnError) throw problem;
	for (const record of run.records) {
		const isSettled =
			record.failure || record.output?.length === 0 || (record.output && hasWritten(record));
		if (!isSettled) run.fail(record, problem);
	}
	return false;
}
