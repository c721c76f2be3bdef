import type { Resource } from '../operation';
import { getAll } from './getAll.operation';
import { reply } from './reply.operation';

export const message: Resource = {
	option: { name: 'Message', value: 'message' },
	defaultOperation: getAll,
	operations: [getAll, reply],
};
