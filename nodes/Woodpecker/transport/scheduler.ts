import { sleep } from 'n8n-workflow';

import { isOutage, isThrottled } from './answers';
import type { ApiRequest, Attempt } from './request';
import type { Sharing } from './sharing';

/** Lets a changing number of tasks run at once, first come, first served. */
class Queue {
	running = 0;
	private isExclusive = false;
	private readonly waiting: Array<{ alone: boolean; start: () => void }> = [];

	constructor(private readonly width: () => number) {}

	async run<Result>(task: () => Promise<Result>, alone = false): Promise<Result> {
		await new Promise<void>((start) => {
			if (this.waiting.push({ alone, start }) === 1) this.admit();
		});
		try {
			return await task();
		} finally {
			this.running--;
			this.isExclusive = false;
			// A turn of the event loop later, so that whoever gets this result can still stop the rest.
			if (this.waiting.length) void sleep(0).then(() => this.admit());
		}
	}

	private admit(): void {
		for (let next = this.waiting[0]; next; next = this.waiting[0]) {
			if (this.isExclusive || this.running >= (next.alone ? 1 : this.width())) return;
			this.waiting.shift();
			this.running++;
			this.isExclusive = next.alone;
			next.start();
		}
	}
}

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
