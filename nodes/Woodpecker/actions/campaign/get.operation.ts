import { getCampaign } from '../../api/campaigns';
import { accountFields, readInCampaign } from '../../form/account';
import { requiredCampaign } from '../../form/locators';
import type { Operation } from '../operation';

export const get: Operation = {
	option: {
		name: 'Get',
		value: 'get',
		action: 'Get campaign',
		description: "Read a campaign's settings and steps",
	},
	fields: [...accountFields(), ...requiredCampaign],
	async execute(run) {
		const rows = await readInCampaign(run, () => ({}));
		await run.report(rows, async (campaign) => [await getCampaign(run.client, campaign)]);
	},
};
