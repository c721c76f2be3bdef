import type { Resource } from '../operation';
import { addStep } from './addStep.operation';
import { pause, start, stop } from './changeStatus.operation';
import { copy } from './copy.operation';
import { create } from './create.operation';
import { deleteCampaign } from './delete.operation';
import { deleteStep } from './deleteStep.operation';
import { get } from './get.operation';
import { getAll } from './getAll.operation';
import { getStatistics } from './getStatistics.operation';
import { update } from './update.operation';
import { updateStep } from './updateStep.operation';

export const campaign: Resource = {
	option: { name: 'Campaign', value: 'campaign' },
	defaultOperation: getAll,
	operations: [
		addStep,
		copy,
		create,
		deleteCampaign,
		deleteStep,
		get,
		getAll,
		getStatistics,
		pause,
		start,
		stop,
		update,
		updateStep,
	],
};
