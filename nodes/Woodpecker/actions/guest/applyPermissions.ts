import type { IDataObject } from 'n8n-workflow';

import { putGuestPermissions, type User } from '../../api/guests';
import { once } from '../../base/once';
import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { permissionsKey } from '../../input/permissions';
import { Directory, isGuest, unknownGuestId, type NamedCompany } from '../../lookup/directory';
import { sendInBatches } from '../../runner/batches';
import { readBack } from '../../runner/readBack';
import type { Change, Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { GuestOptions } from './readGuests';

export interface Update {
	company: NamedCompany;
	id: number;
	permissions: string[];
	options: GuestOptions;
	/** The guest as read before this execution wrote anything. */
	before?: User;
}

const UPDATED: Change = {
	one: 'guest',
	many: 'guests',
	done: 'updated',
};

export function guestKey({ company, id }: Update): string {
	return `${company.id}/${id}`;
}

/** `held` is what an earlier row of this execution left the guest with. */
export function updateResult(
	run: Run,
	update: Update,
	status: string,
	held?: string[],
): IDataObject {
	const { company, id, permissions, before, options } = update;
	const { readsFirst } = run.features;
	const previous = (readsFirst && held) || before?.guest_permissions || [];
	return {
		company_id: company.id,
		id,
		permissions,
		status,
		...(before && {
			email: before.email,
			name: before.name,
			previous_permissions: [...previous],
			...(readsFirst && { changed: permissionsKey(previous) !== permissionsKey(permissions) }),
		}),
		...(options.verify && !options.dryRun && { verified: true }),
	};
}

/** Words the results of rows in input order, each starting from where the one before it ended. */
function inSequence(run: Run, status: string): (update: Update) => IDataObject {
	const held = new Map<string, string[]>();
	return (update) => {
		const result = updateResult(run, update, status, held.get(guestKey(update)));
		held.set(guestKey(update), update.permissions);
		return result;
	};
}

/** Between items, the later value wins. Inside one item there is no telling which was meant. */
export async function refuseContradictions<Value extends Update>(
	run: Run,
	rows: Array<Row<Value>>,
): Promise<Array<Row<Value>>> {
	const values = new Map<string, Set<string>>();
	const withSiblings = await run.map(rows, (update, { origin: { item } }) => {
		const given = once(values, `${item}/${guestKey(update)}`, () => new Set<string>());
		given.add(permissionsKey(update.permissions));
		return { update, given };
	});
	return await run.map(withSiblings, ({ update, given }) => {
		if (given.size === 1) return update;
		const [first, second] = given;
		throw new Problem(
			'One item gives the same guest different permissions',
			`Guest ${update.id} is given both "${first}" and "${second}". Keep one of them.`,
		);
	});
}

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

/** Writes, verifies and reports updates that have passed every check. */
export async function applyPermissions(run: Run, updates: Array<Row<Update>>): Promise<void> {
	const wouldUpdate = inSequence(run, 'would_update');
	const real = await run.finish(updates, (update) => update.options.dryRun && wouldUpdate(update));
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
	await run.finish(await verify(run, written), inSequence(run, 'updated'));
}
