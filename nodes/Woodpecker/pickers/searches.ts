import type {
	ILoadOptionsFunctions,
	INodeListSearchItems,
	INodeListSearchResult,
} from 'n8n-workflow';

import { listCampaigns } from '../api/campaigns';
import { listCompanies } from '../api/companies';
import { listUsers } from '../api/guests';
import { Problem } from '../base/problem';
import { fold } from '../base/text';
import { isBlank, textOf } from '../base/values';
import { openLocator, parseAccount, parseNamedReference } from '../input/reference';
import { Directory } from '../lookup/directory';
import { toNodeError } from '../runner/nodeError';
import { Client } from '../transport/client';
import { collect } from '../transport/paging';
import { IN_EDITOR } from '../transport/retry';

type Search = (this: ILoadOptionsFunctions, filter?: string) => Promise<INodeListSearchResult>;
type Choices = (client: Client, context: ILoadOptionsFunctions) => Promise<INodeListSearchItems[]>;

/** The editor knows that another entry was picked only by its name. */
function toldApart(entries: INodeListSearchItems[]): INodeListSearchItems[] {
	const counts = new Map<string, number>();
	for (const { name } of entries) counts.set(name, (counts.get(name) ?? 0) + 1);
	return entries.map(({ name, value }) => ({
		name: counts.get(name) === 1 ? name : `${name}, ID ${value}`,
		value,
	}));
}

/** Woodpecker cannot search these lists, so all pages are read and filtered here. */
function searchOver(choices: Choices): Search {
	return async function (filter = '') {
		try {
			const sought = fold(filter);
			const results = toldApart(await choices(new Client(this, IN_EDITOR), this))
				.filter(({ name, value }) => fold(name).includes(sought) || String(value) === sought)
				.sort((a, b) => a.name.localeCompare(b.name));
			return { results };
		} catch (error) {
			throw toNodeError(this.getNode(), error);
		}
	};
}

/** The editor resolves expressions before it asks, unless it has no input data to do it with. */
function chosenCompany(context: ILoadOptionsFunctions): unknown {
	const locator = context.getCurrentNodeParameter('companyId');
	const { value } = openLocator(locator);
	if (!isBlank(value) && !(typeof value === 'string' && value.startsWith('='))) return locator;
	throw new Problem(
		'Choose a company first',
		'This list depends on the company. If that comes from an expression, run the earlier nodes first.',
	);
}

export const searchCompanies = searchOver(async (client) =>
	(await collect(listCompanies(client))).map(({ id, name, active }) => ({
		name: active === false ? `${name} (inactive)` : name,
		value: id,
	})),
);

export const searchGuests = searchOver(async (client, context) => {
	const company = parseNamedReference(chosenCompany(context), 'Company');
	const companyId = await new Directory(client).companyId(company);
	return (await collect(listUsers(client, companyId, 'guest'))).map(({ id, name, email }) => ({
		name: name ? `${name} (${email})` : email,
		value: id,
	}));
});

export const searchCampaigns = searchOver(async (client, context) => {
	const account = parseAccount(context.getCurrentNodeParameter('account') ?? 'own', () =>
		chosenCompany(context),
	);
	const campaigns = await listCampaigns(client, await new Directory(client).clientId(account));
	return campaigns.map(({ id, name, status }) => ({
		name: `${textOf(name)} (${textOf(status).toLowerCase()})`,
		value: id,
	}));
});
