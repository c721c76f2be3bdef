import { listTeam } from '../api/team';
import { accountOrAllFields } from '../form/account';
import { limitFields, listInAccount } from '../form/lists';
import type { Operation, Resource } from './operation';

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many users',
		description: "List an account's confirmed, active team members",
	},
	fields: [...accountOrAllFields, ...limitFields],
	execute: (run) =>
		listInAccount(
			run,
			() => undefined,
			(clientId, _, limit) => listTeam(run.client, clientId, limit),
		),
};

export const user: Resource = {
	option: { name: 'User', value: 'user' },
	defaultOperation: getAll,
	operations: [getAll],
};
