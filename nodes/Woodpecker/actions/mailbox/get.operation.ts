import { findSender, getMailbox } from '../../api/mailboxes';
import { accountFields, readScoped } from '../../form/account';
import { requiredMailbox } from '../../form/locators';
import { readShape, simplifyField } from '../../form/simplify';
import { parsePersonReference } from '../../values/reference';
import type { Operation } from '../operation';
import { mailboxRows, SIMPLE_KEYS } from './mailboxRows';

export const get: Operation = {
	option: {
		name: 'Get',
		value: 'get',
		action: 'Get mailbox',
		description: "Read one email account's settings and state",
	},
	fields: [...accountFields(), ...requiredMailbox, simplifyField],
	async execute(run) {
		const rows = await readScoped(run, (parameters) => ({
			mailbox: parsePersonReference(parameters.get('mailboxId'), 'Mailbox'),
			shape: readShape(parameters, SIMPLE_KEYS),
		}));
		await run.report(rows, async ({ clientId, mailbox, shape }) => {
			const id = mailbox.id ?? (await findSender(run.client, clientId, mailbox)).id;
			return mailboxRows([await getMailbox(run.client, clientId, id)], {}).map(shape);
		});
	},
};
