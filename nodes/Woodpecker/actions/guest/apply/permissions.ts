import { putGuestPermissions, usersPath, type User } from '../../../api/guests';
import { raise, toProblem, type Problem } from '../../../base/problem';
import { Directory, isGuest, unknownGuestId } from '../../../lookup/directory';
import type { Roster } from '../../../lookup/roster';
import { sendRows } from '../../../runner/batches';
import { WITHDRAWN, type Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { ApiProblem, isInDoubt } from '../../../transport/apiProblem';
import { UPDATED } from '../record/writes';
import { permissionsKey } from '../shared/permissions';
import { guestKey, type GuestChange } from '../shared/requestedChange';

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
