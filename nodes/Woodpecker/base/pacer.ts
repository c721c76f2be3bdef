import { sleep } from 'n8n-workflow';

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
