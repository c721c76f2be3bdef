import { sleep } from 'n8n-workflow';

/**
 * Starts up to `ahead` steps before their turn, and yields their results in the inputs' order.
 * However it ends, it first waits for every step that it has started.
 */
export async function* inOrder<Input, Output>(
	inputs: Iterable<Input>,
	step: (input: Input) => Promise<Output>,
	ahead: number,
): AsyncGenerator<Output> {
	const started: Array<Promise<Output>> = [];
	try {
		for (const input of inputs) {
			const result = step(input);
			// It is thrown in its turn, and must not count as unhandled until then.
			result.catch(() => undefined);
			started.push(result);
			if (started.length >= ahead) yield await (started.shift() as Promise<Output>);
		}
		for (let next = started.shift(); next; next = started.shift()) yield await next;
	} finally {
		await Promise.allSettled(started);
	}
}

const LONGEST_HOLD_MS = 25;

/** Lets the rest of n8n run now and then, which is also when a cancellation can arrive. */
export class Pacer {
	private heldSince = Date.now();
	private pause?: Promise<void>;

	/** Rows that overlap share one pause. */
	pauseIfDue(): Promise<void> | undefined {
		if (Date.now() - this.heldSince < LONGEST_HOLD_MS) return undefined;
		return (this.pause ??= sleep(0).then(() => {
			this.pause = undefined;
			this.heldSince = Date.now();
		}));
	}
}
