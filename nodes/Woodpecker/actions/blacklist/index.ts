import type { Resource } from '../operation';
import { add } from './add.operation';
import { getAll } from './getAll.operation';
import { remove } from './remove.operation';

export const blacklist: Resource = {
	option: { name: 'Blacklist', value: 'blacklist' },
	defaultOperation: add,
	operations: [add, getAll, remove],
};
