import { listMailboxes } from '../../api/mailboxes';
import { accountOrAllFields } from '../../form/account';
import { limitFields, listInAccount } from '../../form/lists';
import { readShape, simplifyField } from '../../form/simplify';
import type { Operation } from '../operation';
import { mailboxFilters, mailboxRows, readMailboxFilters, SIMPLE_KEYS } from './mailboxRows';

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many mailboxes',
		description: "List an account's email accounts, and which of them have an error",
	},
	fields: [...accountOrAllFields, ...limitFields, simplifyField, mailboxFilters],
	execute: (run) =>
		listInAccount(
			run,
			(parameters) => ({
				filters: readMailboxFilters(parameters),
				shape: readShape(parameters, SIMPLE_KEYS),
			}),
			async (clientId, { filters, shape }) =>
				mailboxRows(await listMailboxes(run.client, clientId), filters).map(shape),
		),
};
