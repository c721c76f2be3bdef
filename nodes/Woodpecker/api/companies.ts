import type { IDataObject } from 'n8n-workflow';

import type { Problem } from '../base/problem';
import { fold } from '../base/text';
import { fieldOf, objectsIn, show, textOf } from '../base/values';
import { unconfirmed } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { checkedRows, envelopeRows, identified, type Identified } from '../transport/paging';

export type Company = Identified & { name: string };

export const COMPANIES_PATH = '/v2/agency/companies';

export async function* listCompanies(
	client: Client,
	active?: boolean,
	limit?: number,
): AsyncGenerator<Company> {
	for await (const row of checkedRows(client, { path: COMPANIES_PATH, query: { active } }, limit)) {
		if (active === undefined || row.active === active) yield { ...row, name: textOf(row.name) };
	}
}

export const COMPANIES_PER_REQUEST = 10;

/** Each is billed. Gives a way to ask what was made of each name. */
export async function postCompanies(
	client: Client,
	names: string[],
): Promise<(name: string) => IDataObject | Problem> {
	const { body } = await client.send({
		method: 'POST',
		path: COMPANIES_PATH,
		body: { companies: names.map((name) => ({ name })) },
		repeatable: false,
	});
	const created = objectsIn(fieldOf(body, 'companies')).filter(
		(one) => identified.safeParse(one).success,
	);
	return (name) =>
		created.find((company) => fold(textOf(company.name)) === fold(name)) ?? unconfirmed(show(name));
}

export function listDeliverability(
	client: Client,
	range: { from?: string; to?: string },
	limit: number,
): AsyncGenerator<Identified> {
	const query = { ...range, per_page: 50 };
	return envelopeRows(client, { path: '/v2/agency/deliverability', query }, limit);
}
