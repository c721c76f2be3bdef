import type { IDataObject } from 'n8n-workflow';

import { Problem } from '../../base/problem';
import { show, textOf } from '../../base/values';
import { accountFields } from '../../form/account';
import { optionsField } from '../../form/fields';
import { prospectLocator, requiredCampaign } from '../../form/locators';
import type { Identified } from '../../transport/paging';
import type { Operation } from '../operation';
import { forceOption, readEnrolled, updateEnrolled, type Enrolled } from './inCampaign';
import { prospectsChange } from './requests';

// These get no follow-ups anyway, and pausing would overwrite the reason why.
const ALREADY_STOPPED = ['PAUSED', 'REPLIED', 'BOUNCED', 'BLACKLIST', 'INVALID'];

function result({ found, campaignId }: Enrolled, status: string): IDataObject {
	const { id, email, status: previous_status } = found;
	return { id, email, campaign_id: campaignId, status, previous_status };
}

function notPaused({ found }: Enrolled, now: Identified | undefined): Problem | undefined {
	if (now?.status === 'PAUSED') return undefined;
	return new Problem(
		'Woodpecker accepted the request, but does not show the prospect as paused',
		`${show(found.email)} ${now ? `has the status ${show(now.status)}` : 'is not listed'} in the campaign. Pause them in Woodpecker.`,
	);
}

export const stopFollowUps: Operation = {
	option: {
		name: 'Stop Follow-Ups',
		value: 'stopFollowUps',
		action: 'Stop follow-ups to prospect',
		description: 'Pause a prospect in one campaign',
	},
	fields: [...accountFields(), ...requiredCampaign, prospectLocator, optionsField([forceOption])],
	leftBehind: (records) =>
		records.some((record) => record.resultOf(prospectsChange('paused')))
			? 'Follow-ups may continue.'
			: '',
	async execute(run) {
		const running = await run.finish(
			await readEnrolled(run, () => ({})),
			(value) => ALREADY_STOPPED.includes(textOf(value.found.status)) && result(value, 'unchanged'),
		);
		const paused = await updateEnrolled(run, running, {
			done: 'paused',
			fields: () => ({ status: 'PAUSED' }),
			check: notPaused,
		});
		await run.finish(paused, (value) => result(value, 'paused'));
	},
};
