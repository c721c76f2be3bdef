import type { Resource } from '../operation';
import { getAll } from './getAll.operation';
import { getConnectLink } from './getConnectLink.operation';

export const linkedInAccount: Resource = {
	option: { name: 'LinkedIn Account', value: 'linkedInAccount' },
	defaultOperation: getAll,
	operations: [getConnectLink, getAll],
};
