// What a run would change, as plain data. Nothing here sends anything.
import type { User } from '../../api/guests';
import { once } from '../../base/once';
import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { fold } from '../../base/text';
import { permissionsKey } from '../../input/permissions';
import type { NamedCompany } from '../../lookup/directory';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { GuestOptions } from './options';

export interface Update {
	company: NamedCompany;
	id: number;
	permissions: string[];
	options: GuestOptions;
	/** The guest as read before this execution wrote anything. */
	before?: User;
	/** Whether a real run sends the ID without looking the guest up. */
	isTrusted?: boolean;
	/** Why a guest whom no row names is changed. */
	reason?: string;
}

/** `held` is what the guest holds after the earlier rows, if that is known. */
export type SequencedUpdate = Update & { held?: string[]; isNeeded: boolean };

export function guestKey({ company, id }: Pick<Update, 'company' | 'id'>): string {
	return `${company.id}/${id}`;
}

export function lacking(wanted: string[], held: string[]): string[] {
	return wanted.filter((permission) => !held.map(fold).includes(fold(permission)));
}

/** The rows of those who were found to be guests. */
export function guestsAmong(people: Array<Row<Omit<Update, 'id'>>>): Array<Row<Update>> {
	return people.flatMap(({ record, value }) =>
		value.before ? [{ record, value: { ...value, id: value.before.id } }] : [],
	);
}

/** Follows each guest through the rows. Rows in a dry run see the real ones, but not the reverse. */
export async function inSequence(
	run: Run,
	rows: Array<Row<Update>>,
): Promise<Array<Row<SequencedUpdate>>> {
	const [written, imagined] = [new Map<string, string[]>(), new Map<string, string[]>()];
	return await run.map(rows, (update) => {
		const { before, permissions, options } = update;
		const earlier = (options.dryRun ? imagined : written).get(guestKey(update));
		const held = earlier ?? before?.guest_permissions;
		// An earlier write may yet fail, so a row that follows one is sent even if it is the same.
		const isNeeded = !!earlier || !held || permissionsKey(held) !== permissionsKey(permissions);
		if (isNeeded) imagined.set(guestKey(update), permissions);
		if (isNeeded && !options.dryRun) written.set(guestKey(update), permissions);
		return { ...update, held, isNeeded };
	});
}

/** Between items, the later value wins. Inside one item or one list there is no telling which was meant. */
export async function refuseContradictions(
	run: Run,
	rows: Array<Row<Update>>,
	within: 'item' | 'list' = 'item',
): Promise<Array<Row<Update>>> {
	const values = new Map<string, Set<string>>();
	const withSiblings = await run.map(rows, (update, { origin }) => {
		const key = `${within === 'item' && origin.item}/${guestKey(update)}`;
		return {
			update,
			given: once(values, key, () => new Set<string>()).add(permissionsKey(update.permissions)),
		};
	});
	return await run.map(withSiblings, ({ update, given }) => {
		if (given.size === 1) return update;
		const [first, second] = given;
		throw new Problem(
			`One ${within} gives the same guest different permissions`,
			`Guest ${show(update.before?.email ?? update.id)} is given both "${first}" and "${second}". Keep one of them.`,
		);
	});
}
