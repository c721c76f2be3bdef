import type { Resource } from '../operation';
import { applyChanges } from './applyChanges.operation';
import { getAll } from './getAll.operation';
import { invite } from './invite.operation';
import { planTable } from './planTable.operation';
import { revokeEverywhere } from './revokeEverywhere.operation';
import { sync } from './sync.operation';
import { undoChanges } from './undoChanges.operation';
import { updateGuestPermissions } from './updateGuestPermissions.operation';
import { upsert } from './upsert.operation';

export const guest: Resource = {
	option: { name: 'Agency Guest', value: 'guest' },
	defaultOperation: updateGuestPermissions,
	operations: [
		updateGuestPermissions,
		sync,
		getAll,
		invite,
		upsert,
		revokeEverywhere,
		applyChanges,
		undoChanges,
		planTable,
	],
};
