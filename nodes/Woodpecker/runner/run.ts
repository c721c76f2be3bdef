import type { IDataObject, IExecuteFunctions, INode, INodeExecutionData } from 'n8n-workflow';

import { Directory } from '../api/directory';
import { inOrder, Pacer } from '../base/async';
import { getOrCreate } from '../base/collections';
import { MissingValue, Problem, toProblem } from '../base/problem';
import { plural } from '../base/text';
import { isEmptyItem } from '../table/items';
import { concernsEveryRow } from '../transport/apiProblem';
import { Client, Halted } from '../transport/client';
import { IN_EXECUTION } from '../transport/retry';
import { Sharing } from '../transport/sharing';
import type { Clock } from '../values/date';
import { isTool, Parameters } from '../values/parameters';
import { Hints } from './hints';
import {
	historyOf,
	nextTryWithinMs,
	RowRecord,
	type History,
	type Origin,
	type Output,
	type Row,
} from './row';

const STEPS_AHEAD = 500;

/** One try of the node. Operations pass all rows through one step before the next. */
export class Run {
	readonly node: INode;
	readonly client: Client;
	readonly directory: Directory;

	readonly sharing: Sharing;
	/** Only under Retry On Fail. */
	readonly history?: History;
	readonly stopsOnError: boolean;
	readonly items: INodeExecutionData[];
	readonly isTool: boolean;
	readonly startedAt = Date.now();
	/** This try's rows, in the order of the output. */
	records: RowRecord[] = [];
	/** The failure that has ended the run, and its row. */
	stoppedBy?: { problem: Problem; record?: RowRecord; note?: string };
	/** What the node puts out in place of its rows. */
	summary?: IDataObject[];
	readonly hints = new Hints();

	private isWriting = false;
	private stopsAtEnd = false;
	private hasFilledItem?: boolean;
	private readonly emptyItems = new Set<number>();

	private readonly sharedValues = new Map<string, unknown>();

	private readonly pacer = new Pacer();
	private readonly signal?: AbortSignal;

	constructor(readonly context: IExecuteFunctions) {
		this.node = context.getNode();
		this.isTool = isTool(this.node);
		this.signal = context.getExecutionCancelSignal();
		this.history = historyOf(context);
		this.sharing = this.history?.sharing ?? new Sharing();
		this.client = new Client(context, IN_EXECUTION, this.signal, this.sharing);
		this.directory = new Directory(this.client);
		this.stopsOnError = !context.continueOnFail();
		this.items = context.getInputData();
	}

	/** How often the node has run before in this execution, as in a loop. Retries share it. */
	get index(): number {
		return this.isTool ? 0 : Number(this.context.getWorkflowDataProxy(0).$runIndex);
	}

	get clock(): Clock {
		return { now: this.startedAt, timeZone: this.context.getTimezone() };
	}

	get isCancelled(): boolean {
		return !!this.signal?.aborted;
	}

	get hasFailures(): boolean {
		return this.records.some(({ failure }) => failure);
	}

	/** Also those that an earlier try got to, and this one has not. */
	get recordsOfAllTries(): RowRecord[] {
		return this.history ? [...this.history.records.values()] : this.records;
	}

	get stopsAtOnce(): boolean {
		return this.stopsOnError && !this.stopsAtEnd;
	}

	/** From here on, a failure under Stop lets the other rows finish before it ends the run. */
	stopOnlyAtEnd(): void {
		this.stopsAtEnd = true;
	}

	/** A note that the editor shows above the output. */
	hint(text: string, type: 'info' | 'warning' = 'info', nodeAdvice?: string): void {
		this.hints.add(text, type, nodeAdvice);
	}

	hintAtEmptyRows(): void {
		const { size } = this.emptyItems;
		if (size) this.hint(`${plural(size, 'empty row was', 'empty rows were')} skipped.`);
	}

	/** Ends this try's part in the account. */
	leaveAccount(hasFailed: boolean): void {
		const { history, node, sharing } = this;
		const withinMs = history && hasFailed && !this.isCancelled && nextTryWithinMs(node, history);
		if (withinMs) void sharing.leaveUnlessRetried(withinMs);
		else sharing.leave();
	}

	/** For long loops. Throws once the run is ending. */
	async pace(): Promise<void> {
		await this.pacer.pauseIfDue();
		if (this.stoppedBy || this.isCancelled) throw new Halted();
	}

	parameters(item: number): Parameters {
		return new Parameters(this.context, this.node, item, this.sharedValues);
	}

	addRow<Value>(origin: Origin, value: Value): Row<Value> {
		const fresh = new RowRecord(origin);
		const record = this.history ? getOrCreate(this.history.records, fresh.id, () => fresh) : fresh;
		if (record.failure) record.output = undefined;
		this.records.push(record);
		return { record, value };
	}

	/** One row for each input item. */
	async read<Value>(parse: (parameters: Parameters) => Value): Promise<Array<Row<Value>>> {
		const rows = this.items.map((_, item) => this.addRow({ item }, this.parameters(item)));
		return await this.map(rows, parse);
	}

