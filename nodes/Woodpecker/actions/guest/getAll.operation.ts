import { listCompanies } from '../../api/companies';
import { listUsers } from '../../api/guests';
import { inOrder } from '../../base/async';
import { readCompany } from '../../form/account';
import {
	choiceField,
	dryRunSwitch,
	filtersField,
	optionsField,
	shownWhen,
	switchField,
} from '../../form/fields';
import { limitFields, listPerItem, type FailPart } from '../../form/lists';
import { companyLocator } from '../../form/locators';
import type { Output } from '../../runner/row';
import type { Run } from '../../runner/run';
import { collect } from '../../transport/paging';
import type { Parameters } from '../../values/parameters';
import type { NamedReference } from '../../values/reference';
import { oneOf, parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';
import { KNOWN_PERMISSIONS } from './shared/permissions';
import { clientCell, sheetRow } from './shared/sheetRow';

interface Query {
	/** Absent for all companies. */
	company?: NamedReference;
	activeOnly: boolean;
	permission?: string;
	asSheetRows?: boolean;
}

function readQuery(parameters: Parameters): Query {
	const filters = parameters.filters();
	return {
		company: parseFlag(parameters.get('allCompanies'), 'All Clients')
			? undefined
			: readCompany(parameters),
		activeOnly: filters.optional('activeOnly', 'Active Clients Only', parseFlag) ?? false,
		permission: filters.optional('permission', 'Has Permission', oneOf(KNOWN_PERMISSIONS)),
		asSheetRows: parameters.collection('options').optional('sheetRows', 'Sheet Rows', parseFlag),
	};
}

type Audited = { id: number; name?: string };

const COMPANIES_AHEAD = 50;

async function* companiesOf(
	run: Run,
	{ company, activeOnly }: Query,
	limit: number,
): AsyncGenerator<Audited> {
	if (!company) {
		// With a limit, the first company may have all the guests that are needed.
		yield* listCompanies(run.client, activeOnly || undefined, limit === Infinity ? limit : 1);
	} else if (company.id !== undefined && !activeOnly) {
		yield { id: company.id };
	} else {
		const found = await run.directory.company(company);
		if (!activeOnly || found.active) yield found;
	}
}

async function* audit(
	run: Run,
	query: Query,
	limit: number,
	failPart: FailPart,
): AsyncGenerator<Output> {
	let wanted = limit;
	async function* guestsOf(company: Audited): AsyncGenerator<Output> {
		const companyName = company.name === undefined ? {} : { company_name: company.name };
		try {
			const client =
				query.asSheetRows &&
				clientCell(
					await run.directory.company({ id: company.id }),
					await run.directory.companies(),
				);
			for await (const user of listUsers(run.client, company.id, 'guest', wanted)) {
				const { id, name, email, guest_permissions: permissions } = user;
				if (query.permission && !permissions.includes(query.permission)) continue;
				wanted--;
				yield client
					? sheetRow(client, user)
					: { company_id: company.id, ...companyName, id, name, email, permissions };
			}
		} catch (error) {
			yield failPart(error);
		}
	}
	const companies = companiesOf(run, query, limit);
	if (limit < Infinity) {
		for await (const company of companies) yield* guestsOf(company);
		return;
	}
	const ahead = await run.client.lookAhead(COMPANIES_AHEAD);
	for await (const guests of inOrder(
		await collect(companies),
		(one) => collect(guestsOf(one)),
		ahead,
	)) {
		yield* guests;
	}
}

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many guests',
		description: 'List guests and their permissions, for one client or all of them',
	},
	fields: [
		// The editor resets a field that is hidden, and the next Sync would then be a real one.
		{ ...dryRunSwitch, hint: 'Get Many changes nothing. This is kept for the other operations.' },
		switchField('allCompanies', 'All Clients', 'Whether to list the guests of every client', false),
		shownWhen({ allCompanies: [false] }, companyLocator),
		...limitFields,
		filtersField([
			switchField(
				'activeOnly',
				'Active Clients Only',
				'Whether to leave out the guests of deactivated clients',
			),
			choiceField('permission', 'Has Permission', { mailboxes: 'Mailboxes' }),
		]),
		optionsField([
			switchField(
				'sheetRows',
				'Sheet Rows',
				'Whether to give each guest as the columns Client, Email, Name and Permissions, for a sheet that Sync can read back',
			),
		]),
	],
	execute: (run) =>
		listPerItem(run, readQuery, (query, limit, failPart) => audit(run, query, limit, failPart)),
};
