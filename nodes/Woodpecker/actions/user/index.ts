import type { Resource } from '../operation';
import { getAll } from './getAll.operation';

export const user: Resource = {
	option: { name: 'User', value: 'user' },
	defaultOperation: getAll,
	operations: [getAll],
};
