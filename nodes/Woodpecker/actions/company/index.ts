import type { Resource } from '../operation';
import { create } from './create.operation';
import { getAll } from './getAll.operation';
import { getDeliverability } from './getDeliverability.operation';
import { getMailboxes } from './getMailboxes.operation';
import { getUsers } from './getUsers.operation';

export const company: Resource = {
	option: { name: 'Client', value: 'company' },
	defaultOperation: getAll,
	operations: [create, getDeliverability, getMailboxes, getAll, getUsers],
};
