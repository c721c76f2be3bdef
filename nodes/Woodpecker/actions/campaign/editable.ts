import type { IDataObject, INodeProperties } from 'n8n-workflow';

import { EDITABLE_STATUSES } from '../../api/campaignEdits';
import type { CampaignAddress } from '../../api/campaigns';
import { MissingValue, Problem } from '../../base/problem';
import { textOf } from '../../base/values';
import { switchField } from '../../fields/common';
import { labelOf, type NamedReference } from '../../input/values/reference';
import { parseFlag } from '../../input/values/scalars';
import type { Parameters } from '../../parameters/parameters';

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
