import type { Resource } from '../operation';
import { get } from './get.operation';

export const report: Resource = {
	option: { name: 'Report', value: 'report' },
	defaultOperation: get,
	operations: [get],
};
