// A campaign that has to be made editable first, and what that leaves behind if the edit fails.
import type { IDataObject, INodeProperties } from 'n8n-workflow';

import { EDITABLE_STATUSES } from '../../api/campaignEdits';
import type { CampaignAddress } from '../../api/campaigns';
import { MissingValue, Problem } from '../../base/problem';
import { sentences } from '../../base/text';
import { show, textOf } from '../../base/values';
import { switchField } from '../../form/fields';
import type { LeftBehind } from '../../runner/output';
import { wentThrough, type Change, type RowRecord } from '../../runner/row';
import type { Identified } from '../../transport/paging';
import type { Parameters } from '../../values/parameters';
import { labelOf, type NamedReference } from '../../values/reference';
import { parseFlag } from '../../values/scalars';

/** A row that asks to edit a campaign. */
export type Editable = CampaignAddress & {
	item: number;
	campaign: NamedReference;
	/** Set for an edit that Woodpecker takes in any status. */
	takesAnyStatus?: boolean;
	makeEditable: boolean;
	resume: boolean;
};

export const editingOptions: INodeProperties[] = [
	{
		...switchField(
			'makeEditable',
			'Make Editable',
			'Whether to also change a campaign that is not a draft',
		),
		hint: 'A running campaign stops sending until it is run again, and a completed one no longer starts again for new prospects',
	},
	switchField(
		'resume',
		'Resume Afterwards',
		'Whether to run the campaign again after the change, if it was running before',
	),
];

export function isEditable({ status }: IDataObject): boolean {
	return EDITABLE_STATUSES.includes(textOf(status));
}

export function readEditingOptions(
	parameters: Parameters,
): Pick<Editable, 'makeEditable' | 'resume'> {
	const options = parameters.collection('options');
	return {
		makeEditable: options.optional('makeEditable', 'Make Editable', parseFlag) ?? false,
		resume: options.optional('resume', 'Resume Afterwards', parseFlag) ?? false,
	};
}

export function checkStatus(row: Editable, campaign: IDataObject): void {
	if (isEditable(campaign) || row.makeEditable || row.takesAnyStatus) return;
	throw new Problem(
		'This campaign cannot be changed in its present status',
		`${labelOf(row.campaign)} is ${textOf(campaign.status)}. Add the option 'Make Editable', which stops it sending, and 'Resume Afterwards' to run it again.`,
	);
}

export function nothingToUpdate(): Problem {
	return new MissingValue(
		'There is nothing to update',
		"Give at least one new value, for example under 'Update Fields'.",
	);
}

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
