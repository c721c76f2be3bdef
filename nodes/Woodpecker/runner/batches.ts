// Sends rows in as few requests as their order allows.
import { Problem, toProblem } from '../base/problem';
import { listed } from '../base/text';
import { isInDoubt, isRejection } from '../transport/apiProblem';
import { Halted } from '../transport/client';
import { rowLabel } from './output';
import { Packer, type Batch, type BatchEntry, type Placement } from './packer';
import {
	wentThrough,
	WITHDRAWN,
	type Change,
	type RequestResult,
	type Row,
	type RowRecord,
} from './row';
import type { Run } from './run';

interface SharedRequest<Value, Answer> {
	/** The change that it makes or, if it only reads, what it reads. */
	purpose: Change | string;
	place: (value: Value) => Placement;
	/** Gives a way to ask for each row's part of the answer, or the problem with that row alone. */
	send: (values: Value[]) => Promise<(value: Value) => Answer | Problem | typeof WITHDRAWN>;
	/** Whether this answer leaves it to a read-back to show that the row's change was made. */
	needsReadBack?: (value: Value, answer: Answer) => boolean;
	/**
	 * After a rejection, finds out what it can without writing: throws a rejection if the target
	 * itself is at fault, and otherwise may tell what it suspects to be wrong with each row.
	 */
	diagnose?: (
		value: Value,
		rejection: Problem,
	) => Promise<((value: Value) => Problem | undefined) | void>;
}

/** Sends batches, narrows rejected ones down, and puts each row's result in its record. */
class BatchSender<Value, Answer> {
	readonly purpose: string;
	readonly change?: Change;
	private readonly rejectedTargets = new Map<string, Problem>();

	constructor(
		private readonly run: Run,
		private readonly request: SharedRequest<Value, Answer>,
	) {
		const { purpose } = request;
		this.change = typeof purpose === 'string' ? undefined : purpose;
		this.purpose = typeof purpose === 'string' ? purpose : purpose.done;
	}

	async send(entries: Array<BatchEntry<Value>>): Promise<void> {
		const [{ target, rows }] = entries;
		const known = this.rejectedTargets.get(target);
		if (known) return this.fail(entries, known);
		const rejection = await this.attempt(entries);
		if (!rejection) return;
		// Narrowing writes, so a run that is stopping only names what it knows.
		const isStopping = this.run.stopsAtOnce && !!this.change;
		if (isStopping) this.run.client.halt('writes');
		const diagnosis = await this.request.diagnose?.(rows[0].value, rejection).catch(toProblem);
		if (isRejection(diagnosis)) {
			this.rejectedTargets.set(target, rejection);
			return this.fail(entries, rejection);
		}
		// Any other failure of the diagnosis only means that narrowing must do without it.
		const suspect = ({ rows: [{ value }] }: BatchEntry<Value>): Problem | undefined =>
			typeof diagnosis === 'function' ? diagnosis(value) : undefined;
		if (!isStopping) return await this.narrow(entries, rejection, suspect);
		const first = entries.find(suspect);
		this.fail(first ? [first] : entries, (first && suspect(first)) ?? rejection);
	}

	private async narrow(
		entries: Array<BatchEntry<Value>>,
		rejection: Problem,
		suspect: (entry: BatchEntry<Value>) => Problem | undefined,
	): Promise<void> {
		if (entries.length === 1) return this.fail(entries, suspect(entries[0]) ?? rejection);
		const alone = entries.filter(suspect).map((entry) => [entry]);
		const half = Math.ceil(entries.length / 2);
		const parts = alone.length
			? [entries.filter((entry) => !suspect(entry)), ...alone]
			: [entries.slice(0, half), entries.slice(half)];
		for (const part of parts.filter(({ length }) => length)) {
			const rejectedAgain = await this.attempt(part);
			if (rejectedAgain) await this.narrow(part, rejectedAgain, suspect);
		}
	}

	/** Records every row's result, and fails those that failed. A rejection is returned instead. */
	private async attempt(entries: Array<BatchEntry<Value>>): Promise<Problem | undefined> {
		await this.run.pace();
		const values = entries.map(({ rows }) => rows[0].value);
		const answerFor = await this.request.send(values).catch(toProblem);
		const answers = values.map((one) =>
			answerFor instanceof Problem ? answerFor : answerFor(one),
		);
		// First, so that an error that stops the run counts the rows that did go through.
		entries.forEach((entry, index) => this.record(entry, answers[index]));
		if (isRejection(answerFor)) return answerFor;
		// The request that halted the others reports why.
		if (answerFor instanceof Halted) return undefined;
		if (answerFor instanceof Problem) this.fail(entries, answerFor);
		else
			answers.forEach((one, index) => one instanceof Problem && this.fail([entries[index]], one));
		return undefined;
	}

	private record(
		{ key, rows }: BatchEntry<Value>,
		answer: Answer | Problem | typeof WITHDRAWN,
	): void {
		for (const { record, value } of rows) {
			const earlier = record.results.get(this.purpose);
			const doubt = isInDoubt(answer) ? answer : earlier?.doubt;
			let status: RequestResult['status'] = doubt ? 'unknown' : 'failed';
			if (answer === WITHDRAWN) status = 'withdrawn';
			else if (!(answer instanceof Problem))
				status = this.request.needsReadBack?.(value, answer) ? 'accepted' : 'done';
			const mayBeMade = (status !== 'failed' && status !== 'withdrawn') || !!earlier?.mayBeMade;
			const { change } = this;
			record.results.set(this.purpose, { change, key, value, status, mayBeMade, answer, doubt });
		}
	}

	private fail(entries: Array<BatchEntry<Value>>, problem: Problem): void {
		const records = entries.flatMap(({ rows }) => rows.map(({ record }) => record));
		const labels = new Set(records.map((record) => rowLabel(this.run, record)));
		const note = `The request held ${entries.length} rows, from ${listed([...labels], 10)}.`;
		for (const record of records) this.run.fail(record, problem, entries.length > 1 ? note : '');
	}
}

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
		// A row that an earlier try could not look up shares what that try sent for its key.
		const shared = sentByAnyRow.get(placement.key);
		if (shared && !isThrough(record)) record.results.set(purpose, shared);
		if (isThrough(record)) return;
		const doubt = record.results.get(purpose)?.doubt;
		if (doubt && change?.sentOnce) throw doubt;
		if (lastThrough.has(thing))
			throw new Problem(
				'This row failed, and was not tried again',
				'A later row for the same thing has gone through, and this one would undo it.',
			);
		packer.add({ record, value }, placement, change?.sentOnce);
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
