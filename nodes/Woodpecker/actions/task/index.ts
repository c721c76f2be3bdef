import type { Resource } from '../operation';
import { getAll } from './getAll.operation';

export const task: Resource = {
	option: { name: 'Task', value: 'task' },
	defaultOperation: getAll,
	operations: [getAll],
};
