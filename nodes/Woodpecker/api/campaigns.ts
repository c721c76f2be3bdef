import { unexpectedAnswer } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { bareList, identifiedRows, type Identified } from '../transport/paging';

export const CAMPAIGN_LIST_PATH = '/v1/campaign_list';

/** With one `id`, the row also has the campaign's statistics. */
export async function listCampaigns(
	client: Client,
	clientId: number | undefined,
	query: { id?: number; status?: string } = {},
): Promise<Identified[]> {
	return bareList(await client.read({ path: CAMPAIGN_LIST_PATH, query, clientId }));
}

/** What makes the v2 campaign endpoints answer 409. */
const UNSUPPORTED_FEATURES = 'an IF condition, a scheduled start or manual tasks';

export interface CampaignAddress {
	clientId?: number;
	campaignId: number;
}

export type StatusChange = 'run' | 'pause' | 'stop' | 'make_editable';

export function campaignPath({ campaignId }: CampaignAddress): string {
	return `/v2/campaigns/${campaignId}`;
}

export function campaignKey({ clientId, campaignId }: CampaignAddress): string {
	return `${clientId}/${campaignId}`;
}

export async function getCampaign(client: Client, address: CampaignAddress): Promise<Identified> {
	const { body } = await client.read({
		path: campaignPath(address),
		clientId: address.clientId,
		advice: {
			409: [
				"Woodpecker's API cannot show this campaign",
				`That is so for campaigns with ${UNSUPPORTED_FEATURES}. 'Get Many' and 'Get Statistics' use an older list that should still include it.`,
			],
		},
	});
	return identifiedRows([body])[0];
}

/** The campaign's row of the list, with its counts under `stats`. */
export async function getCampaignStatistics(
	client: Client,
	{ clientId, campaignId }: CampaignAddress,
): Promise<Identified | undefined> {
	const listed = await listCampaigns(client, clientId, { id: campaignId });
	const campaign = listed.find(({ id }) => id === campaignId);
	if (campaign && !campaign.stats) throw unexpectedAnswer('a campaign with statistics');
	return campaign;
}

export async function postCampaignStatus(
	client: Client,
	address: CampaignAddress,
	change: StatusChange,
): Promise<void> {
	await client.send({
		method: 'POST',
		path: `${campaignPath(address)}/${change}`,
		clientId: address.clientId,
		// What Woodpecker answers to a second one is undocumented.
		repeatable: false,
		overlap: change === 'run' ? 'upToSix' : 'paced',
		advice: {
			409: [
				"Woodpecker cannot change this campaign's status",
				`Open it in Woodpecker. It may be incomplete, or have something that the API does not support: ${UNSUPPORTED_FEATURES}.`,
			],
		},
	});
}
