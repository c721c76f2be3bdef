import type { IDataObject } from 'n8n-workflow';

import { hasFault } from '../../api/mailboxes';
import { objectOf } from '../../base/values';
import { choiceField, filtersField, switchField } from '../../form/fields';
import { withErrorRenamed } from '../../form/simplify';
import type { Identified } from '../../transport/paging';
import type { Parameters } from '../../values/parameters';
import { oneOf, parseFlag } from '../../values/scalars';

export const SIMPLE_KEYS = [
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

interface MailboxFilters {
	type?: string;
	withErrorsOnly?: boolean;
}

export const mailboxFilters = filtersField([
	{
		...choiceField('type', 'Type', { IMAP: 'Receiving (IMAP)', SMTP: 'Sending (SMTP)' }),
		default: 'SMTP',
		description: 'Woodpecker lists each mailbox twice, once for sending and once for receiving',
	},
	switchField('withErrorsOnly', 'With Errors Only', 'Whether to leave out healthy mailboxes'),
]);

export function readMailboxFilters(parameters: Parameters): MailboxFilters {
	const filters = parameters.filters();
	return {
		type: filters.optional('type', 'Type', oneOf(['IMAP', 'SMTP'])),
		withErrorsOnly: filters.optional('withErrorsOnly', 'With Errors Only', parseFlag),
	};
}

/** Flat rows that say outright whether the mailbox has an error. */
export function mailboxRows(mailboxes: Identified[], filters: MailboxFilters): IDataObject[] {
	return mailboxes
		.map((mailbox) => {
			const { id, type, details } = mailbox;
			return { id, type, ...withErrorRenamed(objectOf(details)), has_error: hasFault(mailbox) };
		})
		.filter(({ type }) => !filters.type || type === filters.type)
		.filter(({ has_error }) => has_error || !filters.withErrorsOnly);
}
