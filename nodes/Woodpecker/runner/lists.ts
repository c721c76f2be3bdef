import { Problem, toProblem } from '../base/problem';
import { plural } from '../base/show';
import { parseCount, parseFlag } from '../input/values/scalars';
import type { Parameters } from '../parameters/parameters';
import type { Output } from './row';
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
	list: (query: Query, limit: number, failPart: FailPart) => AsyncIterable<Output>,
): Promise<void> {
	const rows = await run.read((parameters) => ({
		query: read(parameters),
		limit: readLimit(parameters),
	}));
	await run.report(rows, async ({ query, limit }, record) => {
		const failPart: FailPart = (error) => {
			if (run.stopsOnError) run.fail(record, error);
			return toProblem(error);
		};
		const results: Output[] = [];
		let count = 0;
		for await (const result of list(query, limit, failPart)) {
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
	});
}
