import { listTasks, MOST_TASKS } from '../api/team';
import { accountOrAllFields } from '../form/account';
import { limitFields, listInAccount } from '../form/lists';
import { passedOn } from '../form/simplify';
import type { Operation, Resource } from './operation';

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many tasks',
		description: 'List the manual tasks of campaigns, such as calls',
	},
	fields: [...accountOrAllFields, ...limitFields],
	execute: (run) =>
		listInAccount(
			run,
			() => undefined,
			async (clientId, _, limit) => {
				const tasks = await listTasks(run.client, clientId, limit);
				if (tasks.length >= MOST_TASKS && limit > MOST_TASKS) {
					run.hint(
						`Woodpecker gives at most ${MOST_TASKS} tasks of an account, so there may be more.`,
					);
				}
				return tasks.map(passedOn);
			},
		),
};

export const task: Resource = {
	option: { name: 'Task', value: 'task' },
	defaultOperation: getAll,
	operations: [getAll],
};
