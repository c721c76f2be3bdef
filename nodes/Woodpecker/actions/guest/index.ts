import type { Resource } from '../operation';
import { getAll } from './getAll.operation';
import { invite } from './invite.operation';
import { updateGuestPermissions } from './updateGuestPermissions.operation';
import { upsert } from './upsert.operation';

export const guest: Resource = {
	option: { name: 'Guest', value: 'guest' },
	defaultOperation: updateGuestPermissions,
	operations: [getAll, invite, upsert, updateGuestPermissions],
};
