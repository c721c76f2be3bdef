import { Problem } from '../base/problem';
import { Packer, type Batch, type Placement } from './packer';
import { wentThrough, type Change, type RequestResult, type Row, type RowRecord } from './row';
import type { Run } from './run';
import { BatchSender, type SharedRequest } from './sender';

/** `followsLostAnswer` says that an earlier try, whose answer was lost, may have made the change. */
export type Sent<Value, Answer> = Row<Value & { answer: Answer; followsLostAnswer: boolean }>;

/** Sends the rows that no earlier try got through, and gives all that now have, in input order. */
export async function sendInBatches<Value extends object, Answer>(
	run: Run,
	rows: Array<Row<Value>>,
	request: SharedRequest<Value, Answer>,
): Promise<Array<Sent<Value, Answer>>> {
	const purpose = await sendRows(run, rows, request);
	return await run.map(
		rows.filter(({ record }) => wentThrough(record.results.get(purpose))),
		(value, { results }) => {
			const { answer, doubt } = results.get(purpose) ?? {};
			return { ...value, answer: answer as Answer, followsLostAnswer: !!doubt };
		},
	);
}

/** The same, for a caller who reads the results from the records. Gives the purpose that they are under. */
export async function sendRows<Value, Answer>(
	run: Run,
	rows: Array<Row<Value>>,
	request: SharedRequest<Value, Answer>,
): Promise<string> {
	const sender = new BatchSender(run, request);
	const { change, purpose } = sender;
	if (change) run.beginWriting();
	const isThrough = ({ results }: RowRecord): boolean => wentThrough(results.get(purpose));

	const lastThrough = new Map<string, RowRecord>();
	const thingOf = ({ target, key }: Placement): string => `${target}\n${key}`;
	for (const { record, value } of change ? rows : [])
		if (isThrough(record)) lastThrough.set(thingOf(request.place(value)), record);
	const sentByAnyRow = new Map<string, RequestResult>();
	for (const { results } of change?.sentOnce ? run.records : []) {
		const result = results.get(purpose);
		if (result && result.status !== 'failed') sentByAnyRow.set(result.key, result);
	}
	const packer = new Packer<Value>();
	await run.each(rows, (value, record) => {
		const placement = request.place(value);
		const thing = lastThrough.size ? thingOf(placement) : '';
		if (lastThrough.get(thing) === record) lastThrough.delete(thing);
		// Without content, the key is the whole request. A row that an earlier try could not look up shares it.
		const shared = placement.content === undefined && sentByAnyRow.get(placement.key);
		if (shared && !isThrough(record)) record.results.set(purpose, shared);
		if (isThrough(record)) return;
		const doubt = record.results.get(purpose)?.doubt;
		if (doubt && change?.sentOnce) throw doubt;
		if (lastThrough.has(thing))
			throw new Problem(
				'This row failed, and was not tried again',
				'A later row for the same thing has gone through, and this one would undo it.',
			);
		packer.add({ record, value }, placement);
	});

	// Writes overlap across targets. One waits until those that it must follow are settled for good.
	const started = new Map<Batch<Value>, Promise<void>>();
	await run.overlap(packer.batches, (batch) => {
		const earlier = change ? [...batch.after].flatMap((one) => started.get(one) ?? []) : [];
		const sending = Promise.all(earlier).then(() => sender.send(batch.entries));
		started.set(batch, sending);
		return sending;
	});
	return purpose;
}

export interface SingleRequest<Value, Answer> {
	change: Change;
	/** The thing that a row changes. Its rows keep their order. */
	key: (value: Value) => string;
	/** Rows of one target go one after another. By default it is the key. */
	target?: (value: Value) => string;
	/** Rows of one key that follow each other with the same content are sent once. */
	content?: (value: Value) => unknown;
	needsReadBack?: () => boolean;
	send: (value: Value) => Promise<Answer>;
}

/** For an endpoint that takes one thing a request. */
export async function sendEach<Value extends object, Answer>(
	run: Run,
	rows: Array<Row<Value>>,
	{ change, key, target = key, content, needsReadBack, send }: SingleRequest<Value, Answer>,
): Promise<Array<Sent<Value, Answer>>> {
	return await sendInBatches<Value, Answer>(run, rows, {
		purpose: change,
		place: (value) => ({
			target: target(value),
			key: key(value),
			content: JSON.stringify(content?.(value)),
			capacity: 1,
		}),
		needsReadBack,
		send: ([value]) => send(value).then((answer) => () => answer),
	});
}
