import { prospect } from '../standIn/data';
import { outcomeOf, startWorkflow, withFiles } from './engine';
import { chain } from './workflows';

/**
 * Runs one saved node on a fresh stand-in, and gives what it wrote and what it put out.
 * An input item with `$file` stands for one that has that text as its file.
 */
export async function replay(node, woodpecker, input = [{}]) {
	woodpecker.reset();
	for (const account of [woodpecker.state.own, woodpecker.company(501)]) {
		const campaignId = account.campaigns[0].id;
		const responses = [{ response_id: 1, campaign_id: campaignId }];
		account.prospects.push(
			prospect(1, { city: 'Town', campaigns: { [campaignId]: 'ACTIVE' }, responses }),
		);
		// The results of version 1 were recorded with a campaign that was empty.
		if (node.typeVersion === 1)
			Object.assign(account.campaigns[0], { email_account_ids: [], steps: [] });
		account.blacklist.emails.push('blocked@example.com');
	}
	const { rows, error } = outcomeOf(
		await startWorkflow(
			chain(node),
			woodpecker.credential,
			input.map((item) => (item.$file ? withFiles({ data: item.$file }) : item)),
		),
	);
	const writes = woodpecker.requests
		.filter(({ method }) => method !== 'GET')
		.map(({ method, url, body, headers }) => ({
			method,
			url,
			body,
			client: headers['x-company-id'],
		}));
	return { error: error?.message, writes, rows };
}
