import { removeCampaign } from '../../api/campaignEdits';
import { campaignKey } from '../../api/campaigns';
import { Problem } from '../../base/problem';
import { accountFields, readInCampaign } from '../../form/account';
import { optionsField, switchField } from '../../form/fields';
import { requiredCampaign } from '../../form/locators';
import { sendEach } from '../../runner/batches';
import { labelOf } from '../../values/reference';
import { parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';

export const deleteCampaign: Operation = {
	option: {
		name: 'Delete',
		value: 'delete',
		action: 'Delete campaign',
		description: 'Remove a campaign for good',
	},
	fields: [
		...accountFields(),
		...requiredCampaign,
		optionsField([
			switchField(
				'deleteRunning',
				'Delete Even if Running',
				'Whether to also delete a campaign that is sending',
			),
		]),
	],
	async execute(run) {
		const rows = await readInCampaign(run, (parameters) => ({
			evenIfRunning: parameters
				.collection('options')
				.optional('deleteRunning', 'Delete Even if Running', parseFlag),
		}));
		const checked = await run.lookUp('status', rows, async (value) => {
			const { name, status } = await run.directory.campaign(value.clientId, value.campaign);
			if (status !== 'RUNNING' || value.evenIfRunning) return { ...value, name };
			throw new Problem(
				'This campaign is running',
				`Stop ${labelOf(value.campaign)} first, or add the option 'Delete Even if Running'.`,
			);
		});
		const deleted = await sendEach(run, checked, {
			change: {
				one: 'campaign',
				many: 'campaigns',
				done: 'deleted',
				ifRunAgain: 'Running again reports those as not found.',
				sentOnce: true,
			},
			key: campaignKey,
			send: (campaign) => removeCampaign(run.client, campaign),
		});
		await run.finish(deleted, ({ campaignId, name }) => ({ id: campaignId, name, deleted: true }));
	},
};
