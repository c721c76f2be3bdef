// A grant of an earlier execution must not outlast this run's wish that a guest holds nothing.

import { groupBy } from '../../../base/maps';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { addGuestRow } from '../record/addedRow';
import type { Outcome, Planned } from '../shared/outcome';
import { guestKey, type GuestChange, type KnownGuest } from '../shared/requestedChange';
import { usersNow } from './permissions';

/** As the guest is now. If that cannot be read, the revocation is sent all the same. */
async function asUpdates(run: Run, changes: KnownGuest[]): Promise<Map<KnownGuest, Outcome>> {
	const updates = new Map<KnownGuest, Outcome>();
	for (const [companyId, ofClient] of groupBy(changes, ({ company }) => company.id)) {
		const users = await usersNow(run, companyId).catch(() => undefined);
		for (const change of ofClient)
			updates.set(change, {
				kind: 'update',
				change: { ...change, guest: users?.withId(change.id) ?? change.guest },
			});
	}
	return updates;
}

/**
 * Holds back the grants that are still waiting. A guest who seemed to hold nothing, but for whom one
 * was sent meanwhile, gets a revocation, and a row if they are among `withoutRows`.
 */
export async function overruleGrants(
	run: Run,
	planned: Planned,
	withoutRows: KnownGuest[] = [],
): Promise<Planned> {
	const { sharing } = run;
	if (!sharing.followsOthers) return planned;

	const last = new Map<string, GuestChange>();
	for (const { value } of planned) {
		const isAboutGuest = value.kind === 'update' || value.kind === 'unchanged';
		if (isAboutGuest && !value.change.options.dryRun)
			last.set(guestKey(value.change), value.change);
	}
	const rowless = withoutRows.filter(({ options }) => !options.dryRun);
	const revoked = new Set(
		[...last.values(), ...rowless].filter(({ permissions }) => !permissions.length).map(guestKey),
	);
	await sharing.overrule(revoked);

	const isGranted = (change: KnownGuest): boolean =>
		revoked.has(guestKey(change)) && sharing.wasSentByEarlier(guestKey(change));
	const added = rowless.filter(isGranted).map((change): Row<Outcome> => {
		return { record: addGuestRow(run, change, true).record, value: { kind: 'unchanged', change } };
	});
	const rows = [...planned, ...added];
	const outdated = rows.flatMap(({ value }) =>
		value.kind === 'unchanged' && !value.change.options.dryRun && isGranted(value.change)
			? [value.change]
			: [],
	);
	const updates = await asUpdates(run, outdated);
	return rows.map((row) => {
		const update = row.value.kind === 'unchanged' && updates.get(row.value.change);
		return update ? { record: row.record, value: update } : row;
	});
}
