import { Problem, toProblem } from '../base/problem';
import { listed } from '../base/text';
import { isInDoubt, isRejection } from '../transport/apiProblem';
import { Halted } from '../transport/client';
import { rowLabel } from './output';
import type { BatchEntry, Placement } from './packer';
import { WITHDRAWN, type Change, type RequestResult } from './row';
import type { Run } from './run';

export interface SharedRequest<Value, Answer> {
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
export class BatchSender<Value, Answer> {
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
