import type { IDataObject } from 'n8n-workflow';

import { putGuestPermissions, type User } from '../../api/agency';
import { permissionsKey } from '../../input/permissions';
import { Directory } from '../../lookup/directory';
import { once } from '../../once';
import { Problem, toProblem } from '../../problem';
import { sendInBatches } from '../../runner/batches';
import { SAFE_TO_RUN_AGAIN, type Change } from '../../runner/progress';
import type { Row, Run } from '../../runner/run';
import type { GuestOptions } from './readGuests';

export interface Update {
	companyId: number;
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
	ifRunAgain: SAFE_TO_RUN_AGAIN,
};

export function guestKey({ companyId, id }: Update): string {
	return `${companyId}/${id}`;
}

export function updateResult(update: Update, status: string): IDataObject {
	const { companyId, id, permissions, before, options } = update;
	return {
		company_id: companyId,
		id,
		permissions,
		status,
		...(before && {
			email: before.email,
			name: before.name,
			previous_permissions: [...before.guest_permissions],
		}),
		...(options.verify && !options.dryRun && { verified: true }),
	};
}

/** Between items, the later value wins. Inside one item there is no telling which was meant. */
export async function refuseContradictions<Value extends Update>(
	run: Run,
	rows: Array<Row<Value>>,
): Promise<Array<Row<Value>>> {
	const values = new Map<string, Set<string>>();
	const withSiblings = await run.map(rows, (update, { item }) => {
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

async function findMismatch(
	afterWriting: Directory,
	{ companyId, id, permissions }: Update,
): Promise<{ problem: Problem; isDisproved: boolean } | undefined> {
	let user: User | undefined;
	try {
		[user] = (await afterWriting.users(companyId)).matching({ id });
	} catch (error) {
		const { message, description } = toProblem(error);
		const problem = new Problem(
			'The update was sent, but could not be verified',
			`${message}. ${description}`,
		);
		return { problem, isDisproved: false };
	}
	const written = permissionsKey(permissions);
	const held = user?.roles.includes('guest') ? permissionsKey(user.guest_permissions) : undefined;
	if (held === written) return undefined;
	const problem = new Problem(
		'Woodpecker accepted the update, but does not show it',
		held === undefined
			? `Company ${companyId} lists no guest with the ID ${id}. Check the ID and the company.`
			: `Guest ${id} of company ${companyId} holds "${held}" instead of "${written}". Check the guest in Woodpecker.`,
	);
	return { problem, isDisproved: true };
}

/** Reads each company back once, and keeps the rows whose guest holds the last value written. */
async function verify(run: Run, written: Array<Row<Update>>): Promise<Array<Row<Update>>> {
	run.client.forgetReads();
	const afterWriting = new Directory(run.client);
	const lastWritten = new Map<string, Update>();
	await run.map(written, (update) => lastWritten.set(guestKey(update), update));
	// Two passes, so that an error that stops the execution counts no disproved guest as updated.
	const checked = await run.map(written, async (update) => {
		const last = lastWritten.get(guestKey(update)) ?? update;
		const mismatch = update.options.verify ? await findMismatch(afterWriting, last) : undefined;
		if (mismatch?.isDisproved) run.progress.of(UPDATED).delete(guestKey(update));
		return { update, mismatch };
	});
	return await run.map(checked, ({ update, mismatch }) => {
		if (mismatch) throw mismatch.problem;
		return update;
	});
}

/** Writes, verifies and reports updates that have passed every check. */
export async function applyPermissions(run: Run, updates: Array<Row<Update>>): Promise<void> {
	const real = await run.settle(
		updates,
		(update) => update.options.dryRun && updateResult(update, 'would_update'),
	);
	const written = await sendInBatches(run, real, {
		change: UPDATED,
		place: (update) => ({
			target: String(update.companyId),
			key: guestKey(update),
			content: permissionsKey(update.permissions),
			capacity: update.options.guestsPerRequest,
		}),
		send: async (batch) => {
			const guests = batch.map(({ id, permissions }) => ({ id, permissions }));
			await putGuestPermissions(run.client, batch[0].companyId, guests);
			return () => true;
		},
		diagnose: async ({ companyId }) => {
			const users = await run.directory.users(companyId);
			return ({ id }) => !users.matching({ id })[0]?.roles.includes('guest');
		},
	});
	await run.report(await verify(run, written), (update) => [updateResult(update, 'updated')]);
}
