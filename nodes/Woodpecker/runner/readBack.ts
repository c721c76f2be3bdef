import { Problem, raise, toProblem } from '../base/problem';
import { Packer, type Placement } from './packer';
import type { Change } from './progress';
import type { Slot } from './report';
import type { Row, Run } from './run';

export interface ReadBack<Value> {
	change: Change;
	/** With the `key` that the write had. */
	place: (value: Value) => Placement;
	/** Rows that need no proof are passed as they are. */
	isWanted?: (value: Value) => boolean;
	/** Reads a batch, and gives for each row the problem that Woodpecker's data shows, if any. */
	read: (batch: Value[]) => Promise<(value: Value) => Problem | undefined>;
}

function unverified(error: unknown): Problem {
	const { message, description } = toProblem(error);
	return new Problem(
		'The update was sent, but could not be verified',
		`${message}. ${description}`,
	);
}

/** Reads written rows back in shared requests, and keeps those whose change shows. */
export async function readBack<Value>(
	run: Run,
	rows: Array<Row<Value>>,
	{ change, place, isWanted = () => true, read }: ReadBack<Value>,
): Promise<Array<Row<Value>>> {
	run.client.forgetReads();
	const proven = run.journal.step<true>();
	const packer = new Packer<Row<Value>>();
	await run.map(rows, (value, slot) => {
		if (proven.has(slot.id)) run.progress.of(change).accept(place(value).key);
		else if (isWanted(value)) packer.add({ slot, value }, place(value));
	});

	// Rows fail only afterwards, so that an error that stops the execution counts none that is disproved.
	const problems = new Map<Slot, Problem>();
	await run.overlap(packer.batches, async ({ parcels }) => {
		const disproofOf = await read(parcels.map(({ rows }) => rows[0].value)).catch(unverified);
		for (const { key, rows } of parcels) {
			for (const { slot, value } of rows) {
				const problem = disproofOf instanceof Problem ? disproofOf : disproofOf(value);
				if (!problem) {
					proven.set(slot.id, true);
					run.progress.of(change).accept(key);
					continue;
				}
				problems.set(slot, problem);
				if (problem === disproofOf) continue;
				run.progress.of(change).disprove(key);
				run.journal.forgetWrites(slot);
			}
		}
	});
	return await run.map(rows, (value, slot) => {
		const problem = problems.get(slot);
		return problem ? raise(problem) : value;
	});
}
