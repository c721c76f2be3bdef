import type { IDataObject } from 'n8n-workflow';

import { postProspects } from '../../api/prospects';
import type { Problem } from '../../base/problem';
import { fold } from '../../base/text';
import type { ProspectRecord } from '../../input/prospectRow';
import { sendInBatches, type Sent } from '../../runner/batches';
import { SAFE_TO_RUN_AGAIN, type Change } from '../../runner/progress';
import type { Row, Run } from '../../runner/run';
import { ApiProblem } from '../../transport/apiProblem';
import type { Scope } from '../scope';

// Woodpecker takes 20,000, but holds the account's only lane for as long as a request runs.
const PROSPECTS_PER_REQUEST = 1000;

export interface Save extends Scope {
	record: ProspectRecord;
	update: boolean;
	force?: boolean;
}

export function prospectsChange(done: string, ifRunAgain = SAFE_TO_RUN_AGAIN): Change {
	return { one: 'prospect', many: 'prospects', done, ifRunAgain };
}

/** A missing campaign fails all of its rows, so there is nothing to narrow down. */
export function blameMissingCampaign(_row: unknown, rejection: Problem): Promise<void> {
	const isMissing =
		rejection instanceof ApiProblem && rejection.answer.code === 'E_RECORD_NOT_FOUND';
	return isMissing ? Promise.reject(rejection) : Promise.resolve();
}

/** Saves prospects to the database and, where a row has one, to a campaign. */
export async function saveProspects<Value extends Save>(
	run: Run,
	rows: Array<Row<Value>>,
	done: string,
): Promise<Array<Sent<Value, IDataObject>>> {
	return await sendInBatches<Value, IDataObject>(run, rows, {
		change: prospectsChange(done),
		place: ({ clientId, campaignId, update, force, record }) => ({
			target: JSON.stringify([clientId, campaignId, update, force]),
			key: `${clientId}/${fold(record.email)}`,
			content: JSON.stringify(record),
			capacity: PROSPECTS_PER_REQUEST,
		}),
		send: async (batch) => {
			const { clientId, campaignId, update, force = false } = batch[0];
			const campaign = campaignId && { campaign: { campaign_id: campaignId }, force };
			const resultFor = await postProspects(run.client, {
				path: campaign ? '/v1/add_prospects_campaign' : '/v1/add_prospects_list',
				body: { ...campaign, update, prospects: batch.map(({ record }) => record) },
				clientId,
			});
			return ({ record }) => resultFor(record.email);
		},
		diagnose: blameMissingCampaign,
	});
}
