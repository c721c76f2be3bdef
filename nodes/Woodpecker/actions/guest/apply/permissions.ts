// Sends permissions, in the order in which overlapping executions have decided them.
import { Directory, isGuest, unknownGuestId } from '../../../api/directory';
import { putGuestPermissions, usersPath, type User } from '../../../api/guests';
import type { Roster } from '../../../api/roster';
import { groupBy } from '../../../base/collections';
import { raise, toProblem, type Problem } from '../../../base/problem';
import { sendRows } from '../../../runner/batches';
import { WITHDRAWN, type Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { ApiProblem, isInDoubt } from '../../../transport/apiProblem';
import { UPDATED } from '../record/writes';
import { holdsPermission, permissionsKey } from '../shared/permissions';
import {
	guestKey,
	type GuestChange,
	type KnownGuest,
	type Outcome,
	type Planned,
} from '../shared/requestedChange';

export const OVERRULED = "A run that began after this one takes this guest's permissions away.";

/** Read anew, and not as the run first found them. */
export async function usersNow({ client }: Run, companyId: number): Promise<Roster<User>> {
	client.forgetReads(usersPath(companyId));
	return await new Directory(client).users(companyId);
}

/** A grant leaves its request if, by the time of an attempt, a later run has revoked that guest. */
async function sendBatch(
	{ client, sharing }: Run,
	batch: GuestChange[],
): Promise<(update: GuestChange) => true | typeof WITHDRAWN | Problem> {
	const everSent = new Set<GuestChange>();
	let sent = batch;
	let mayHaveLanded: boolean;
	try {
		const response = await putGuestPermissions(client, batch[0].company.id, async (attempt) => {
			sent = batch.filter(
				(update) => !update.permissions.length || !sharing.isOverruled(guestKey(update)),
			);
			for (const update of sent) everSent.add(update);
			return sent.length ? await sharing.writing(sent.map(guestKey), attempt(sent)) : undefined;
		});
		mayHaveLanded = !!response.followsLostAnswer;
	} catch (error) {
		if (sent.length) raise(toProblem(error));
		mayHaveLanded = isInDoubt(error);
	}

	const through = new Set(sent);
	return (update) => {
		if (through.has(update)) return true;
		if (!mayHaveLanded || !everSent.has(update)) return WITHDRAWN;
		return new ApiProblem('This grant may have been made, and was not tried again', OVERRULED, {
			inDoubt: true,
		});
	};
}

export async function sendPermissions(run: Run, updates: Array<Row<GuestChange>>): Promise<void> {
	await sendRows(run, updates, {
		purpose: UPDATED,
		place: (update) => ({
			target: String(update.company.id),
			key: guestKey(update),
			content: permissionsKey(update.permissions),
			capacity: update.options.guestsPerRequest,
		}),
		send: (batch) => sendBatch(run, batch),
		diagnose: async ({ company: { id: companyId } }) => {
			const users = await run.directory.users(companyId);
			return ({ company, id }) =>
				isGuest(users.withId(id)) ? undefined : unknownGuestId(company, id);
		},
	});
}

// A grant of an earlier execution must not outlast this run's row that gives the guest nothing.

/** As the guest is now. If that cannot be read, the revocation is sent all the same. */
async function asUpdates(run: Run, changes: KnownGuest[]): Promise<Map<unknown, Outcome>> {
	const updates = new Map<unknown, Outcome>();
	for (const [companyId, ofClient] of groupBy(changes, ({ company }) => company.id)) {
		const users = await usersNow(run, companyId).catch(() => undefined);
		for (const change of ofClient) {
			const guest = users?.withId(change.id) ?? change.guest;
			updates.set(change, { kind: 'update', change: { ...change, guest, isOutdated: !users } });
		}
	}
	return updates;
}

/**
 * Holds back the grants that are still waiting. A guest who seemed to hold nothing, but for whom one
 * was sent meanwhile, gets a revocation. Being absent from a list overrules nothing.
 */
export async function overruleGrants(run: Run, planned: Planned): Promise<Planned> {
	const { sharing } = run;
	if (!sharing.followsOthers || (await run.client.connect()).connection.isReadOnly) return planned;
	const changes = planned
		.flatMap(({ value: { kind, change } }): GuestChange[] =>
			kind === 'update' || kind === 'unchanged' ? [change] : [],
		)
		.filter(({ options, onlyIfNoRowFailed }) => !options.dryRun && !onlyIfNoRowFailed);
	const last = new Map(changes.map((change) => [guestKey(change), change]));
	const revoking = [...last.values()].filter(({ permissions }) => !permissions.length);
	await sharing.overrule(new Set(revoking.map(guestKey)));

	const outdated = revoking
		.filter((change) => change.kind === 'knownGuest')
		.filter(
			(change) => !holdsPermission(change.guest) && sharing.wasSentByEarlier(guestKey(change)),
		);
	const updates = await asUpdates(run, outdated);
	return planned.map(({ record, value }) => ({
		record,
		value: updates.get(value.change) ?? value,
	}));
}
