import type { Resource } from '../operation';
import { get } from './get.operation';
import { getAll } from './getAll.operation';
import { updateSignature } from './updateSignature.operation';

export const mailbox: Resource = {
	option: { name: 'Mailbox', value: 'mailbox' },
	defaultOperation: getAll,
	operations: [get, getAll, updateSignature],
};
