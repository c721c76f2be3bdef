import { getCampaignStatistics } from '../../api/campaigns';
import { Problem } from '../../base/problem';
import { objectOf } from '../../base/values';
import { accountFields, readInCampaign } from '../../form/account';
import { requiredCampaign } from '../../form/locators';
import { readShape, simplifyField, withErrorRenamed } from '../../form/simplify';
import type { Operation } from '../operation';

export const COUNTS = [
	'prospects',
	'sent',
	'opened',
	'clicked',
	'replied',
	'interested',
	'bounced',
];
const SIMPLE_KEYS = ['id', 'name', 'status', ...COUNTS];

export const getStatistics: Operation = {
	option: {
		name: 'Get Statistics',
		value: 'getStatistics',
		action: 'Get statistics of campaign',
		description: "Count a campaign's sent, opened, clicked, answered and bounced emails",
	},
	fields: [...accountFields(), ...requiredCampaign, simplifyField],
	async execute(run) {
		const rows = await readInCampaign(run, (parameters) => ({
			shape: readShape(parameters, SIMPLE_KEYS, (row) => ({
				...objectOf(row.stats),
				...row,
			})),
		}));
		await run.report(rows, async ({ clientId, campaignId, shape }) => {
			const campaign = await getCampaignStatistics(run.client, { clientId, campaignId });
			if (!campaign) {
				throw new Problem('No campaign has this ID', `The account has no campaign ${campaignId}.`);
			}

			return [shape(withErrorRenamed(campaign))];
		});
	},
};
