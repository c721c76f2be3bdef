import { putGuestPermissions, type User } from '../../api/guests';
import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { permissionsKey } from '../../input/permissions';
import { Directory, isGuest, unknownGuestId } from '../../lookup/directory';
import { sendInBatches } from '../../runner/batches';
import { readBack } from '../../runner/readBack';
import type { Change, Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { guestKey, inSequence, type Update } from './plan';
import { updateResult } from './results';

const UPDATED: Change = {
	one: 'guest',
	many: 'guests',
	done: 'updated',
};

function mismatch(
	user: User | undefined,
	{ company, id, permissions }: Update,
): Problem | undefined {
	if (!user || !isGuest(user)) return unknownGuestId(company, id);
	const [held, written] = [user.guest_permissions, permissions].map(permissionsKey);
	if (held === written) return undefined;
	return new Problem(
		'Woodpecker accepted the update, but does not show it',
		`Guest ${show(user.email)} of company ${company.label} holds "${held}" instead of "${written}". Check the guest in Woodpecker.`,
	);
}

/** Reads each company back once, and keeps the rows whose guest holds the last value written. */
async function verify(run: Run, written: Array<Row<Update>>): Promise<Array<Row<Update>>> {
	const afterWriting = new Directory(run.client);
	return await readBack(run, written, {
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

/** Reports the guests who are already right, and gives the rest. */
export async function dropUnchanged(
	run: Run,
	updates: Array<Row<Update>>,
): Promise<Array<Row<Update>>> {
	return await run.finish(
		await inSequence(run, updates),
		(update) => !update.isNeeded && updateResult(run, update, 'unchanged'),
	);
}

/** The last step of a plan: writes, verifies and reports. A dry run only reports. */
export async function applyPermissions(run: Run, updates: Array<Row<Update>>): Promise<void> {
	const real = await run.finish(await inSequence(run, updates), (update, { about }) => {
		about.company = update.company.name ?? about.company;
		about.email = update.before?.email ?? about.email;
		return update.options.dryRun && updateResult(run, update, 'would_update');
	});
	const written = await sendInBatches(run, real, {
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
	const applied = await inSequence(run, await verify(run, written));
	await run.finish(applied, (update) => updateResult(run, update, 'updated'));
}
