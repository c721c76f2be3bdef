import type { Resource } from '../operation';
import { pause, start, stop } from './changeStatus.operation';
import { get } from './get.operation';
import { getAll } from './getAll.operation';
import { getStatistics } from './getStatistics.operation';

export const campaign: Resource = {
	option: { name: 'Campaign', value: 'campaign' },
	defaultOperation: getAll,
	operations: [get, getAll, getStatistics, pause, start, stop],
};
