import {
	CAMPAIGN_LIST_PATH,
	campaignKey,
	listCampaigns,
	postCampaignStatus,
	type CampaignAddress,
	type StatusChange,
} from '../../api/campaigns';
import { Problem } from '../../base/problem';
import { textOf } from '../../base/values';
import { accountFields, readInCampaign } from '../../form/account';
import { requiredCampaign } from '../../form/locators';
import { sendEach } from '../../runner/batches';
import { LAG_MS, NOT_SHOWN, readBack } from '../../runner/readBack';
import type { Change, Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';

/** The older list has every campaign, also those that the newer API cannot show. */
async function statusesAt({ client }: Run, clientId?: number): Promise<Map<number, string>> {
	client.forgetReads(CAMPAIGN_LIST_PATH);
	const campaigns = await listCampaigns(client, clientId).catch(() => []);
	return new Map(campaigns.map(({ id, status }) => [id, textOf(status)]));
}

/** Fails those that are still running, and gives the others with the status that they show. */
async function withShownStatus(
	run: Run,
	rows: Array<Row<CampaignAddress>>,
	change: Change,
): Promise<Array<Row<CampaignAddress & { status?: string }>>> {
	const shown = new Map<string, string>();
	const checked = await readBack(run, rows, {
		change,
		place: (campaign) => ({
			target: String(campaign.clientId),
			key: campaignKey(campaign),
			capacity: Infinity,
		}),
		read: async (batch) => {
			let statuses = await statusesAt(run, batch[0].clientId);
			if (batch.some(({ campaignId }) => statuses.get(campaignId) === 'RUNNING')) {
				await run.client.pause(LAG_MS);
				statuses = await statusesAt(run, batch[0].clientId);
			}
			return (campaign) => {
				const status = statuses.get(campaign.campaignId);
				if (status === 'RUNNING')
					return new Problem(
						'Woodpecker accepted the request, but the campaign is still running',
						`Open the campaign ${campaign.campaignId} in Woodpecker, because it may still be sending.`,
					);
				if (status) return void shown.set(campaignKey(campaign), status);
				run.hint(
					`Woodpecker accepted the request for the campaign ${campaign.campaignId}, but its status could not be read back. Look in Woodpecker whether it is ${change.done}.`,
					'warning',
				);
				return NOT_SHOWN;
			};
		},
	});
	return await run.map(checked, (value) => ({ ...value, status: shown.get(campaignKey(value)) }));
}

function changeStatus(
	asked: string,
	done: string,
	option: Operation['option'] & { value: StatusChange },
): Operation {
	const change = {
		one: 'campaign',
		many: 'campaigns',
		done,
		ifRunAgain: 'Running the node again sends the same request for them once more.',
		sentOnce: true,
	};
	const endsSending = option.value !== 'run';
	return {
		option,
		fields: [...accountFields(), ...requiredCampaign],
		async execute(run) {
			const sent = await sendEach(run, await readInCampaign(run, () => ({})), {
				change,
				key: campaignKey,
				needsReadBack: () => endsSending,
				send: (campaign) => postCampaignStatus(run.client, campaign, option.value),
			});
			await run.finish<CampaignAddress & { status?: string }>(
				endsSending ? await withShownStatus(run, sent, change) : sent,
				({ campaignId, status = asked }) => ({ id: campaignId, status }),
			);
		},
	};
}

export const start = changeStatus('RUNNING', 'started', {
	name: 'Run',
	value: 'run',
	action: 'Run campaign',
	description: 'Start or resume a campaign, which sends its emails',
});

export const pause = changeStatus('PAUSED', 'paused', {
	name: 'Pause',
	value: 'pause',
	action: 'Pause campaign',
	description: "Set a campaign's status to paused. 'Run' resumes it.",
});

export const stop = changeStatus('STOPPED', 'stopped', {
	name: 'Stop',
	value: 'stop',
	action: 'Stop campaign',
	description: "Set a campaign's status to stopped. 'Run' resumes it.",
});
