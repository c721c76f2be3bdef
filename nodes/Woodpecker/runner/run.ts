import {
	sleep,
	type IDataObject,
	type IExecuteFunctions,
	type INode,
	type INodeExecutionData,
} from 'n8n-workflow';

import { MissingValue, Problem, toProblem } from '../base/problem';
import { plural } from '../base/show';
import { isEmptyRow } from '../input/emptyRow';
import { Directory } from '../lookup/directory';
import { cancelled, Client } from '../transport/client';
import { IN_EXECUTION } from '../transport/retry';
import { traitsOf, type Traits } from '../versions';
import { escapeHtml, toNodeError } from './nodeError';
import { Parameters } from './parameters';
import { Progress } from './progress';
import { subjectNote, toOutputItems, type Result, type Slot } from './report';

const LONGEST_HOLD_MS = 25;

/** A row that has not failed so far, with what is known about it. */
export interface Row<Value> {
	readonly slot: Slot;
	readonly value: Value;
}

/**
 * One execution of the node. Operations pass all rows through one step before the next, so every
 * check comes before the first write. Only the runner knows of order, pairing and On Error.
 */
export class Run {
	readonly node: INode;
	readonly client: Client;
	readonly directory: Directory;
	readonly progress = new Progress();
	readonly stopsOnError: boolean;
	readonly items: INodeExecutionData[];
	readonly traits: Traits;
	readonly isTool: boolean;
	private readonly hasFilledItem: boolean;
	private readonly emptyItems = new Set<number>();
	private readonly signal?: AbortSignal;
	private slots: Slot[] = [];
	private heldSince = Date.now();

	constructor(private readonly context: IExecuteFunctions) {
		this.node = context.getNode();
		this.isTool = this.node.type.endsWith('Tool');
		this.signal = context.getExecutionCancelSignal();
		this.client = new Client(context, IN_EXECUTION, this.signal);
		this.directory = new Directory(this.client);
		this.stopsOnError = !context.continueOnFail();
		this.items = context.getInputData();
		this.traits = traitsOf(this.node.typeVersion);
		this.hasFilledItem = this.items.some(({ json }) => !isEmptyRow(json));
	}

	/** A note that the editor shows above the output. */
	hint(text: string): void {
		this.context.addExecutionHints({ message: escapeHtml(text), location: 'outputPane' });
	}

	/** Lets the rest of n8n run now and then, which is also when a cancellation can arrive. */
	async pace(): Promise<void> {
		if (Date.now() - this.heldSince >= LONGEST_HOLD_MS) {
			await sleep(0);
			this.heldSince = Date.now();
		}
		if (this.signal?.aborted) throw toNodeError(this.node, cancelled());
	}

	parameters(item: number): Parameters {
		// In a tool, $json need not be the node's own input.
		const json = this.isTool ? {} : this.items[item].json;
		return new Parameters(this.context, this.node.parameters, item, json);
	}

	/** Rows come out in the order in which they are added. */
	addRow<Value>(item: number, value: Value, subject?: string): Row<Value> {
		const slot = { item, subject };
		this.slots.push(slot);
		return { slot, value };
	}

	/** One row for each input item. */
	async read<Value>(parse: (parameters: Parameters) => Value): Promise<Array<Row<Value>>> {
		const rows = this.items.map((_, item) => this.addRow(item, this.parameters(item)));
		return await this.map(rows, parse);
	}

	/** Runs a step for each row in turn. A row whose step throws fails and drops out. */
	async map<Value, Next>(
		rows: Array<Row<Value>>,
		step: (value: Value, slot: Slot) => Next | Promise<Next>,
	): Promise<Array<Row<Next>>> {
		const passed: Array<Row<Next>> = [];
		for (const { slot, value } of rows) {
			await this.pace();
			try {
				passed.push({ slot, value: await step(value, slot) });
			} catch (error) {
				this.fail(slot, error);
			}
		}
		return passed;
	}

	/** The last step of a row, which gives its output items. */
	async report<Value>(
		rows: Array<Row<Value>>,
		step: (value: Value) => Result[] | Promise<Result[]>,
	): Promise<void> {
		await this.map(rows, async (value, slot) => {
			slot.results = await step(value);
		});
	}

	/** Reports the rows that `result` has an answer for without a request, and gives the others. */
	async settle<Value>(
		rows: Array<Row<Value>>,
		result: (value: Value) => IDataObject | false,
	): Promise<Array<Row<Value>>> {
		await this.map(rows, (value, slot) => {
			const settled = result(value);
			if (settled) slot.results = [settled];
		});
		return rows.filter(({ slot }) => !slot.results);
	}

	/** With On Error = Stop, this ends the execution. */
	fail(slot: Slot, error: unknown, note = ''): void {
		if (error instanceof MissingValue && isEmptyRow(this.items[slot.item].json)) {
			if (this.hasFilledItem) {
				this.emptyItems.add(slot.item);
				slot.results = [];
				return;
			}
			error = new Problem(error.message, `${error.description} Every input item is empty.`);
		}
		if (!this.stopsOnError) {
			slot.results = [toProblem(error)];
			return;
		}
		throw toNodeError(this.node, error, {
			itemIndex: slot.item,
			notes: [subjectNote(slot, error), note, this.progress.describe()],
			messageOnly: this.isTool,
		});
	}

	/** Under Continue, n8n would answer a thrown error by passing the input on as if it had worked. */
	failEveryItem(error: unknown): void {
		if (this.stopsOnError) throw toNodeError(this.node, error, { messageOnly: this.isTool });
		const problem = toProblem(error);
		this.slots = this.items.map((_, item) => ({
			item,
			results: [problem],
		}));
	}

	async output(): Promise<INodeExecutionData[]> {
		const { size } = this.emptyItems;
		if (size) this.hint(`${plural(size, 'empty row was', 'empty rows were')} skipped.`);
		const items: INodeExecutionData[][] = [];
		for (const slot of this.slots) {
			await this.pace();
			items.push(toOutputItems(slot));
		}
		return items.flat();
	}
}
