import type { IDataObject, INodeProperties } from 'n8n-workflow';

import { EDITABLE_STATUSES } from '../../api/campaignEdits';
import { getCampaign, type CampaignAddress } from '../../api/campaigns';
import { MissingValue, Problem } from '../../base/problem';
import { textOf } from '../../base/values';
import { switchField } from '../../fields/common';
import { labelOf } from '../../input/reference';
import { parseFlag } from '../../input/scalars';
import type { Parameters } from '../../runner/parameters';
import type { Row, Run } from '../../runner/run';
import type { Identified } from '../../transport/paging';
import { readInCampaign } from '../scope';

/** A row that may edit its campaign, with the campaign as it was before. */
export type Editable = CampaignAddress & { before: Identified; resume: boolean };

export const editingOptions: INodeProperties[] = [
	{
		...switchField(
			'makeEditable',
			'Make Editable',
			'Whether to also change a campaign that is not a draft',
		),
		hint: 'A running campaign stops sending until it is run again',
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

/** Reads each row's campaign, and lets `check` hold the row against it before anything changes. */
export async function readEditable<Input extends object, Checked extends object>(
	run: Run,
	read: (parameters: Parameters) => Input,
	check: (input: Input & CampaignAddress, campaign: Identified) => Checked | Promise<Checked>,
): Promise<Array<Row<Input & Checked & Editable>>> {
	const rows = await readInCampaign(run, (parameters) => {
		const options = parameters.collection('options');
		return {
			...read(parameters),
			makeEditable: options.optional('makeEditable', 'Make Editable', parseFlag) ?? false,
			resume: options.optional('resume', 'Resume Afterwards', parseFlag) ?? false,
		};
	});
	return await run.lookUp(rows, async (input) => {
		const before = await getCampaign(run.client, input);
		if (!isEditable(before) && !input.makeEditable) {
			throw new Problem(
				'This campaign cannot be changed in its present status',
				`${labelOf(input.campaign)} is ${textOf(before.status)}. Add the option 'Make Editable', which stops it sending, and 'Resume Afterwards' to run it again.`,
			);
		}
		return { ...input, ...(await check(input, before)), before };
	});
}

export function nothingToUpdate(): Problem {
	return new MissingValue(
		'There is nothing to update',
		"Give at least one new value, for example under 'Update Fields'.",
	);
}
