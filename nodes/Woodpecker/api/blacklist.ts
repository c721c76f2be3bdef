import { z } from 'zod';

import { fold } from '../base/text';
import { fieldOf } from '../base/values';
import { unexpectedAnswer } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { collect, isNothingFound, pagedRows, type Page } from '../transport/paging';
import type { Advice, ApiResponse } from '../transport/request';

export interface Blacklist {
	type: 'domains' | 'emails';
	isAgencyWide: boolean;
	clientId?: number;
}

/** The most that one request may write, and the account list's largest page. */
export const ENTRIES_PER_REQUEST = 500;

export function pathOf({ type, isAgencyWide }: Blacklist): string {
	return `/v2${isAgencyWide ? '/agency' : ''}/blacklist/${type}`;
}

export function singular({ type }: Blacklist): string {
	return type === 'domains' ? 'domain' : 'email';
}

function entriesIn(body: unknown, { type }: Blacklist): string[] | undefined {
	const entries = z.array(z.string()).safeParse(fieldOf(body, type));
	return entries.success ? entries.data : undefined;
}

export function listEntries(
	client: Client,
	list: Blacklist,
	filter?: string,
	limit?: number,
): AsyncGenerator<string> {
	function open({ status, body }: ApiResponse): Page<string> {
		const rows = isNothingFound(status, body) ? [] : entriesIn(body, list);
		if (!rows) throw unexpectedAnswer(`a list of ${list.type}`);
		const total =
			fieldOf(body, 'total') ?? fieldOf(fieldOf(body, 'pagination_data'), 'total_elements');
		return { rows, totalRows: Number(total) };
	}
	const query = { per_page: ENTRIES_PER_REQUEST, [`${singular(list)}_filter`]: filter };
	const request = { path: pathOf(list), query, clientId: list.clientId };
	return pagedRows(client, { request, firstPage: 0, open, keyOf: (entry) => entry, limit });
}

/** Which of `entries` are on the list now. They must fit into one URL. */
export async function findListed(
	client: Client,
	list: Blacklist,
	entries: string[],
): Promise<Set<string>> {
	return new Set((await collect(listEntries(client, list, entries.join(',')))).map(fold));
}

const NOT_ALLOWED: Advice = [
	'Woodpecker does not let this API key change the agency-wide blacklist',
	"Check the key in the credential. It should be an admin's, from the agency's main account.",
];

export interface Receipt {
	/** The entries that the answer names. Undefined for an answer without a list. */
	named?: Set<string>;
	followsLostAnswer: boolean;
}

/** Woodpecker says that agency-wide emails can be removed. How is inferred from its other lists. */
export async function writeEntries(
	client: Client,
	method: 'POST' | 'DELETE',
	list: Blacklist,
	entries: string[],
): Promise<Receipt> {
	const { body, followsLostAnswer = false } = await client.send({
		method,
		path: pathOf(list),
		body: { [list.type]: entries },
		clientId: list.clientId,
		repeatable: true,
		advice: list.isAgencyWide ? { 401: NOT_ALLOWED, 403: NOT_ALLOWED } : undefined,
	});
	const named = entriesIn(body, list)?.map(fold);
	return { named: named && new Set(named), followsLostAnswer };
}
