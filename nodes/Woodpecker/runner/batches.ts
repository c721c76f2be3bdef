import { Problem } from '../base/problem';
import { Dispatch, type Outcome, type SharedRequest } from './dispatch';
import { Packer } from './packer';
import type { Change } from './progress';
import type { Slot } from './report';
import type { Row, Run } from './run';

/** `followsDoubt` says that an earlier try, whose answer was lost, may have made the change. */
export type Sent<Value, Answer> = Row<Value & { answer: Answer; followsDoubt: boolean }>;

function overtaken(): Problem {
	return new Problem(
		'This row failed, and was not tried again',
		'A later row for the same thing has gone through, and this one would undo it.',
	);
}

/** Sends rows in shared requests, and returns those that went through, in input order. */
export async function sendInBatches<Value extends object, Answer>(
	run: Run,
	rows: Array<Row<Value>>,
	request: SharedRequest<Value, Answer>,
): Promise<Array<Sent<Value, Answer>>> {
	const { change, place, needsProof } = request;
	const outcomes = change
		? run.journal.writeStep<Outcome<Answer>>()
		: run.journal.step<Outcome<Answer>>();
	const hasGoneThrough = ({ id }: Slot): boolean => 'answer' in (outcomes.get(id) ?? {});

	// On a retry, the last row of each thing that an earlier try changed.
	const lastDone = new Map<string, Slot>();
	const placed = await run.map(rows, (value, slot) => {
		const placement = place(value, slot);
		const thing = `${placement.target}\n${placement.key}`;
		const earlier = outcomes.get(slot.id);
		if (change && earlier && 'answer' in earlier) {
			run.progress.of(change).accept(placement.key, needsProof?.(value, earlier.answer));
			lastDone.set(thing, slot);
		}
		return { value, placement, thing };
	});

	const packer = new Packer<Row<Value>>();
	await run.map(placed, ({ value, placement, thing }, slot) => {
		if (lastDone.get(thing) === slot) lastDone.delete(thing);
		const earlier = outcomes.get(slot.id);
		if (earlier && 'answer' in earlier) return;
		if (earlier && change?.sentOnce) throw earlier.doubt;
		if (lastDone.has(thing)) throw overtaken();
		packer.add({ slot, value }, placement);
	});

	const dispatch = new Dispatch(run, request, outcomes);
	await run.overlap(packer.batches, (batch) => dispatch.start(batch));
	return await run.map(
		rows.filter(({ slot }) => hasGoneThrough(slot)),
		(value, { id }) => ({
			...value,
			...(outcomes.get(id) as { answer: Answer; followsDoubt: boolean }),
		}),
	);
}

export interface SingleRequest<Value, Answer> {
	change: Change;
	/** The thing that a row changes. Its rows keep their order. */
	key: (value: Value, slot: Slot) => string;
	/** Rows of one target go one after another. By default it is the key. */
	target?: (value: Value, slot: Slot) => string;
	/** Rows of one key that follow each other with the same content are sent once. */
	content?: (value: Value) => unknown;
	send: (value: Value) => Promise<Answer>;
}

/** For an endpoint that takes one thing a request. */
export async function sendEach<Value extends object, Answer>(
	run: Run,
	rows: Array<Row<Value>>,
	{ change, key, target = key, content, send }: SingleRequest<Value, Answer>,
): Promise<Array<Sent<Value, Answer>>> {
	return await sendInBatches<Value, Answer>(run, rows, {
		change,
		place: (value, slot) => ({
			target: target(value, slot),
			key: key(value, slot),
			content: JSON.stringify(content?.(value)),
			capacity: 1,
		}),
		send: async ([value]) => {
			const answer = await send(value);
			return () => answer;
		},
	});
}
