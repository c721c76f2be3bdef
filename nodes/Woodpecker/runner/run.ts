import type { IDataObject, IExecuteFunctions, INode, INodeExecutionData } from 'n8n-workflow';

import { inOrder } from '../base/inOrder';
import { Problem } from '../base/problem';
import { plural } from '../base/show';
import { escapeHtml } from '../base/text';
import { Directory } from '../lookup/directory';
import { Client, Halted } from '../transport/client';
import { IN_EXECUTION } from '../transport/retry';
import { traitsOf, type Traits } from '../versions';
import { Journal } from './journal';
import { Ledger } from './ledger';
import { toNodeError } from './nodeError';
import { Pacer } from './pacer';
import { Parameters } from './parameters';
import { Progress } from './progress';
import { aftermathNote, subjectNote, toOutputItems, type Result, type Slot } from './report';

const STEPS_AHEAD = 500;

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
	readonly journal: Journal;
	readonly stopsOnError: boolean;
	readonly items: INodeExecutionData[];
	readonly traits: Traits;
	readonly isTool: boolean;
	readonly ledger: Ledger;
	private readonly hints = new Set<string>();
	private readonly pacer = new Pacer();

	constructor(private readonly context: IExecuteFunctions) {
		this.node = context.getNode();
		this.isTool = this.node.type.endsWith('Tool');
		const signal = context.getExecutionCancelSignal();
		this.client = new Client(context, IN_EXECUTION, signal);
		this.directory = new Directory(this.client);
		this.journal = Journal.open(context);
		this.stopsOnError = !context.continueOnFail();
		this.items = context.getInputData();
		this.traits = traitsOf(this.node.typeVersion);
		this.ledger = new Ledger(this.items, this.stopsOnError, signal);
	}

	/** A note that the editor shows above the output. */
	hint(text: string): void {
		if (this.hints.has(text)) return;
		this.hints.add(text);
		this.context.addExecutionHints({ message: escapeHtml(text), location: 'outputPane' });
	}

	get isEnding(): boolean {
		return !!this.ledger.ending;
	}

	/** For long loops. Throws once the execution is ending. */
	async pace(): Promise<void> {
		await this.pacer.pauseIfDue();
		if (this.isEnding) throw new Halted();
	}

	parameters(item: number): Parameters {
		// In a tool, $json need not be the node's own input.
		const json = this.isTool ? {} : this.items[item].json;
		return new Parameters(this.context, this.node.parameters, item, json);
	}

	/** Rows come out in the order in which they are added. */
	addRow<Value>(item: number, value: Value, position = 0, subject?: string): Row<Value> {
		const slot = { item, id: `${item}/${position}`, subject };
		this.ledger.slots.push(slot);
		return { slot, value };
	}

	/** One row for each input item. */
	async read<Value>(parse: (parameters: Parameters) => Value): Promise<Array<Row<Value>>> {
		const rows = this.items.map((_, item) => this.addRow(item, this.parameters(item)));
		return await this.map(rows, parse);
	}

	/** Runs a step that sends nothing for each row in turn. A row whose step throws drops out. */
	async map<Value, Next>(
		rows: Array<Row<Value>>,
		step: (value: Value, slot: Slot) => Next,
	): Promise<Array<Row<Next>>> {
		const passed: Array<Row<Next>> = [];
		for (const { slot, value } of rows) {
			await this.pace();
			try {
				passed.push({ slot, value: step(value, slot) });
			} catch (error) {
				this.fail(slot, error);
			}
		}
		return passed;
	}

	/**
	 * As `map`, for a step that reads from Woodpecker. The rows overlap, and keep their order. A retry
	 * keeps what was read, because the earlier try may have changed it since.
	 */
	async lookUp<Value, Next>(
		rows: Array<Row<Value>>,
		step: (value: Value, slot: Slot) => Promise<Next>,
	): Promise<Array<Row<Next>>> {
		const known = this.journal.step<Next>();
		const outcomes = await this.overlap(rows, async ({ slot, value }) => {
			try {
				const next = known.has(slot.id) ? (known.get(slot.id) as Next) : await step(value, slot);
				const failedInPart = Array.isArray(next) && next.some((part) => part instanceof Problem);
				if (!failedInPart) known.set(slot.id, next);
				return [{ slot, value: next }];
			} catch (error) {
				this.fail(slot, error);
				return [];
			}
		});
		return outcomes.flat();
	}

	/** Offers the scheduler many tasks at once. Even when it throws, none is left running. */
	async overlap<Input, Output>(
		inputs: Input[],
		task: (input: Input) => Promise<Output>,
	): Promise<Output[]> {
		const outputs: Output[] = [];
		for await (const output of inOrder(inputs, task, await this.client.lookAhead(STEPS_AHEAD))) {
			outputs.push(output);
			await this.pace();
		}
		return outputs;
	}

	/** The last step of a row whose output items have to be read from Woodpecker. */
	async report<Value>(
		rows: Array<Row<Value>>,
		step: (value: Value, slot: Slot) => Promise<Result[]>,
	): Promise<void> {
		for (const { slot, value } of await this.lookUp(rows, step)) slot.results = value;
	}

	/** Reports the rows that `result` has an answer for without a request, and gives the others. */
	async settle<Value>(
		rows: Array<Row<Value>>,
		result: (value: Value, slot: Slot) => IDataObject | false,
	): Promise<Array<Row<Value>>> {
		await this.map(rows, (value, slot) => {
			const settled = result(value, slot);
			if (settled) slot.results = [settled];
		});
		return rows.filter(({ slot }) => !slot.results);
	}

	/** With On Error = Stop, this ends the execution. */
	fail(slot: Slot, error: unknown, note = ''): void {
		this.ledger.fail(slot, error, note);
		if (!this.isEnding) return;
		this.client.halt('all');
		throw new Halted();
	}

	/** The error is worded only now, when every answer is in and its counts are final. */
	async output(): Promise<INodeExecutionData[]> {
		const {
			slots,
			emptyItems: { size },
		} = this.ledger;
		if (size) this.hint(`${plural(size, 'empty row was', 'empty rows were')} skipped.`);
		const items: INodeExecutionData[][] = [];
		for (const slot of this.isEnding ? [] : slots) {
			await this.pacer.pauseIfDue();
			items.push(toOutputItems(slot));
		}
		if (!this.ledger.ending) return items.flat();
		const { error, slot, note = '' } = this.ledger.ending;

		throw toNodeError(this.node, error, {
			itemIndex: slot?.item,
			notes: [
				slot ? subjectNote(slot, error) : '',
				note,
				aftermathNote(slots),
				this.progress.describe(),
			],
			messageOnly: this.isTool,
		});
	}
}
