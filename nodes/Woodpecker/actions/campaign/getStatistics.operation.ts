import { listCampaigns } from '../../api/campaigns';
import { Problem } from '../../base/problem';
import { objectOf } from '../../base/values';
import { accountFields } from '../../fields/account';
import { simplifyField } from '../../fields/common';
import { requiredCampaign } from '../../fields/locators';
import { unexpectedAnswer } from '../../transport/apiProblem';
import type { Operation } from '../operation';
import { readCampaign, readScoped } from '../scope';
import { readShape, withErrorRenamed } from '../shape';

const SIMPLE_KEYS = [
	'id',
	'name',
	'status',
	'prospects',
	'sent',
	'opened',
	'clicked',
	'replied',
	'interested',
	'bounced',
];

export const getStatistics: Operation = {
	option: {
		name: 'Get Statistics',
		value: 'getStatistics',
		action: 'Get statistics of campaign',
		description: "Count a campaign's sent, opened, clicked, answered and bounced emails",
	},
	fields: [...accountFields(), ...requiredCampaign, simplifyField],
	async execute(run) {
		const rows = await readScoped(run, (parameters) => ({
			campaign: readCampaign(parameters),
			shape: readShape(parameters, SIMPLE_KEYS, (row) => ({
				...objectOf(row.stats),
				...row,
			})),
		}));
		await run.report(rows, async ({ clientId, campaignId, shape }) => {
			const listed = await listCampaigns(run.client, clientId, { id: campaignId });
			const campaign = listed.find(({ id }) => id === campaignId);
			if (!campaign) {
				throw new Problem('No campaign has this ID', `The account has no campaign ${campaignId}.`);
			}
			if (!campaign.stats) throw unexpectedAnswer('a campaign with statistics');
			return [shape(withErrorRenamed(campaign))];
		});
	},
};
