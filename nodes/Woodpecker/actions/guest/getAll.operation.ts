import { listCompanies } from '../../api/companies';
import { listUsers } from '../../api/guests';
import { toProblem } from '../../base/problem';
import { filtersField, limitFields, shownWhen } from '../../fields/common';
import { companyLocator } from '../../fields/locators';
import { KNOWN_PERMISSIONS } from '../../input/permissions';
import type { NamedReference } from '../../input/reference';
import { oneOf, parseFlag } from '../../input/scalars';
import { listPerItem } from '../../runner/lists';
import type { Parameters } from '../../runner/parameters';
import type { Result } from '../../runner/report';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { readCompany } from '../scope';

interface Query {
	/** Absent for all companies. */
	company?: NamedReference;
	activeOnly: boolean;
	permission?: string;
}

function readQuery(parameters: Parameters): Query {
	const filters = parameters.collection('filters');
	return {
		company: parseFlag(parameters.get('allCompanies'), 'All Companies')
			? undefined
			: readCompany(parameters),
		activeOnly: filters.optional('activeOnly', 'Active Companies Only', parseFlag) ?? false,
		permission: filters.optional('permission', 'Has Permission', oneOf(KNOWN_PERMISSIONS)),
	};
}

async function* companiesOf(
	run: Run,
	{ company, activeOnly }: Query,
): AsyncGenerator<{ id: number; name?: string }> {
	if (!company) {
		yield* listCompanies(run.client, activeOnly || undefined);
	} else if (company.id !== undefined && !activeOnly) {
		yield { id: company.id };
	} else {
		const found = await run.directory.company(company);
		if (!activeOnly || found.active) yield found;
	}
}

async function* guestsOf(run: Run, query: Query): AsyncGenerator<Result> {
	for await (const company of companiesOf(run, query)) {
		try {
			for await (const user of listUsers(run.client, company.id, 'guest')) {
				const { id, name, email, guest_permissions: permissions } = user;
				if (query.permission && !permissions.includes(query.permission)) continue;
				const companyName = company.name === undefined ? {} : { company_name: company.name };
				yield { company_id: company.id, ...companyName, id, name, email, permissions };
			}
		} catch (error) {
			yield toProblem(error);
		}
	}
}

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many guests',
		description: 'List guests and their permissions, for one client company or all of them',
	},
	fields: [
		{
			displayName: 'All Companies',
			name: 'allCompanies',
			type: 'boolean',
			default: false,
			description: 'Whether to list the guests of every client company',
		},
		shownWhen({ allCompanies: [false] }, companyLocator),
		...limitFields,
		filtersField([
			{
				displayName: 'Active Companies Only',
				name: 'activeOnly',
				type: 'boolean',
				default: true,
				description: 'Whether to leave out the guests of deactivated companies',
			},
			{
				displayName: 'Has Permission',
				name: 'permission',
				type: 'options',
				default: 'mailboxes',
				options: [{ name: 'Mailboxes', value: 'mailboxes' }],
			},
		]),
	],
	execute: (run) => listPerItem(run, readQuery, (query) => guestsOf(run, query)),
};
