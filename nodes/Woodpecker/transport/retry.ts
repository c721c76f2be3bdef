import { hasTimedOut, isOutage, isThrottled, mayHaveTakenEffect } from './answers';
import type { ApiRequest, Attempt } from './request';

export interface RetryPolicy {
	/** Total waiting, for one request, while Woodpecker answers that it is busy. */
	busyMs: number;
	outageRetries: number;
	/** For the whole answer. Woodpecker may hold a request in its queue for 15 s before it starts on it. */
	timeoutMs: number;
}

export const IN_EXECUTION: RetryPolicy = { busyMs: 300_000, outageRetries: 3, timeoutMs: 60_000 };
/** For requests that a person in the editor is waiting on. */
export const IN_EDITOR: RetryPolicy = { busyMs: 15_000, outageRetries: 1, timeoutMs: 30_000 };

const MOST_TIME_OUTS = 2;
const FIRST_BACKOFF_MS = 250;
const LONGEST_BACKOFF_MS = 8_000;
const LONGEST_RETRY_AFTER_MS = 60_000;

/** The jitter keeps executions that were turned away together from coming back together. */
function backoffMs(retry: number): number {
	const ceiling = Math.min(FIRST_BACKOFF_MS * 2 ** retry, LONGEST_BACKOFF_MS);
	return (ceiling * (1 + Math.random())) / 2;
}

function retryAfterMs(attempt: Attempt): number {
	const header = attempt.status === undefined ? undefined : attempt.headers['retry-after'];
	if (typeof header !== 'string') return 0;
	const seconds = Number(header);
	const ms = Number.isNaN(seconds) ? Date.parse(header) - Date.now() : seconds * 1000;
	return ms > 0 ? Math.min(ms + Math.random() * FIRST_BACKOFF_MS, LONGEST_RETRY_AFTER_MS) : 0;
}

/** Decides, for one request, whether to try again and when. */
export class RetrySchedule {
	private busyRetries = 0;
	private busyMs = 0;
	private outageRetries = 0;
	private timeOuts = 0;

	constructor(
		private readonly request: ApiRequest,
		private readonly policy: RetryPolicy,
	) {}

	/** Milliseconds until the next try, or undefined when this attempt is the last. */
	delayAfter(attempt: Attempt): number | undefined {
		if (isThrottled(attempt)) {
			const delay = Math.max(backoffMs(this.busyRetries++), retryAfterMs(attempt));
			this.busyMs += delay;
			return this.busyMs <= this.policy.busyMs ? delay : undefined;
		}
		const isSafe = this.request.repeatable || !mayHaveTakenEffect(attempt);
		if (hasTimedOut(attempt)) this.timeOuts++;
		const hasRetries =
			this.outageRetries < this.policy.outageRetries && this.timeOuts < MOST_TIME_OUTS;
		if (isOutage(attempt) && isSafe && hasRetries) {
			return Math.max(backoffMs(++this.outageRetries), retryAfterMs(attempt));
		}
		return undefined;
	}
}
