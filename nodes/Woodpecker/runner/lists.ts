import { Problem } from '../base/problem';
import { parseCount, parseFlag } from '../input/scalars';
import type { Parameters } from './parameters';
import type { Result } from './report';
import type { Run } from './run';

function readLimit(parameters: Parameters): number {
	const returnAll = parseFlag(parameters.get('returnAll'), 'Return All');
	return returnAll ? Infinity : parseCount(parameters.get('limit'), 'Limit');
}

/**
 * Runs a Get Many for each item. `list` is not asked for more than 'Limit' rows, and so fetches no
 * further page. It may yield a Problem for a part of the list that failed alone.
 */
export async function listPerItem<Query>(
	run: Run,
	read: (parameters: Parameters) => Query,
	list: (query: Query, limit: number) => AsyncIterable<Result>,
): Promise<void> {
	const rows = await run.read((parameters) => ({
		query: read(parameters),
		limit: readLimit(parameters),
	}));
	await run.report(rows, async ({ query, limit }) => {
		const results: Result[] = [];
		let count = 0;
		for await (const result of list(query, limit)) {
			if (result instanceof Problem && run.stopsOnError) throw result;
			results.push(result);
			if (!(result instanceof Problem) && ++count >= limit) break;
			await run.pace();
		}
		return results;
	});
}
