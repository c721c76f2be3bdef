import type { IDataObject } from 'n8n-workflow';

import { objectsIn } from '../base/values';
import type { Client } from '../transport/client';
import { openEnvelope, pagedRows, type Identified } from '../transport/paging';

export const MOST_TASKS = 500;

/** The account's own team, whose pages count from 0, unlike those of a company's users. */
export function listTeam(
	client: Client,
	clientId: number | undefined,
	limit: number,
): AsyncGenerator<Identified> {
	return pagedRows(client, {
		request: { path: '/v2/users', clientId },
		firstPage: 0,
		open: openEnvelope,
		keyOf: (user) => user.id,
		limit,
	});
}

/** There is no paging. The answer for no tasks is undocumented, so anything but a list is none. */
export async function listTasks(
	client: Client,
	clientId: number | undefined,
	limit: number,
): Promise<IDataObject[]> {
	const query = { limit: Math.min(limit, MOST_TASKS) };
	return objectsIn((await client.read({ path: '/v2/manual_tasks', query, clientId })).body);
}
