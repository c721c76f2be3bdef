import type { IExecuteFunctions } from 'n8n-workflow';

import { once } from '../base/once';
import type { Slot } from './report';

// Retry On Fail runs the whole node again. Each try is handed the same execution data, and a tool's
// tries the same input, while no other run has both. So they are the keys to what earlier tries did.
const journals = new WeakMap<object, WeakMap<object, Journal>>();

/** One step's outcomes, by row. */
export type Notes<Outcome> = Map<string, Outcome>;

/** What the earlier tries of one run of the node learned and did. */
export class Journal {
	private readonly steps = new Map<string, Notes<unknown>>();
	private readonly writes = new Set<Notes<unknown>>();
	private part = '';
	private nextStep = 0;

	static open(context: IExecuteFunctions): Journal {
		const firstItem = context.getInputData()[0]?.json;
		if (!context.getNode().retryOnFail || !firstItem) return new Journal();
		const ofRun = journals.get(context.getExecuteData()) ?? new WeakMap<object, Journal>();
		const journal = ofRun.get(firstItem) ?? new Journal();
		journals.set(context.getExecuteData(), ofRun.set(firstItem, journal));
		journal.begin('');
		return journal;
	}

	/** Starts a part of the work, such as one campaign's, that an earlier try may not have reached. */
	begin(part: string): void {
		[this.part, this.nextStep] = [part, 0];
	}

	/** The next step's notes. A part takes the same steps in every try, whatever its rows. */
	step<Outcome>(): Notes<Outcome> {
		return once(this.steps, `${this.part}#${this.nextStep++}`, () => new Map()) as Notes<Outcome>;
	}

	writeStep<Outcome>(): Notes<Outcome> {
		const notes = this.step<Outcome>();
		this.writes.add(notes);
		return notes;
	}

	/** Lets a retry send a row again, because a read-back showed that it did not go through. */
	forgetWrites({ id }: Slot): void {
		for (const notes of this.writes) notes.delete(id);
	}
}
