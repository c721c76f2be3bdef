import { listEntries, singular, type Blacklist } from '../../api/blacklist';
import { Problem } from '../../base/problem';
import { fold } from '../../base/text';
import { show } from '../../base/values';
import { resolveClient } from '../../form/account';
import { filtersField } from '../../form/fields';
import { limitFields, listPerItem } from '../../form/lists';
import { parseText } from '../../values/cell';
import { bareAddress } from '../../values/email';
import { splitList } from '../../values/list';
import type { Operation } from '../operation';
import { bareDomain, listFields, parseEntry, readList } from './entries';

/** Reads an entry as Add does, unless it has the filter's wildcard. */
function parseFilter(type: Blacklist['type'], value: unknown, field: string): string {
	const [entry, ...more] = splitList(value, field);
	if (more.length) {
		throw new Problem(
			`'${field}' holds a comma or another separator`,
			`It is ${show(value)}. Look up one entry for each item.`,
		);
	}
	const text = parseText(entry, field);
	if (!text.includes('*')) return parseEntry(type, text, field);
	return type === 'emails' ? fold(bareAddress(text)) : bareDomain(text);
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
			(parameters) => {
				const list = readList(parameters);
				const filters = parameters.filters();
				return {
					...list,
					filter: filters.optional('entry', 'Entry', (value, field) =>
						parseFilter(list.type, value, field),
					),
				};
			},
			async function* ({ client, filter, ...named }, limit, _failPart, record) {
				const list = { ...named, clientId: await resolveClient(run, record, client) };
				const other = list.type === 'emails' ? 'Domains' : 'Emails';
				run.hint(`This lists only ${list.type}. For the others, set 'Entry Type' to '${other}'.`);
				for await (const entry of listEntries(run.client, list, filter, limit))
					yield { [singular(list)]: entry };
			},
		),
};
