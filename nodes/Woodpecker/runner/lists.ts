import { Problem, toProblem } from '../base/problem';
import { parseCount, parseFlag } from '../input/scalars';
import type { Parameters } from './parameters';
import type { Result } from './report';
import type { Run } from './run';

/** Gives the failed row for a part of a list, or stops the execution. */
export type FailPart = (error: unknown) => Problem;

function readLimit(parameters: Parameters): number {
	const returnAll = parseFlag(parameters.get('returnAll'), 'Return All');
	return returnAll ? Infinity : parseCount(parameters.get('limit'), 'Limit');
}

/**
 * Runs a Get Many for each item. `list` is not asked for more than 'Limit' rows, and so fetches no
 * further page.
 */
export async function listPerItem<Query>(
	run: Run,
	read: (parameters: Parameters) => Query,
	list: (query: Query, limit: number, failPart: FailPart) => AsyncIterable<Result>,
): Promise<void> {
	const rows = await run.read((parameters) => ({
		query: read(parameters),
		limit: readLimit(parameters),
	}));
	await run.report(rows, async ({ query, limit }, slot) => {
		const failPart: FailPart = (error) => {
			if (run.stopsOnError) run.fail(slot, error);
			return toProblem(error);
		};
		const results: Result[] = [];
		let count = 0;
		for await (const result of list(query, limit, failPart)) {
			results.push(result);
			if (!(result instanceof Problem) && ++count >= limit) break;
			await run.pace();
		}
		return results;
	});
}
