import { postConnectLink } from '../../api/linkedIn';
import { findLinkedInAccount } from '../../api/mailboxes';
import { readCompany } from '../../form/account';
import { notice } from '../../form/fields';
import { byName, companyLocator, dependingOn, listLocator } from '../../form/locators';
import { sendEach } from '../../runner/batches';
import { parseNamedReference } from '../../values/reference';
import type { Operation } from '../operation';

export const getConnectLink: Operation = {
	option: {
		name: 'Get Connect Link',
		value: 'getConnectLink',
		action: 'Get connect link for LinkedIn account',
		description: 'Make a link with which a client signs in to their LinkedIn account',
	},
	fields: [
		notice(
			'linkNotice',
			'Anyone with the link can connect a profile for 48 hours. Send it only to the client.',
		),
		companyLocator,
		...dependingOn(['companyId'], {
			...listLocator('linkedInAccountId', 'LinkedIn Account', 'searchLinkedInAccounts', byName),
			required: true,
		}),
	],
	async execute(run) {
		const rows = await run.read((parameters) => ({
			company: readCompany(parameters),
			account: parseNamedReference(parameters.get('linkedInAccountId'), 'LinkedIn Account'),
		}));
		const found = await run.lookUp('profile', rows, async ({ company, account }) => {
			const companyId = (await run.directory.company(company)).id;
			return {
				companyId,
				accountId: account.id ?? (await findLinkedInAccount(run.client, companyId, account)).id,
			};
		});
		const links = await sendEach(run, found, {
			change: { one: 'link', many: 'links', done: 'made' },
			key: ({ companyId, accountId }) => `${companyId}/${accountId}`,
			send: ({ companyId, accountId }) => postConnectLink(run.client, companyId, accountId),
		});
		await run.finish(links, ({ companyId, accountId, answer }) => ({
			company_id: companyId,
			account_id: accountId,
			connect_account_link: answer,
		}));
	},
};
