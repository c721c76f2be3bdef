import { fieldOf } from '../base/values';
import type { Client } from '../transport/client';
import { bareList, identifiedRows, type Identified } from '../transport/paging';
import { COMPANIES_PATH } from './companies';

export async function listCompanyMailboxes(
	client: Client,
	companyId: number,
): Promise<Identified[]> {
	const { body } = await client.read({ path: `${COMPANIES_PATH}/${companyId}/email_accounts` });
	return identifiedRows(fieldOf(body, 'content'));
}

export async function listMailboxes(
	client: Client,
	clientId: number | undefined,
): Promise<Identified[]> {
	return bareList(await client.read({ path: '/v2/mailboxes', clientId }));
}
