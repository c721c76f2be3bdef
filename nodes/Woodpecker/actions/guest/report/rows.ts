// The output items of the guest operations that write.
import { upperFirst } from 'lodash';
import type { IDataObject } from 'n8n-workflow';

import { sentences } from '../../../base/text';
import { isSameAccess, lacking } from '../shared/permissions';
import { emailOf, idOf, type GuestChange, type Outcome } from '../shared/requestedChange';

const NO_CHANGE = 'No change';
const ENDS_LATER = 'Ends only if a later run gets this Until.';
const DEACTIVATED = 'This client is deactivated.';

export function grantsAtDeactivated({ kind, change }: Outcome): boolean {
	return (
		(kind === 'invite' || (kind === 'update' && change.permissions.length > 0)) &&
		!!change.company.isDeactivated
	);
}

export function permissionNames(permissions: string[]): string {
	return permissions.map(upperFirst).join(' and ');
}

function describeUpdate({ kind, permissions, options }: GuestChange, held: string[]): string {
	if (kind === 'trustedId') return `Set to ${permissionNames(permissions) || 'none'}`;
	const would = options.dryRun ? ' would be' : '';
	const granted = permissionNames(lacking(permissions, held));
	const revoked = permissionNames(lacking(held, permissions));
	const changes = [
		granted && `${granted}${would} granted`,
		revoked && `${revoked}${would} revoked`,
	];
	return changes.filter(Boolean).join(', ') || NO_CHANGE;
}

function statusOf({ kind, change }: Outcome, held: string[]): { status: string; words: string } {
	const { dryRun } = change.options;
	if (kind === 'update')
		return { status: dryRun ? 'would_update' : 'updated', words: describeUpdate(change, held) };
	if (kind === 'invite' && dryRun) return { status: 'would_invite', words: 'Would be invited' };
	if (kind === 'invite') return { status: 'invited', words: 'Invited' };
	if (kind === 'notInvited') return { status: 'not_invited', words: 'Not a guest yet' };
	return { status: kind, words: NO_CHANGE };
}

/** What became known of a row on its way. */
interface Circumstances {
	/** What the guest held before this row. */
	held?: string[];
	isReadBack?: boolean;
	/** Whether the run is a dry one that would be refused. */
	isRefused?: boolean;
	/** When the run began, for the rows of a dry run. */
	previewedAt?: string;
}

export function rowOf(
	outcome: Outcome,
	{ held = [], isReadBack, isRefused, previewedAt }: Circumstances,
): IDataObject {
	const { change } = outcome;
	const { company, until } = change;
	const { status, words } = statusOf(outcome, held);
	const row: IDataObject = {};
	const add = (fields: IDataObject): void => {
		for (const key in fields) if (fields[key] !== undefined) row[key] = fields[key];
	};
	const expiry = until?.hasPassed ? ` (access expired after ${until.text})` : '';
	// What a person reads first in the editor's table.
	add({ company: company.name, email: emailOf(change), change: words + expiry });
	add({ company_id: company.id, id: idOf(change) });
	// The first two are given no `permissions`, so that a later node cannot take them for revocations.
	if (change.kind === 'leftAlone') {
		add({ status, reason: change.reason });
		return row;
	}
	const { permissions } = change;
	if (change.kind === 'stranger')
		add({ name: change.name, requested_permissions: permissions, status });
	else add({ permissions, status });
	if (change.kind === 'knownGuest') {
		add({ name: change.guest.name, previous_permissions: [...held] });
		row.changed = !isSameAccess(held, permissions);
	}
	if (isReadBack) row.verified = true;
	if (change.onlyIfNoRowFailed) row.reason = change.onlyIfNoRowFailed.reasonIfWritten;
	const note = sentences(
		grantsAtDeactivated(outcome) && DEACTIVATED,
		until && !until.hasPassed && ENDS_LATER,
	);
	add({ until: until?.text, note: note || undefined });
	if (change.options.dryRun) add({ previewed_at: previewedAt });
	if (isRefused) row.would_be_refused = true;
	return row;
}
