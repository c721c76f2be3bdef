// The output items of the guest operations that write.
import type { IDataObject } from 'n8n-workflow';

import type { Features } from '../../../versions';
import { emailOf, type Outcome, type Wish } from '../plan/outcome';
import { lacking, permissionsKey } from '../read/permissions';

const NO_CHANGE = 'No change';
export const ENDS_LATER =
	'Access does not end by itself. It ends when a workflow that updates or syncs the guest next runs after that date.';

export function permissionNames(permissions: string[]): string {
	return permissions.map((name) => name.charAt(0).toUpperCase() + name.slice(1)).join(' and ');
}

function changeOf({ before, permissions, options }: Wish, held: string[]): string {
	if (!before) return `Set to ${permissionNames(permissions) || 'none'}`;
	const would = options.dryRun ? ' would be' : '';
	const [granted, revoked] = [lacking(permissions, held), lacking(held, permissions)].map(
		permissionNames,
	);
	const changes = [
		granted && `${granted}${would} granted`,
		revoked && `${revoked}${would} revoked`,
	];
	return changes.filter(Boolean).join(', ') || NO_CHANGE;
}

function statusOf({ kind, wish: { options } }: Outcome): [status: string, change: string] {
	if (kind === 'update') return [options.dryRun ? 'would_update' : 'updated', ''];
	if (kind === 'invite')
		return options.dryRun ? ['would_invite', 'Would be invited'] : ['invited', 'Invited'];
	return kind === 'notInvited' ? ['not_invited', 'Not a guest yet'] : [kind, NO_CHANGE];
}

/** What became known of a row on its way. */
export interface Circumstances {
	/** What the guest held before this row. */
	held?: string[];
	isReadBack?: boolean;
	/** Whether the run is a dry one that would be refused. */
	isRefused?: boolean;
}

export function rowOf(
	outcome: Outcome,
	{ held = [], isReadBack, isRefused }: Circumstances,
	{ describesChange, readsFirst }: Features,
): IDataObject {
	const { wish } = outcome;
	const { company, id, permissions, before, until } = wish;
	const [status, change] = statusOf(outcome);
	const row: IDataObject = {};
	const add = (fields: IDataObject): IDataObject => {
		for (const key in fields) if (fields[key] !== undefined) row[key] = fields[key];
		return row;
	};
	const email = emailOf(wish);
	const expiry = until?.hasPassed ? ` (access expired after ${until.text})` : '';
	// What a person reads first in the editor's table.
	if (describesChange)
		add({ company: company.name, email, change: (change || changeOf(wish, held)) + expiry });
	add({ company_id: company.id, id });
	// These two have no `permissions`, so that a later node cannot take them for revocations.
	if (outcome.kind === 'skipped') return add({ email, status, reason: outcome.reason });
	if (id === undefined) add({ email, name: wish.name, requested_permissions: permissions, status });
	else add({ permissions, status });
	if (before) {
		add({
			email,
			name: before.name,
			previous_permissions: [...(readsFirst ? held : before.guest_permissions)],
		});
		if (readsFirst) row.changed = permissionsKey(held) !== permissionsKey(permissions);
	}
	if (isReadBack) row.verified = true;
	if (wish.isAbsent) row.reason = 'This guest is not on the list.';
	if (until) add({ until: until.text, note: until.hasPassed ? undefined : ENDS_LATER });
	if (isRefused) row.would_be_refused = true;
	return row;
}
