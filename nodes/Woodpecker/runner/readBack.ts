import { Problem, raise } from '../base/problem';
import { unverified } from '../transport/apiProblem';
import { Packer, type Placement } from './packer';
import type { Change, RequestResult, Row, RowRecord } from './row';
import type { Run } from './run';

/** How long to wait before a second look at a list that does not show a change. */
export const LAG_MS = 2000;

/** What was read says nothing of this row's write. */
export const NOT_SHOWN = Symbol('not shown');

export type Shown = Problem | typeof NOT_SHOWN | undefined;

interface ReadBack<Value> {
	change: Change;
	place: (value: Value) => Placement;
	/** The other rows are passed as they are. */
	isWanted?: (value: Value) => boolean;
	/** Reads a batch, and gives for each row the problem that Woodpecker's data shows, if any. */
	read: (batch: Value[]) => Promise<(value: Value) => Shown>;
}

/** Reads written rows back, and keeps those whose thing shows the last value written to it. */
export async function readBack<Value>(
	run: Run,
	rows: Array<Row<Value>>,
	{ change, place, isWanted = () => true, read }: ReadBack<Value>,
): Promise<Array<Row<Value>>> {
	run.client.forgetReads();
	const lastWritten = new Map<string, Value>();
	const packer = new Packer<Value>();
	await run.each(rows, (value, record) => {
		const placement = place(value);
		lastWritten.set(`${placement.target}\n${placement.key}`, value);
		if (isWanted(value) && !record.resultOf(change)?.isReadBack)
			packer.add({ record, value }, placement);
	});

	// Rows fail only afterwards, so that an error that stops the run counts none that does not show.
	const problems = new Map<RowRecord, Problem | undefined>();
	await run.overlap(packer.batches, async ({ entries }) => {
		const values = entries.map(({ target, key }) => lastWritten.get(`${target}\n${key}`) as Value);
		const check = await read(values).catch(unverified);
		for (const [index, entry] of entries.entries()) {
			const problem = check instanceof Problem ? check : check(values[index]);
			if (problem === NOT_SHOWN) continue;
			for (const { record } of entry.rows) {
				problems.set(record, problem);
				if (problem === check) continue;
				const shown = { status: problem ? 'failed' : 'done', isReadBack: !problem };
				Object.assign(record.resultOf(change) as RequestResult, shown);
			}
		}
	});
	return await run.map(rows, (value, record) => {
		const problem = problems.get(record);
		return problem ? raise(problem) : value;
	});
}
