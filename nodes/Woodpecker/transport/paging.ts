import type { IDataObject } from 'n8n-workflow';
import { z } from 'zod';

import { inOrder } from '../base/async';
import { Problem, raise } from '../base/problem';
import { plural } from '../base/text';
import { fieldOf, isRecord, objectOf, objectsIn } from '../base/values';
import { parseAnswer } from './apiProblem';
import type { Client, Read } from './client';
import { MOST_ON_THEIR_WAY } from './pace';
import type { ApiResponse } from './request';

export type Identified = IDataObject & { id: number };

export interface Page<Row> {
	rows: Row[];
	totalRows?: number;
	totalPages?: number;
}

interface PagedList<Row> {
	request: Read;
	firstPage: 0 | 1;
	open: (response: ApiResponse) => Page<Row>;
	keyOf: (row: Row) => string | number;
	/** The rows that the caller is sure to read. No page past them is fetched before its turn. */
	limit?: number;
}

function* range(from: number, below: number): Generator<number> {
	for (let number = from; number < below; number++) yield number;
}

/** Endless. Once the first page gives a total, those that are sure to be needed overlap. */
async function* pagesOf<Row>(client: Client, list: PagedList<Row>): AsyncGenerator<Page<Row>> {
	const { request, firstPage, open, limit = Infinity } = list;
	const fetchPage = async (index: number): Promise<Page<Row>> =>
		open(await client.read({ ...request, query: { ...request.query, page: firstPage + index } }));
	const first = await fetchPage(0);
	yield first;
	const size = first.rows.length;
	const total = first.totalPages || Math.ceil((first.totalRows || size) / size);
	const needed = Math.max(1, Math.min(total, Math.ceil(limit / size)));
	yield* inOrder(range(1, needed), fetchPage, await client.lookAhead(MOST_ON_THEIR_WAY));
	yield* inOrder(range(needed, Infinity), fetchPage, 1);
}

/** Rows may be missing, because the list changed between two pages or one of them was not given. */
class Incomplete extends Problem {}

/** Each row once. Ends on the last, an empty or a repeated page, and fails if the latest total asks for more. */
export async function* pagedRows<Row>(client: Client, list: PagedList<Row>): AsyncGenerator<Row> {
	const { keyOf, request } = list;
	const seen = new Set<string | number>();
	let [pages, fetched, pagesInAll] = [0, 0, 0];
	let pageSize = Number(request.query?.per_page);
	for await (const { rows, totalRows = NaN, totalPages } of pagesOf(client, list)) {
		const seenBefore = seen.size;
		for (const row of rows) {
			if (seen.has(keyOf(row))) continue;
			seen.add(keyOf(row));
			yield row;
		}
		pageSize ||= rows.length || 1;
		if (totalRows === 0) pagesInAll = 0;
		else pagesInAll = (rows.length && totalPages) || Math.ceil(totalRows / pageSize) || pagesInAll;
		if (seen.size === seenBefore) break;
		fetched += rows.length;
		pages++;
		if (totalPages ? pages >= totalPages : fetched >= totalRows && totalRows > 0) return;
	}
	if (pages >= pagesInAll) return;
	client.forgetReads(request.path);
	throw new Incomplete(
		'Woodpecker gave only a part of the list',
		`It ended after ${plural(seen.size, 'row')}, although by its own total it has ${plural(pagesInAll - pages, 'more page')}. Try again later.`,
	);
}

export async function collect<Row>(rows: AsyncIterable<Row>): Promise<Row[]> {
	const collected: Row[] = [];
	for await (const row of rows) collected.push(row);
	return collected;
}

export const identified = z.object({ id: z.number().int().safe() });

const identifiedList = z.array(identified);

export function identifiedRows(rows: unknown): Identified[] {
	parseAnswer(identifiedList, rows, 'a list whose rows have IDs');
	// Whole, and with their keys in Woodpecker's order.
	return rows as Identified[];
}

/** The objects of the list that an answer has under `key`. */
export function listUnder(key: string, body: unknown, expected: string): IDataObject[] {
	return objectsIn(parseAnswer(z.array(z.unknown()), fieldOf(body, key), expected));
}

/** A bare list. For "nothing found", Woodpecker answers 204 or an object with only a message. */
export function bareList({ status, body }: ApiResponse): Identified[] {
	return isNothingFound(status, body) ? [] : identifiedRows(body);
}

export function isNothingFound(status: number, body: unknown): boolean {
	return status === 204 || (isRecord(body) && Object.keys(body).join() === 'message');
}

export function openEnvelope({ body }: ApiResponse): Page<Identified> {
	const totals = objectOf(fieldOf(body, 'pagination_data'));
	return {
		rows: identifiedRows(fieldOf(body, 'content')),
		// The second spelling is the one in the help article on deliverability.
		totalRows: Number(totals.total_elements ?? totals.total_count),
		totalPages: Number(totals.total_pages ?? totals.pages_count),
	};
}

async function readChecked(client: Client, request: Read): Promise<Identified[]> {
	const totals = new Set<number | undefined>();
	const open = (response: ApiResponse): Page<Identified> => {
		const page = openEnvelope(response);
		if (!Number.isNaN(page.totalRows)) totals.add(page.totalRows);
		return page;
	};
	const rows = await collect(
		pagedRows(client, { request, firstPage: 1, open, keyOf: ({ id }) => id }),
	);
	if ([...totals].every((total) => total === rows.length)) return rows;
	client.forgetReads(request.path);
	throw new Incomplete(
		"Woodpecker's list kept changing while it was read",
		'Its pages did not add up to its total, twice in a row, so someone may be missing from it. Run again when nobody is adding or removing people or clients.',
	);
}

/** As `envelopeRows`, for a list that decides access. Read whole, it has to add up to its total. */
export async function* checkedRows(
	client: Client,
	request: Read,
	limit = Infinity,
): AsyncGenerator<Identified> {
	if (limit < Infinity) yield* envelopeRows(client, request, limit);
	else
		yield* await readChecked(client, request).catch((error: Problem) =>
			error instanceof Incomplete ? readChecked(client, request) : raise(error),
		);
}

/** The rows of an agency list, which come as `{content, pagination_data}`. */
export function envelopeRows(
	client: Client,
	request: Read,
	limit?: number,
): AsyncGenerator<Identified> {
	return pagedRows(client, {
		request,
		firstPage: 1,
		open: openEnvelope,
		keyOf: (row) => row.id,
		limit,
	});
}