	/** Runs a step that sends nothing for each row in turn. A row whose step throws drops out. */
	async map<Value, Next>(
		rows: Array<Row<Value>>,
		step: (value: Value, record: RowRecord) => Next,
	): Promise<Array<Row<Next>>> {
		const passed: Array<Row<Next>> = [];
		await this.each(rows, (value, record) => passed.push({ record, value: step(value, record) }));
		return passed;
	}

	/** As `map`, for a step that gives nothing. */
	async each<Value>(
		rows: Array<Row<Value>>,
		step: (value: Value, record: RowRecord) => unknown,
	): Promise<void> {
		for (const { record, value } of rows) {
			await this.pace();
			try {
				step(value, record);
			} catch (error) {
				this.fail(record, error);
			}
		}
	}

	/** Reads once for all tries, because an earlier one may have changed the thing since. */
	async remember<Value>(purpose: string, read: () => Promise<Value>): Promise<Value> {
		if (!this.history) return await read();
		const { reads } = this.history;
		const value = reads.has(purpose) ? (reads.get(purpose) as Value) : await read();
		if (![value].flat().some((part) => part instanceof Problem)) reads.set(purpose, value);
		return value;
	}

	/** As `map`, for a step that reads from Woodpecker. The rows overlap, and keep their order. */
	async lookUp<Value, Next>(
		purpose: string,
		rows: Array<Row<Value>>,
		step: (value: Value, record: RowRecord) => Promise<Next>,
	): Promise<Array<Row<Next>>> {
		const found = await this.overlap(rows, ({ record, value }) =>
			this.remember(`${purpose} of ${record.id}`, () => step(value, record)).then(
				(next) => ({ record, value: next }),
				(error) => this.fail(record, error),
			),
		);
		return found.filter((row) => !!row);
	}

	/** Offers the gate many tasks at once. Even when it throws, none is left running. */
	async overlap<Input, Result>(
		inputs: Input[],
		task: (input: Input) => Promise<Result>,
	): Promise<Result[]> {
		const results: Result[] = [];
		for await (const result of inOrder(inputs, task, await this.client.lookAhead(STEPS_AHEAD))) {
			results.push(result);
			await this.pace();
		}
		return results;
	}

	/** The last step of a row whose output has to be read from Woodpecker. */
	async report<Value>(
		rows: Array<Row<Value>>,
		step: (value: Value, record: RowRecord) => Promise<Output[]>,
	): Promise<void> {
		for (const { record, value } of await this.lookUp('output', rows, step)) record.output = value;
	}

	/** Finishes the rows that `output` has an item for, and gives the others. */
	async finish<Value>(
		rows: Array<Row<Value>>,
		output: (value: Value, record: RowRecord) => IDataObject | false,
	): Promise<Array<Row<Value>>> {
		const open: Array<Row<Value>> = [];
		await this.each(rows, (value, record) => {
			const json = output(value, record);
			if (json) record.output = [json];
			else open.push({ record, value });
		});
		return open;
	}

	/** Ends the checks. Under Stop, nothing is written if a row has failed one. */
	beginWriting(): void {
		const mustStop = this.stopsOnError && !this.isWriting;
		if (mustStop && this.hasFailures) throw new Halted();
		this.isWriting = true;
	}

	/** Under Stop, the checks go on after a bad row, so that one error can list them all. */
	fail(record: RowRecord, error: unknown, note?: string): undefined {
		let problem = toProblem(error);
		const { item } = record.origin;
		if (problem instanceof MissingValue && isEmptyItem(this.items[item])) {
			if ((this.hasFilledItem ??= !this.items.every(isEmptyItem))) {
				this.emptyItems.add(item);
				record.output = [];
				return;
			}
			problem = new Problem(problem.message, `${problem.description} Every input item is empty.`);
		}
		record.output = [problem];
		if (!this.stopsAtOnce || !(this.isWriting || concernsEveryRow(problem))) return;
		this.stoppedBy ??= { problem, record, note };
		this.client.halt('all');
		throw new Halted();
	}

	/** Under Continue, n8n would answer a thrown error by passing the input on as if it had worked. */
	failEveryItem(error: unknown): void {
		if (error instanceof Halted) return;
		const problem = toProblem(error);
		if (this.stopsOnError) {
			this.stoppedBy ??= { problem };
			return;
		}
		// A row that has written something stays, so that its error can say so.
		const written = this.recordsOfAllTries.filter((record) => record.mayHaveWritten);
		const byId = new Map(written.map((record) => [record.id, record]));
		for (const item of this.items.keys()) {
			const record = new RowRecord({ item });
			if (!byId.has(record.id)) byId.set(record.id, record);
		}
		this.records = [...byId.values()].sort((one, other) => one.origin.item - other.origin.item);
		for (const record of this.records) record.output = [problem];
	}
}
