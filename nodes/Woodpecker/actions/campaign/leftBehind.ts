import { sentences, show } from '../../base/show';
import { textOf } from '../../base/values';
import type { LeftBehind } from '../../runner/output';
import { wentThrough, type Change, type RowRecord } from '../../runner/row';
import type { Identified } from '../../transport/paging';

function statusChange(done: string): Change {
	const ifRunAgain = 'Look at them in Woodpecker before you run this again.';
	return { one: 'campaign', many: 'campaigns', done, ifRunAgain, sentOnce: true };
}

export const MADE_EDITABLE = statusChange('made editable');
export const RESUMED = statusChange('resumed');

/** By the status before: what being left editable means, for sure and after a lost answer. */
const IDLE_STATES: Record<string, [string, string] | undefined> = {
	RUNNING: ['is not sending', 'may not be sending'],
	COMPLETED: [
		'will no longer start again when it gets new prospects',
		'may no longer start again when it gets new prospects',
	],
};

/** The campaign as it was when this row asked for it to be made editable. */
export function stoppedBy(record: RowRecord): Identified | undefined {
	const result = record.resultOf<{ before: Identified }>(MADE_EDITABLE);
	return result?.status === 'failed' ? undefined : result?.value.before;
}

/** Names each campaign that sends nothing because of these rows. */
export function stoppedCampaigns(records: RowRecord[]): string {
	const stopped = new Map<number, string>();
	const resumed = new Set<number>();
	for (const record of records) {
		const campaign = stoppedBy(record);
		if (!campaign) continue;
		const [stopping, resuming] = [MADE_EDITABLE, RESUMED].map(
			(one) => record.resultOf(one)?.status,
		);
		if (resuming === 'done') resumed.add(campaign.id);
		const isSure = stopping === 'done' && (resuming ?? 'failed') === 'failed';
		const state = IDLE_STATES[textOf(campaign.status)]?.[isSure ? 0 : 1];
		if (state)
			stopped.set(
				campaign.id,
				`The campaign ${show(campaign.name)} ${state}: run it (ID ${campaign.id}) when it is right.`,
			);
	}
	return [...stopped].flatMap(([id, text]) => (resumed.has(id) ? [] : text)).join(' ');
}

/** Whether an error comes after the whole of its rows' edits, or after a part. */
function saved(records: RowRecord[]): string {
	const failed = records.filter(({ failure }) => failure);
	const edits = failed
		.flatMap(({ results }) => [...results.values()])
		.filter(({ change }) => change !== MADE_EDITABLE && change !== RESUMED);
	if (!edits.some(wentThrough)) return '';
	return edits.every(wentThrough) ? 'The change was saved.' : 'Part of the change was saved.';
}

export const leftBehind: LeftBehind = (records) =>
	sentences(saved(records), stoppedCampaigns(records));
