import { listLinkedInAccounts } from '../../api/linkedIn';
import { accountOrAllFields } from '../../form/account';
import { choiceField, filtersField } from '../../form/fields';
import { limitFields, listInAccount } from '../../form/lists';
import { oneOf } from '../../values/scalars';
import type { Operation } from '../operation';

const STATUSES = {
	CONNECTED: 'Connected',
	DISCONNECTED: 'Disconnected',
	WAITING_FOR_CONNECTION: 'Waiting for Connection',
};

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many LinkedIn accounts',
		description: "List an account's LinkedIn profiles, and whether they are connected",
	},
	fields: [
		...accountOrAllFields,
		...limitFields,
		filtersField([choiceField('status', 'Status', STATUSES)]),
	],
	execute: (run) =>
		listInAccount(
			run,
			(parameters) =>
				parameters.filters().optional('status', 'Status', oneOf(Object.keys(STATUSES))),
			(clientId, status) => listLinkedInAccounts(run.client, clientId, status),
		),
};
