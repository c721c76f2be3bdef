import { listEntries, singular } from '../../api/blacklist';
import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { filtersField, limitFields } from '../../fields/common';
import { parseText } from '../../input/cell';
import { listPerItem } from '../../runner/lists';
import type { Operation } from '../operation';
import { listFields, readList } from './entries';

function parseEntry(value: unknown, field: string): string {
	const entry = parseText(value, field).toLowerCase();
	if (!entry.includes(',')) return entry;
	throw new Problem(
		`'${field}' holds a comma`,
		`It is ${show(value)}. Look up one entry for each item.`,
	);
}

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many blacklist entries',
		description: 'List the blacklisted emails or domains, or check for one',
	},
	fields: [
		...listFields,
		...limitFields,
		filtersField([
			{
				displayName: 'Entry',
				name: 'entry',
				type: 'string',
				default: '',
				description:
					"One email or domain to look for. On an account's list, * stands for any text.",
			},
		]),
	],
	execute: (run) =>
		listPerItem(
			run,
			(parameters) => ({
				...readList(parameters),
				filter: parameters.collection('filters').optional('entry', 'Entry', parseEntry),
			}),
			async function* ({ client, filter, ...named }, limit) {
				const list = { ...named, clientId: await run.directory.clientId(client) };
				for await (const entry of listEntries(run.client, list, filter, limit))
					yield { [singular(list)]: entry };
			},
		),
};
