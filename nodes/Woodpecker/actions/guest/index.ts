import type { Resource } from '../operation';
import { updateGuestPermissions } from './updateGuestPermissions.operation';

export const guest: Resource = {
	option: { name: 'Guest', value: 'guest' },
	defaultOperation: updateGuestPermissions,
	operations: [updateGuestPermissions],
};
