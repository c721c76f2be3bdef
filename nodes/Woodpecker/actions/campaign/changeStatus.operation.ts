import { UNSUPPORTED_FEATURES } from '../../api/campaigns';
import { accountFields } from '../../fields/account';
import { requiredCampaign } from '../../fields/locators';
import { sendInBatches } from '../../runner/batches';
import type { Operation } from '../operation';
import { readCampaign, readScoped } from '../scope';

/** The option's value is also the last part of the endpoint's path. */
function changeStatus(status: string, done: string, option: Operation['option']): Operation {
	return {
		option,
		fields: [...accountFields(), ...requiredCampaign],
		async execute(run) {
			const rows = await readScoped(run, (parameters) => ({ campaign: readCampaign(parameters) }));
			const changed = await sendInBatches(run, rows, {
				change: {
					one: 'campaign',
					many: 'campaigns',
					done,
					ifRunAgain: 'Running again asks for those once more.',
				},
				place: ({ clientId, campaignId }) => {
					const key = `${clientId}/${campaignId}`;
					return { target: key, key, capacity: 1 };
				},
				send: async ([{ clientId, campaignId }]) => {
					await run.client.send({
						method: 'POST',
						path: `/v2/campaigns/${campaignId}/${option.value}`,
						clientId,
						// What Woodpecker answers to a second one is undocumented.
						repeatable: false,
						advice: {
							409: [
								"Woodpecker cannot change this campaign's status",
								`Open it in Woodpecker. It may be incomplete, or have something that the API does not support: ${UNSUPPORTED_FEATURES}.`,
							],
						},
					});
					return () => true;
				},
			});
			await run.report(changed, ({ campaignId }) => [{ id: campaignId, status }]);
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
