import { Problem, toProblem } from '../base/problem';
import { isInDoubt, isRejection } from '../transport/apiProblem';
import { Halted } from '../transport/client';
import type { Notes } from './journal';
import type { Batch, Parcel, Placement } from './packer';
import type { Change } from './progress';
import type { Slot } from './report';
import type { Row, Run } from './run';

const MOST_ITEMS_NAMED = 10;

/** Gives a row's part of the answer to a shared request, or the problem with that row alone. */
export type Verdict<Value, Answer> = (value: Value) => Answer | Problem;

type Suspicion<Value> = (value: Value) => Problem | undefined;

export interface SharedRequest<Value, Answer> {
	/** Absent for a request that only reads. */
	change?: Change;
	place: (value: Value, slot: Slot) => Placement;
	send: (values: Value[]) => Promise<Verdict<Value, Answer>>;
	/** Whether this answer leaves it to a read-back to show that the row's change was made. */
	needsProof?: (value: Value, answer: Answer) => boolean;
	/**
	 * After a rejection, finds out what it can without writing: throws a rejection if the target
	 * itself is at fault, and otherwise may tell what it suspects to be wrong with each row.
	 */
	diagnose?: (value: Value, rejection: Problem) => Promise<Suspicion<Value> | void>;
}

type Parcels<Value> = Array<Parcel<Row<Value>>>;

function sharedRequestNote<Value>(parcels: Parcels<Value>): string {
	if (parcels.length < 2) return '';
	const items = [...new Set(parcels.flatMap(({ rows }) => rows.map(({ slot }) => slot.item)))];
	const named = items.slice(0, MOST_ITEMS_NAMED).join(', ');
	const more =
		items.length > MOST_ITEMS_NAMED ? ` and ${items.length - MOST_ITEMS_NAMED} more` : '';
	return `The request held ${parcels.length} rows, from item${items.length > 1 ? 's' : ''} ${named}${more}.`;
}

/** What became of a row's request: an answer, or the failure that left it in doubt. */
export type Outcome<Answer> = { answer: Answer; followsDoubt: boolean } | { doubt: Problem };

/** Sends batches, narrows rejected ones down, and notes each row's outcome. */
export class Dispatch<Value, Answer> {
	private readonly started = new Map<Batch<Row<Value>>, Promise<void>>();
	private readonly latestOfTarget = new Map<string, Promise<void>>();
	private readonly faultyTargets = new Map<string, Problem>();

	constructor(
		private readonly run: Run,
		private readonly request: SharedRequest<Value, Answer>,
		private readonly outcomes: Notes<Outcome<Answer>>,
	) {}

	/** Writes overlap across targets. One waits until those it must follow are settled for good. */
	async start(batch: Batch<Row<Value>>): Promise<void> {
		const earlier = [
			this.latestOfTarget.get(batch.target),
			...[...batch.after].map((one) => this.started.get(one)),
		];
		const awaited = this.request.change ? earlier.flatMap((one) => one ?? []) : [];
		const settled = Promise.all(awaited).then(() => this.send(batch));
		this.started.set(batch, settled);
		this.latestOfTarget.set(batch.target, settled);
		await settled;
	}

	private async send({ target, parcels }: Batch<Row<Value>>): Promise<void> {
		const known = this.faultyTargets.get(target);
		if (known) return this.fail(parcels, known);
		const rejection = await this.attempt(parcels);
		if (!rejection) return;
		if (this.run.stopsOnError) this.run.client.halt('writes');
		const suspects = new Map<Parcel<Row<Value>>, Problem>();
		try {
			const suspicionOf = await this.request.diagnose?.(parcels[0].rows[0].value, rejection);
			for (const parcel of parcels) {
				const problem = suspicionOf?.(parcel.rows[0].value);
				if (problem) suspects.set(parcel, problem);
			}
		} catch (error) {
			// Any other failure of the diagnosis only means that narrowing must do without it.
			if (isRejection(error)) {
				this.faultyTargets.set(target, rejection);
				return this.fail(parcels, rejection);
			}
		}
		// Narrowing writes, so an execution that is stopping only names what it knows.
		if (!this.run.stopsOnError) return await this.narrow(parcels, rejection, suspects);
		const [[suspect, problem] = []] = suspects;
		return suspect && problem ? this.fail([suspect], problem) : this.fail(parcels, rejection);
	}

	private async narrow(
		parcels: Parcels<Value>,
		rejection: Problem,
		suspects: Map<Parcel<Row<Value>>, Problem>,
	): Promise<void> {
		if (parcels.length === 1) return this.fail(parcels, suspects.get(parcels[0]) ?? rejection);
		const alone = parcels.filter((parcel) => suspects.has(parcel)).map((parcel) => [parcel]);
		const half = Math.ceil(parcels.length / 2);
		const parts = alone.length
			? [parcels.filter((parcel) => !suspects.has(parcel)), ...alone]
			: [parcels.slice(0, half), parcels.slice(half)];
		for (const part of parts.filter(({ length }) => length)) {
			const rejectedAgain = await this.attempt(part);
			if (rejectedAgain) await this.narrow(part, rejectedAgain, suspects);
		}
	}

	/** Settles the rows, unless Woodpecker rejects the request: that is returned. */
	private async attempt(parcels: Parcels<Value>): Promise<Problem | undefined> {
		await this.run.pace();
		const { change, needsProof } = this.request;
		const tally = change && this.run.progress.of(change);
		let verdictOn: Verdict<Value, Answer>;
		try {
			verdictOn = await this.request.send(parcels.map(({ rows }) => rows[0].value));
		} catch (error) {
			if (isInDoubt(error)) this.noteDoubt(parcels, error);
			// The request that halted the others reports why.
			if (error instanceof Halted) return undefined;
			if (isRejection(error)) return error;
			this.fail(parcels, toProblem(error));
			return undefined;
		}
		const refused = new Map<Parcel<Row<Value>>, Problem>();
		for (const parcel of parcels) {
			const verdict = verdictOn(parcel.rows[0].value);
			if (verdict instanceof Problem) {
				refused.set(parcel, verdict);
				if (isInDoubt(verdict)) this.noteDoubt([parcel], verdict);
			} else {
				tally?.accept(parcel.key, needsProof?.(parcel.rows[0].value, verdict));
				for (const { slot } of parcel.rows) {
					this.outcomes.set(slot.id, { answer: verdict, followsDoubt: this.outcomes.has(slot.id) });
				}
			}
		}
		// Last, so that an error that stops the execution counts the rows that did go through.
		for (const [parcel, problem] of refused) this.fail([parcel], problem);
		return undefined;
	}

	private noteDoubt(parcels: Parcels<Value>, doubt: Problem): void {
		const { change } = this.request;
		for (const { key, rows } of parcels) {
			// The request that stops the execution says so itself.
			if (change && this.run.isEnding) this.run.progress.of(change).doubt(key);
			for (const { slot } of rows) this.outcomes.set(slot.id, { doubt });
		}
	}

	private fail(parcels: Parcels<Value>, problem: Problem): void {
		if (this.run.stopsOnError)
			this.run.fail(parcels[0].rows[0].slot, problem, sharedRequestNote(parcels));
		for (const { rows } of parcels) {
			for (const { slot } of rows) this.run.fail(slot, problem);
		}
	}
}
