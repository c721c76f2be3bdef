import { isOutage, isThrottled } from './answers';
import { Queue } from './queue';
import type { ApiRequest, Attempt } from './request';
import type { Sharing } from './sharing';

// Woodpecker drops a request that has waited for 15 s in its queue.
const SAFE_QUEUE_MS = 10_000;

/** Decides what one execution has in flight, within its turns at the account. Woodpecker runs one request of an account, and queues six. */
export class Scheduler {
	/** One at first, so that a wrong key is tried once. */
	private window = 1;
	private setbacks = 0;
	private answersSinceGrowing = 0;
	private readonly requests = new Queue(() => this.window);
	private readonly attempts = new Queue(() => this.window);

	constructor(
		private readonly widest: number,
		private readonly sharing?: Sharing,
	) {}

	/** A request keeps its place while it waits to retry, so that no other joins a busy queue. */
	async admit<Result>({ repeatable }: ApiRequest, send: () => Promise<Result>): Promise<Result> {
		return await this.requests.run(send, !repeatable);
	}

	/** Retries pass here too, so those of a window that has shrunk go one at a time. */
	async attempt(send: () => Promise<Attempt | undefined>): Promise<Attempt | undefined> {
		const measured = async (sharers: number): Promise<Attempt | undefined> => {
			const began = Date.now();
			const { setbacks } = this;
			const attempt = await send();
			if (!attempt || attempt.status === 401) return attempt;
			if (isThrottled(attempt) || isOutage(attempt)) this.fallBack();
			else if (setbacks === this.setbacks) this.grow((Date.now() - began) / sharers);
			return attempt;
		};
		return await this.attempts.run(
			() => this.sharing?.inTurn(measured) ?? measured(this.attempts.running),
		);
	}

	private fallBack(): void {
		this.setbacks++;
		this.window = 1;
		this.answersSinceGrowing = 0;
	}

	/** At once while nothing has gone wrong. After that, by one for each full window of answers. */
	private grow(msPerRequest: number): void {
		let wanted = this.setbacks ? this.window : this.widest;
		if (++this.answersSinceGrowing >= this.window)
			[wanted, this.answersSinceGrowing] = [wanted + 1, 0];
		const fitsInQueue = Math.floor(SAFE_QUEUE_MS / msPerRequest);
		this.window = Math.max(1, Math.min(wanted, this.widest, fitsInQueue));
	}
}
