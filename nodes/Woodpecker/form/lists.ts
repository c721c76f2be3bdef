// A Get Many: its limit, and the accounts that it lists.
import type { IDataObject, INodeProperties } from 'n8n-workflow';

import { groupBy } from '../base/collections';
import { Problem, raise, toProblem } from '../base/problem';
import { plural } from '../base/text';
import { show } from '../base/values';
import { withClient } from '../runner/output';
import type { Output, RowRecord } from '../runner/row';
import type { Run } from '../runner/run';
import { Halted } from '../transport/client';
import type { Parameters } from '../values/parameters';
import { oneOf, parseCount, parseFlag } from '../values/scalars';
import { ACCOUNTS, readClient, resolveClient } from './account';

export const limitFields: INodeProperties[] = [
	{
		displayName: 'Return All',
		name: 'returnAll',
		type: 'boolean',
		default: false,
		description: 'Whether to return all results or only up to a given limit',
	},
	{
		displayName: 'Limit',
		name: 'limit',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 50,
		displayOptions: { show: { returnAll: [false] } },
		description: 'Max number of results to return',
	},
];

export type FailPart = (error: unknown) => Problem;

/** Gives the failed row for a part of a list, or stops the execution. */
function failPart(run: Run, record: RowRecord, error: unknown): Problem {
	if (run.stopsOnError) run.fail(record, error);
	return toProblem(error);
}

function readLimit(parameters: Parameters): number {
	const returnAll = parseFlag(parameters.get('returnAll'), 'Return All');
	return returnAll ? Infinity : parseCount(parameters.get('limit'), 'Limit');
}

/** `list` is not asked for more than `limit` rows, and so fetches no further page. */
async function upToLimit<One extends Output>(
	run: Run,
	list: AsyncIterable<One> | One[],
	limit: number,
): Promise<One[]> {
	const results: One[] = [];
	let count = 0;
	for await (const result of list) {
		results.push(result);
		if (!(result instanceof Problem) && ++count >= limit) break;
		await run.pace();
	}
	if (count >= limit)
		run.hint(
			`The list stopped at its limit of ${plural(limit, 'row')}, and there may be more. Turn on 'Return All' to get them.`,
			'warning',
		);
	return results;
}

/** Runs a Get Many for each item. */
export async function listPerItem<Query>(
	run: Run,
	read: (parameters: Parameters) => Query,
	list: (
		query: Query,
		limit: number,
		failPart: FailPart,
		record: RowRecord,
	) => AsyncIterable<Output>,
): Promise<void> {
	const rows = await run.read((parameters) => ({
		query: read(parameters),
		limit: readLimit(parameters),
	}));
	await run.report(rows, ({ query, limit }, record) =>
		upToLimit(
			run,
			list(query, limit, (error) => failPart(run, record, error), record),
			limit,
		),
	);
}

// A Get Many on the account that each item chooses, or on all clients.

const parseAccounts = oneOf([...ACCOUNTS, 'allClients']);
const FILTERS_OF_ONE_ACCOUNT = { campaignId: 'Campaign', mailboxIds: 'Mailbox Names or IDs' };

function wantsAllClients(parameters: Parameters): boolean {
	if (parseAccounts(parameters.get('account'), 'Account') !== 'allClients') return false;
	const filters = parameters.filters();
	for (const [name, label] of Object.entries(FILTERS_OF_ONE_ACCOUNT)) {
		if (!filters.optional(name, label, () => true)) continue;
		throw new Problem(
			`The filter '${label}' cannot be used with All Clients`,
			"What it names belongs to one account. Remove the filter, or set 'Account' to 'Client'.",
		);
	}
	return true;
}

async function listAllClients(
	run: Run,
	record: RowRecord,
	listOf: (clientId: number) => Promise<IDataObject[]>,
): Promise<Output[]> {
	const clients = (await run.directory.companies()).rows.filter(({ active }) => active);
	if (!clients.length) run.hint('Your agency has no active client.', 'warning');
	const lists = await run.overlap(clients, async ({ id, name }): Promise<Output[]> => {
		return await listOf(id).then(
			(rows) => rows.map((row) => withClient(row, { id, name })),
			(error: unknown) => {
				if (error instanceof Halted) raise(error);
				const problem = toProblem(error).after(`The client ${show(name)} could not be read.`);
				return [failPart(run, record, problem)];
			},
		);
	});
	return lists.flat();
}

export async function listInAccount<Query>(
	run: Run,
	read: (parameters: Parameters) => Query,
	list: (
		clientId: number | undefined,
		query: Query,
		limit: number,
	) => AsyncIterable<IDataObject> | Promise<IDataObject[]>,
): Promise<void> {
	const rows = await run.read((parameters) => {
		const isAll = wantsAllClients(parameters);
		const client = isAll ? undefined : readClient(parameters);
		const [query, limit] = [read(parameters), readLimit(parameters)];
		// The query holds 'Simplify' as a function, which JSON leaves out.
		const simplify = isAll && parameters.has('simplify') && parameters.get('simplify');
		const key = isAll ? JSON.stringify([query, limit, simplify]) : undefined;
		return { isAll, client, query, limit, key };
	});
	const groups = [...groupBy(rows, ({ record, value }) => value.key ?? record).values()];
	for (const group of groups.filter(({ length }) => length > 1)) {
		for (const { record } of group.slice(1)) record.output = [];
		group[0].record.sharedBy = group.map(({ record }) => ({ item: record.origin.item }));
		run.hint('Several items asked for the same list of all clients, which is given once.');
	}
	const firsts = groups.map(([first]) => first);
	await run.report(firsts, async ({ isAll, client, query, limit }, record) => {
		const listOf = async (clientId?: number): Promise<IDataObject[]> =>
			await upToLimit(run, await list(clientId, query, limit), limit);
		if (isAll) return await listAllClients(run, record, listOf);
		return await listOf(await resolveClient(run, record, client));
	});
}
