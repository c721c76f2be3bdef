import { listCompanyMailboxes } from '../../api/mailboxes';
import { readCompany } from '../../form/account';
import { limitFields, listPerItem } from '../../form/lists';
import { companyLocator } from '../../form/locators';
import { mailboxFilters, mailboxRows, readMailboxFilters } from '../mailbox/mailboxRows';
import type { Operation } from '../operation';

export const getMailboxes: Operation = {
	option: {
		name: 'Get Mailboxes',
		value: 'getMailboxes',
		action: 'Get mailboxes of client',
		description: "List a client's email accounts, and which of them have an error",
	},
	fields: [companyLocator, ...limitFields, mailboxFilters],
	execute: (run) =>
		listPerItem(
			run,
			(parameters) => ({
				company: readCompany(parameters),
				filters: readMailboxFilters(parameters),
			}),
			async function* ({ company, filters }) {
				const companyId = await run.directory.companyId(company);
				const mailboxes = await listCompanyMailboxes(run.client, companyId);
				yield* mailboxRows(mailboxes, filters).map((row) => ({ company_id: companyId, ...row }));
			},
		),
};
