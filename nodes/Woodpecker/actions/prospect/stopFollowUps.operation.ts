import type { IDataObject } from 'n8n-workflow';

import { textOf } from '../../base/values';
import { accountFields } from '../../fields/account';
import { prospectLocator, requiredCampaign } from '../../fields/locators';
import type { Identified } from '../../transport/paging';
import type { Operation } from '../operation';
import { readCampaign, readScoped, type Scope } from '../scope';
import { findProspects, readProspect } from './find';
import { saveProspects } from './requests';

// These get no follow-ups anyway, and pausing would overwrite the reason why.
const ALREADY_STOPPED = ['PAUSED', 'REPLIED', 'BOUNCED', 'BLACKLIST', 'INVALID'];

function result({ found, campaignId }: Scope & { found: Identified }, status: string): IDataObject {
	const { id, email, status: previous_status } = found;
	return { id, email, campaign_id: campaignId, status, previous_status };
}

export const stopFollowUps: Operation = {
	option: {
		name: 'Stop Follow-Ups',
		value: 'stopFollowUps',
		action: 'Stop follow-ups to prospect',
		description: 'Pause a prospect in one campaign',
	},
	fields: [...accountFields(), ...requiredCampaign, prospectLocator],
	async execute(run) {
		const rows = await readScoped(run, (parameters) => ({
			campaign: readCampaign(parameters),
			prospect: readProspect(parameters),
		}));
		// The request that pauses would also enrol a stranger, so each is looked up in the campaign.
		const enrolled = await run.settle(
			await findProspects(run, rows),
			(value) => ALREADY_STOPPED.includes(textOf(value.found.status)) && result(value, 'unchanged'),
		);
		const running = await run.map(enrolled, (value) => ({
			...value,
			record: { email: textOf(value.found.email), status: 'PAUSED' },
			update: true,
		}));
		await run.report(await saveProspects(run, running, 'paused'), (value) => [
			result(value, 'paused'),
		]);
	},
};
