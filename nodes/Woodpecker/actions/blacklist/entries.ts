import type { INodeProperties } from 'n8n-workflow';

import type { Blacklist } from '../../api/blacklist';
import { Problem } from '../../base/problem';
import { fold, trim } from '../../base/text';
import { show, textOf } from '../../base/values';
import { accountFields, ACCOUNTS, readClient, resolveClient } from '../../form/account';
import { readEntries } from '../../runner/entries';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { missing, parseText } from '../../values/cell';
import { bareAddress, isAddress, isDomain, parseEmail } from '../../values/email';
import { isExpression } from '../../values/expressions';
import { splitList } from '../../values/list';
import { emptyColumnIn, HOLE_MARK, type Hole } from '../../values/mailText';
import type { Parameters } from '../../values/parameters';
import { oneOf } from '../../values/scalars';

/** In lower case, also from "@example.com" or a bare link to it. */
export function bareDomain(text: string): string {
	return text
		.toLowerCase()
		.replace(/^(?:@|https?:\/\/)/, '')
		.replace(/\/$/, '');
}

/** A domain, or a pattern in which % stands for any text. A pattern needs no dot. */
function parseDomain(value: unknown, field: string): string {
	const domain = bareDomain(parseText(value, field));
	if (isDomain(domain.replaceAll('%', 'x'), domain.includes('%') ? 1 : 2)) return domain;
	throw new Problem(
		`'${field}' holds something that is not a domain`,
		`It is ${show(value)}. Give only the part after the @, such as example.com, or a pattern such as %example%.`,
	);
}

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
	placeholder: 'e.g. one@example.com, two@example.com',
	hint: 'Separate several with commas. In a domain, % stands for any text.',
	description: 'One or more email addresses or domains, separated by commas or line breaks',
};

export function readList(
	parameters: Parameters,
): Blacklist & { client?: ReturnType<typeof readClient> } {
	const account = oneOf([...ACCOUNTS, 'agency'])(parameters.get('account'), 'Account');
	const isAgencyWide = account === 'agency';
	return {
		type: oneOf(['domains', 'emails'] as const)(parameters.get('entryType'), 'Entry Type'),
		isAgencyWide,
		client: isAgencyWide ? undefined : readClient(parameters),
	};
}

export function parseEntry(type: Blacklist['type'], value: unknown, field: string): string {
	const text = parseText(value, field);
	const isEmail = isAddress(bareAddress(text));
	if (type === 'emails' ? isDomain(bareDomain(text).replaceAll('%', 'x')) : isEmail) {
		const [is, choice] = isEmail ? ['an email address', 'Emails'] : ['a domain', 'Domains'];
		throw new Problem(
			`'${field}' holds ${is}, which does not fit 'Entry Type'`,
			`It is ${show(value)}.`,
			`If that is meant, set 'Entry Type' to '${choice}'.`,
		);
	}
	return type === 'emails' ? fold(parseEmail(value, field)) : parseDomain(value, field);
}

function isPattern(entry: unknown): boolean {
	return textOf(entry).includes('%');
}

/** Without its name, %{{ $json.Name }}%.com would block every .com address. */
function refuseHole(pattern: string, hole: Hole): void {
	const withHoles = hole.marked.split(/[,;\n]/).filter((entry) => entry.includes(HOLE_MARK));
	if (withHoles.some((entry) => trim(entry.replaceAll(HOLE_MARK, '')) === trim(pattern)))
		throw emptyColumnIn('Entries', hole, pattern);
}

/** Code can hide the empty column, but not that nothing stands between the two signs. */
function refuseEmptyPattern(entry: string): void {
	if (!entry.includes('%%')) return;
	throw new Problem(
		"'Entries' holds a pattern that has lost its name",
		`It is ${show(entry)}. Check that this row has the column filled in that belongs between the two % signs.`,
	);
}

/** One row for each entry of each item. `check` throws for one that the operation must refuse. */
export async function readBlacklistEntries(
	run: Run,
	check?: (entry: Entry) => void,
): Promise<Array<Row<Entry>>> {
	const inputs = await readEntries(run, {
		noun: 'blacklist entries',
		split: (parameters) => {
			const list = readList(parameters);
			const entries = splitList(parameters.get('entries'), 'Entries');
			if (!entries.length) throw missing('Entries');
			const hole = entries.some(isPattern) ? parameters.holeIn('entries') : undefined;
			return entries.map((value) => ({
				subject: show(value),
				parse: () => {
					if (hole && isPattern(value)) refuseHole(textOf(value), hole);
					if (isExpression(parameters.stored.entries)) refuseEmptyPattern(textOf(value));
					return { ...list, entry: parseEntry(list.type, value, 'Entries') };
				},
			}));
		},
	});
	return await run.lookUp('account', inputs, async ({ client, ...entry }, record) => {
		check?.(entry);
		return { ...entry, clientId: await resolveClient(run, record, client) };
	});
}
