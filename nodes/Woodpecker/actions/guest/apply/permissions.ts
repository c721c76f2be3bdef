import { putGuestPermissions, usersPath, type User } from '../../../api/guests';
import { Directory, isGuest, unknownGuestId } from '../../../lookup/directory';
import type { Roster } from '../../../lookup/roster';
import { sendRows } from '../../../runner/batches';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { UPDATED } from '../record/writes';
import { permissionsKey } from '../shared/permissions';
import { guestKey, type GuestChange } from '../shared/requestedChange';

/** Read anew, and not as the run first found them. */
export async function usersNow({ client }: Run, companyId: number): Promise<Roster<User>> {
	client.forgetReads(usersPath(companyId));
	return await new Directory(client).users(companyId);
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
		send: async (batch) => {
			await putGuestPermissions(run.client, batch[0].company.id, (attempt) =>
				run.sharing.writing(batch.map(guestKey), attempt(batch)),
			);
			return () => true;
		},
		diagnose: async ({ company: { id: companyId } }) => {
			const users = await run.directory.users(companyId);
			return ({ company, id }) =>
				isGuest(users.withId(id)) ? undefined : unknownGuestId(company, id);
		},
	});
}
