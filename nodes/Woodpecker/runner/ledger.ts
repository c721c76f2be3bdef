import type { INodeExecutionData } from 'n8n-workflow';

import { MissingValue, Problem, toProblem } from '../base/problem';
import { isEmptyRow } from '../input/emptyRow';
import type { Slot } from './report';

interface Ending {
	error: unknown;
	slot?: Slot;
	note?: string;
}

/** n8n looks for "canceled", so spelt, to tell a cancellation from a failure. */
function cancelled(): Problem {
	return new Problem('The execution was canceled', 'Nothing more was sent to Woodpecker.');
}

/** Every row's outcome, and the failure that stops the execution, if there is one. */
export class Ledger {
	slots: Slot[] = [];
	readonly emptyItems = new Set<number>();
	private stoppedBy?: Ending;
	private readonly hasFilledItem: boolean;

	constructor(
		private readonly items: INodeExecutionData[],
		private readonly stopsOnError: boolean,
		private readonly signal?: AbortSignal,
	) {
		this.hasFilledItem = items.some(({ json }) => !isEmptyRow(json));
	}

	get ending(): Ending | undefined {
		return this.signal?.aborted ? { error: cancelled() } : this.stoppedBy;
	}

	fail(slot: Slot, error: unknown, note: string): void {
		if (error instanceof MissingValue && isEmptyRow(this.items[slot.item].json)) {
			if (this.hasFilledItem) {
				this.emptyItems.add(slot.item);
				slot.results = [];
				return;
			}
			error = new Problem(error.message, `${error.description} Every input item is empty.`);
		}
		if (this.stopsOnError) this.stoppedBy ??= { error, slot, note };
		else slot.results = [toProblem(error)];
	}

	/** Under Continue, n8n would answer a thrown error by passing the input on as if it had worked. */
	failEveryItem(error: unknown): void {
		if (this.stopsOnError) this.stoppedBy ??= { error };
		if (this.ending) return;
		const results = [toProblem(error)];
		this.slots = this.items.map((_, item) => ({ item, id: String(item), results }));
	}
}
