import { UNSUPPORTED_FEATURES } from '../../api/campaigns';
import { accountFields } from '../../fields/account';
import { requiredCampaign } from '../../fields/locators';
import { identifiedRows } from '../../transport/paging';
import type { Operation } from '../operation';
import { readCampaign, readScoped } from '../scope';

export const get: Operation = {
	option: {
		name: 'Get',
		value: 'get',
		action: 'Get campaign',
		description: "Read a campaign's settings and steps",
	},
	fields: [...accountFields(), ...requiredCampaign],
	async execute(run) {
		const rows = await readScoped(run, (parameters) => ({ campaign: readCampaign(parameters) }));
		await run.report(rows, async ({ clientId, campaignId }) => {
			const { body } = await run.client.read({
				path: `/v2/campaigns/${campaignId}`,
				clientId,
				advice: {
					409: [
						"Woodpecker's API cannot show this campaign",
						`That is so for campaigns with ${UNSUPPORTED_FEATURES}. 'Get Many' and 'Get Statistics' use an older list that should still include it.`,
					],
				},
			});
			return identifiedRows([body]);
		});
	},
};
