import {
	isMissingCampaign,
	isRefusedAsInactive,
	postProspects,
	type ProspectRecord,
	type SavedProspect,
	type SaveSettings,
} from '../../api/prospects';
import type { Problem } from '../../base/problem';
import { fold } from '../../base/text';
import { sendInBatches, type Sent } from '../../runner/batches';
import { WITHDRAWN, type Change, type Row } from '../../runner/row';
import type { Run } from '../../runner/run';

// Woodpecker takes 20,000, but holds the account's queue for as long as a request runs.
const PROSPECTS_PER_REQUEST = 1000;

export interface Save extends SaveSettings {
	record: ProspectRecord;
}

export function prospectsChange(done: string): Change {
	return { one: 'prospect', many: 'prospects', done };
}

export function prospectKey({ clientId, record }: Pick<Save, 'clientId' | 'record'>): string {
	return `${clientId}/${fold(record.email)}`;
}

/** A missing campaign fails all of its rows, so there is nothing to narrow down. */
export function blameMissingCampaign(_row: unknown, rejection: Problem): Promise<void> {
	return isMissingCampaign(rejection) ? Promise.reject(rejection) : Promise.resolve();
}

/** Saves prospects to the database and, where a row has one, to a campaign. */
export async function saveProspects<Value extends Save>(
	run: Run,
	rows: Array<Row<Value>>,
	change: Change,
	{ needsReadBack = false, skipsInactive = false } = {},
): Promise<Array<Sent<Value, SavedProspect>>> {
	return await sendInBatches<Value, SavedProspect>(run, rows, {
		purpose: change,
		place: ({ clientId, campaignId, update, force, sendAfter, record }) => ({
			target: JSON.stringify([clientId, campaignId, update, force, sendAfter]),
			key: prospectKey({ clientId, record }),
			content: JSON.stringify(record),
			capacity: PROSPECTS_PER_REQUEST,
		}),
		send: async (batch) => {
			const resultFor = await postProspects(
				run.client,
				batch[0],
				batch.map(({ record }) => record),
			);
			return ({ record }) => {
				const result = resultFor(record.email);
				return skipsInactive && isRefusedAsInactive(result) ? WITHDRAWN : result;
			};
		},
		needsReadBack: () => needsReadBack,
		diagnose: blameMissingCampaign,
	});
}
