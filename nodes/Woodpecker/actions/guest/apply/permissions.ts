import { putGuestPermissions, type User } from '../../../api/guests';
import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { Directory, isGuest, unknownGuestId } from '../../../lookup/directory';
import { sendRows } from '../../../runner/batches';
import { readBack } from '../../../runner/readBack';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { isWritten, UPDATED } from '../record/writes';
import { permissionsKey } from '../shared/permissions';
import { guestKey, type GuestChange } from '../shared/requestedChange';

function mismatch(
	user: User | undefined,
	{ company, id, permissions }: GuestChange,
): Problem | undefined {
	if (!user || !isGuest(user)) return unknownGuestId(company, id);
	const held = permissionsKey(user.guest_permissions);
	const written = permissionsKey(permissions);
	if (held === written) return undefined;
	return new Problem(
		'Woodpecker accepted the update, but does not show it',
		`Guest ${show(user.email)} of client ${company.label} holds "${held}" instead of "${written}". Check the guest in Woodpecker.`,
	);
}

/** Sends the updates and, where Verify is on, reads each company back once. */
export async function writePermissions(run: Run, updates: Array<Row<GuestChange>>): Promise<void> {
	await sendRows(run, updates, {
		purpose: UPDATED,
		place: (update) => ({
			target: String(update.company.id),
			key: guestKey(update),
			content: permissionsKey(update.permissions),
			capacity: update.options.guestsPerRequest,
		}),
		send: async (batch) => {
			await putGuestPermissions(run.client, batch[0].company.id, batch);
			return () => true;
		},
		diagnose: async ({ company: { id: companyId } }) => {
			const users = await run.directory.users(companyId);
			return ({ company, id }) =>
				isGuest(users.withId(id)) ? undefined : unknownGuestId(company, id);
		},
	});
	if (!updates.some(({ value }) => value.options.verify)) return;
	const written = updates.filter(({ record }) => isWritten(record));
	const afterWriting = new Directory(run.client);
	await readBack(run, written, {
		change: UPDATED,
		isWanted: ({ options }) => options.verify,
		place: (update) => ({
			target: String(update.company.id),
			key: guestKey(update),
			capacity: Infinity,
		}),
		read: async ([{ company }]) => {
			const users = await afterWriting.users(company.id);
			return (update) => mismatch(users.withId(update.id), update);
		},
	});
}
