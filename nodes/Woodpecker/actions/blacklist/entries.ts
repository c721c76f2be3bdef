import type { INodeProperties } from 'n8n-workflow';

import { ENTRIES_PER_REQUEST, pathOf, singular, type Blacklist } from '../../api/blacklist';
import { show } from '../../base/show';
import { fold } from '../../base/text';
import { accountFields } from '../../fields/account';
import { missing } from '../../input/cell';
import { parseDomain } from '../../input/domain';
import { parseEmail } from '../../input/email';
import { splitList } from '../../input/list';
import { parseAccount, type NamedReference } from '../../input/reference';
import { oneOf } from '../../input/scalars';
import { sendInBatches, type Verdict } from '../../runner/batches';
import { readEntries } from '../../runner/entries';
import type { Parameters } from '../../runner/parameters';
import { SAFE_TO_RUN_AGAIN } from '../../runner/progress';
import type { Run } from '../../runner/run';

export type Entry = Blacklist & { entry: string };

export const listFields: INodeProperties[] = [
	...accountFields({
		name: 'Agency-Wide',
		value: 'agency',
		description: 'The list that binds every present and future client',
	}),
	{
		displayName: 'Entry Type',
		name: 'entryType',
		type: 'options',
		default: 'emails',
		options: [
			{ name: 'Domains', value: 'domains' },
			{ name: 'Emails', value: 'emails' },
		],
	},
];

export const entriesField: INodeProperties = {
	displayName: 'Entries',
	name: 'entries',
	type: 'string',
	required: true,
	default: '',
	description: 'One or more emails or domains, separated by commas or line breaks, or a list',
};

export function readList(parameters: Parameters): Blacklist & { client?: NamedReference } {
	const account = oneOf(['own', 'client', 'agency'])(parameters.get('account'), 'Account');
	const isAgencyWide = account === 'agency';
	return {
		type: oneOf(['domains', 'emails'] as const)(parameters.get('entryType'), 'Entry Type'),
		isAgencyWide,
		client: isAgencyWide ? undefined : parseAccount(account, () => parameters.get('companyId')),
	};
}

export interface EntryChange {
	done: string;
	/** Throws for an entry that this change must refuse. */
	check: (entry: Entry) => void;
	/** Its verdict is the row's status. */
	send: (list: Blacklist, entries: string[]) => Promise<Verdict<Entry, string>>;
}

/** Adds or removes: one output row for each entry of each item. */
export async function changeEntries(run: Run, { done, check, send }: EntryChange): Promise<void> {
	const inputs = await readEntries(run, {
		noun: 'blacklist entries',
		split: (parameters) => {
			const list = readList(parameters);
			const entries = splitList(parameters.get('entries'), 'Entries');
			if (!entries.length) throw missing('Entries');
			const parse = (value: unknown): string =>
				list.type === 'emails'
					? fold(parseEmail(value, 'Entries'))
					: parseDomain(value, 'Entries', list.isAgencyWide);
			return { entries, describe: show, parse: (value) => ({ ...list, entry: parse(value) }) };
		},
	});
	const entries = await run.lookUp(inputs, async ({ client, ...entry }): Promise<Entry> => {
		check(entry);
		return { ...entry, clientId: await run.directory.clientId(client) };
	});
	const sent = await sendInBatches(run, entries, {
		change: { one: 'entry', many: 'entries', done, ifRunAgain: SAFE_TO_RUN_AGAIN },
		place: (value) => {
			const target = `${value.clientId}${pathOf(value)}`;
			return { target, key: `${target}/${value.entry}`, capacity: ENTRIES_PER_REQUEST };
		},
		send: (batch) =>
			send(
				batch[0],
				batch.map(({ entry }) => entry),
			),
	});
	await run.report(sent, (value) => [{ [singular(value)]: value.entry, status: value.answer }]);
}
