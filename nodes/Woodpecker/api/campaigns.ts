import type { Client } from '../transport/client';
import { bareList, type Identified } from '../transport/paging';

/** With one `id`, the row also has the campaign's statistics. */
export async function listCampaigns(
	client: Client,
	clientId: number | undefined,
	query: { id?: number; status?: string } = {},
): Promise<Identified[]> {
	return bareList(await client.read({ path: '/v1/campaign_list', query, clientId }));
}

/** What makes the v2 campaign endpoints answer 409. */
export const UNSUPPORTED_FEATURES = 'an IF condition, a scheduled start or manual tasks';
