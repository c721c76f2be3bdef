import type { IDataObject } from 'n8n-workflow';

import { getCampaignStatistics, listCampaigns } from '../../api/campaigns';
import { defined, objectOf } from '../../base/values';
import { accountOrAllFields } from '../../form/account';
import { choiceField, filtersField, optionsField, switchField } from '../../form/fields';
import { limitFields, listInAccount } from '../../form/lists';
import { readShape, simplifyField, withErrorRenamed } from '../../form/simplify';
import { oneOf, parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';
import { COUNTS } from './getStatistics.operation';

const SIMPLE_KEYS = [
	'id',
	'name',
	'status',
	'created',
	'from_emails',
	'folder_name',
	'per_day',
	'error_message',
];
const STATUSES = {
	COMPLETED: 'Completed',
	DRAFT: 'Draft',
	EDITED: 'Edited',
	PAUSED: 'Paused',
	RUNNING: 'Running',
	STOPPED: 'Stopped',
};
const parseStatus = oneOf(Object.keys(STATUSES));

/** Only third-party code shows `queue`, the prospects who are still to be mailed. */
function countsIn(stats: IDataObject): IDataObject {
	const counts = Object.fromEntries(COUNTS.map((key) => [key, stats[key] ?? null]));
	return defined({ ...counts, queue: stats.queue });
}

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many campaigns',
		description: "List an account's campaigns",
	},
	fields: [
		...accountOrAllFields,
		...limitFields,
		simplifyField,
		filtersField([{ ...choiceField('status', 'Status', STATUSES), default: 'RUNNING' }]),
		optionsField([
			switchField(
				'includeStatistics',
				'Include Statistics',
				"Whether to add each campaign's counts, such as sent and replied. That takes one more request for each campaign.",
			),
		]),
	],
	execute: (run) =>
		listInAccount(
			run,
			(parameters) => ({
				status: parameters.filters().optional('status', 'Status', parseStatus),
				includesStatistics: parameters
					.collection('options')
					.optional('includeStatistics', 'Include Statistics', parseFlag),
				shape: readShape(parameters, SIMPLE_KEYS),
			}),
			async (clientId, { status, includesStatistics, shape }, limit) => {
				const campaigns = (await listCampaigns(run.client, clientId, { status })).slice(0, limit);
				if (!includesStatistics) return campaigns.map(withErrorRenamed).map(shape);
				return await run.overlap(campaigns, async (campaign) => {
					const { stats } =
						(await getCampaignStatistics(run.client, { clientId, campaignId: campaign.id })) ??
						campaign;
					return {
						...shape(withErrorRenamed({ ...campaign, stats })),
						...countsIn(objectOf(stats)),
					};
				});
			},
		),
};
