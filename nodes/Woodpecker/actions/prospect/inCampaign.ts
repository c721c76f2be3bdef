import type { INodeProperties } from 'n8n-workflow';

import { campaignKey, type CampaignAddress } from '../../api/campaigns';
import type { Problem } from '../../base/problem';
import { textOf } from '../../base/values';
import { readInCampaign } from '../../form/account';
import { readBack } from '../../runner/readBack';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Identified } from '../../transport/paging';
import { rowsPerUrl } from '../../transport/url';
import type { Parameters } from '../../values/parameters';
import { parseFlag } from '../../values/scalars';
import { findProspects, lookUpProspects, readProspect } from './find';
import { prospectKey, prospectsChange, saveProspects } from './requests';

export type Enrolled = CampaignAddress & { found: Identified; force: boolean };

export const forceOption: INodeProperties = {
	displayName: 'Update Inactive Prospects',
	name: 'force',
	type: 'boolean',
	default: false,
	hint: "Woodpecker does not say what this does to the prospect's account-wide status",
	description:
		'Whether to also update a prospect whose account-wide status is not active, which Woodpecker otherwise refuses',
};

/** The request that updates would also enrol a stranger, so each is looked up in the campaign. */
export async function readEnrolled<Value extends object>(
	run: Run,
	read: (parameters: Parameters) => Value,
): Promise<Array<Row<Value & Enrolled>>> {
	const rows = await readInCampaign(run, (parameters) => ({
		prospect: readProspect(parameters),
		force:
			parameters.collection('options').optional('force', 'Update Inactive Prospects', parseFlag) ??
			false,
		...read(parameters),
	}));
	return await findProspects(run, rows);
}

interface CampaignUpdate<Value> {
	done: string;
	fields: (value: Value) => Record<string, string>;
	/** Why the prospect, as read back, does not show the update. */
	check: (value: Value, prospect: Identified | undefined) => Problem | undefined;
}

/** Updates prospects inside their campaigns, and keeps those who then show it. */
export async function updateEnrolled<Value extends Enrolled>(
	run: Run,
	rows: Array<Row<Value>>,
	{ done, fields, check }: CampaignUpdate<Value>,
): Promise<Array<Row<Value>>> {
	const change = prospectsChange(done);
	const saves = await run.map(rows, (value) => ({
		...value,
		record: { email: textOf(value.found.email), ...fields(value) },
		update: true,
		ifInactive: "To update them all the same, turn on the option 'Update Inactive Prospects'.",
	}));
	const saved = await saveProspects(run, saves, change, { needsReadBack: true });
	return await readBack(run, saved, {
		change,
		place: (value) => ({
			target: campaignKey(value),
			key: prospectKey(value),
			capacity: rowsPerUrl(String(value.found.id)),
		}),
		read: async (batch) => {
			const byId = batch.map(({ clientId, campaignId, found }) => ({
				clientId,
				campaignId,
				prospect: { id: found.id },
			}));
			const roster = await lookUpProspects(run, byId);
			return (value) => check(value, roster.withId(value.found.id));
		},
	});
}
