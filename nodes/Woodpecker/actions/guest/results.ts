// The output items of the guest operations that write.
import type { IDataObject } from 'n8n-workflow';

import { defined } from '../../base/values';
import { permissionsKey } from '../../input/permissions';
import type { NamedCompany } from '../../lookup/directory';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { GuestOptions } from './options';
import { lacking, type SequencedUpdate, type Update } from './plan';

/** Someone who is not, or not yet, a guest. */
export type Stranger = {
	company: NamedCompany;
	email: string;
	name?: string;
	permissions: string[];
	options: GuestOptions;
};

const NO_CHANGE = 'No change';
const INVITATION_CHANGES: Record<string, string> = {
	invited: 'Invited',
	would_invite: 'Would be invited',
	not_invited: 'Not a guest yet',
};

export function permissionNames(permissions: string[]): string {
	return permissions.map((name) => name.charAt(0).toUpperCase() + name.slice(1)).join(' and ');
}

function changeOf({ held, before, permissions, options }: SequencedUpdate): string {
	const would = options.dryRun ? ' would be' : '';
	if (!held || !before) return `Set to ${permissionNames(permissions) || 'none'}`;
	const [granted, revoked] = [lacking(permissions, held), lacking(held, permissions)].map(
		permissionNames,
	);
	const changes = [
		granted && `${granted}${would} granted`,
		revoked && `${revoked}${would} revoked`,
	];
	return changes.filter(Boolean).join(', ') || NO_CHANGE;
}

/** What a person reads first in the editor's table. */
function heading(
	run: Run,
	{ company, options }: Pick<Update, 'company' | 'options'>,
	email: string | undefined,
	change: string,
): IDataObject {
	return run.features.describesChange || options.summary
		? defined({ company: company.name, email, change })
		: {};
}

export function updateResult(run: Run, update: SequencedUpdate, status: string): IDataObject {
	const { company, id, permissions, before, held = [], options, reason } = update;
	const { readsFirst } = run.features;
	return {
		...heading(run, update, before?.email, changeOf(update)),
		company_id: company.id,
		id,
		permissions,
		status,
		...(before && {
			email: before.email,
			name: before.name,
			previous_permissions: [...(readsFirst ? held : before.guest_permissions)],
			...(readsFirst && { changed: permissionsKey(held) !== permissionsKey(permissions) }),
		}),
		...(options.verify && !options.dryRun && { verified: true }),
		...(reason && { reason }),
	};
}

/** Has no `id` and no `permissions`: an invitation is not a user, and holds nothing yet. */
export function invitationResult(run: Run, person: Stranger, status: string): IDataObject {
	const { company, email, name, permissions } = person;
	return {
		...heading(run, person, email, INVITATION_CHANGES[status]),
		company_id: company.id,
		email,
		...(name && { name }),
		requested_permissions: permissions,
		status,
	};
}

type Person = Pick<Update, 'company' | 'options' | 'before'> & { id?: number; email?: string };

/** Has no `permissions`, so that a later node cannot take it for a revocation. */
export function skippedResult(run: Run, person: Person, reason: string): IDataObject {
	const { company, before, id = before?.id, email = before?.email } = person;
	return {
		...heading(run, person, email, NO_CHANGE),
		...defined({ company_id: company.id, id, email, status: 'skipped', reason }),
	};
}

/** Reports the people whose empty permissions mean that they are left alone, and gives the others. */
export async function dropSkipped<Value extends Person & { isSkipped: boolean }>(
	run: Run,
	rows: Array<Row<Value>>,
): Promise<Array<Row<Value>>> {
	return await run.finish(
		rows,
		(person) => person.isSkipped && skippedResult(run, person, 'The permissions are empty.'),
	);
}
