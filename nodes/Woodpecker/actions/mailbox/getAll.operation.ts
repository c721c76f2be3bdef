import { listMailboxes } from '../../api/mailboxes';
import { accountFields } from '../../fields/account';
import { limitFields, simplifyField } from '../../fields/common';
import { listPerItem } from '../../runner/lists';
import type { Operation } from '../operation';
import { readClient } from '../scope';
import { readShape } from '../shape';
import { mailboxFilters, mailboxRows, readMailboxFilters } from './mailboxRows';

const SIMPLE_KEYS = [
	'id',
	'type',
	'email',
	'provider',
	'from_name',
	'daily_limit',
	'sent_today',
	'imap_id',
	'has_error',
	'error_message',
];

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many mailboxes',
		description: "List an account's email accounts, and which of them have an error",
	},
	fields: [...accountFields(), ...limitFields, simplifyField, mailboxFilters],
	execute: (run) =>
		listPerItem(
			run,
			(parameters) => ({
				client: readClient(parameters),
				filters: readMailboxFilters(parameters),
				shape: readShape(parameters, SIMPLE_KEYS),
			}),
			async function* ({ client, filters, shape }) {
				const clientId = await run.directory.clientId(client);
				yield* mailboxRows(await listMailboxes(run.client, clientId), filters).map(shape);
			},
		),
};
