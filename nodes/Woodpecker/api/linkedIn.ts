import { z } from 'zod';

import { fieldOf, textOf } from '../base/values';
import { parseAnswer } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { identifiedRows, type Identified } from '../transport/paging';
import { COMPANIES_PATH } from './companies';

export async function listLinkedInAccounts(
	client: Client,
	clientId: number | undefined,
	status?: string,
): Promise<Identified[]> {
	const { body } = await client.read({
		path: '/v2/linkedin_accounts',
		query: { status },
		clientId,
	});
	return identifiedRows(fieldOf(body, 'linkedin_accounts'));
}

/** An account that was never connected has no name yet. */
export function linkedInName(account: Identified): string {
	return textOf(account.full_name) || `Account ${account.id}`;
}

export async function postConnectLink(
	client: Client,
	companyId: number,
	accountId: number,
): Promise<string> {
	const { body } = await client.send({
		method: 'POST',
		path: `${COMPANIES_PATH}/${companyId}/linkedin_accounts/${accountId}/generate-connect-link`,
		repeatable: true,
	});
	return parseAnswer(z.string().min(1), fieldOf(body, 'connect_account_link'), 'a link');
}
