import type { Resource } from '../operation';
import { getAll } from './getAll.operation';

export const mailbox: Resource = {
	option: { name: 'Mailbox', value: 'mailbox' },
	defaultOperation: getAll,
	operations: [getAll],
};
