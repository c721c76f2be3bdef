import { once } from '../base/once';
import { Problem } from '../base/problem';
import { isOutage, isSuccess, isThrottled, mayHaveTakenEffect } from './answers';
import { ApiProblem, toApiProblem } from './apiProblem';
import { Connection, type RequestContext } from './connection';
import type { ApiRequest, ApiResponse } from './request';
import { RetrySchedule, type Patience } from './retry';
import { wait } from './wait';

const OUTAGES_BEFORE_GIVING_UP = 2;

export type Read = Omit<ApiRequest, 'method' | 'body' | 'repeatable'>;

/** n8n looks for "canceled", so spelt, to tell a cancellation from a failure. */
export function cancelled(): Problem {
	return new Problem('The execution was canceled', 'Nothing more was sent to Woodpecker.');
}

/** Woodpecker's API for one execution. Callers await each request, so only one is in flight. */
export class Client {
	private connection?: Promise<Connection>;
	private readonly reads = new Map<string, Promise<ApiResponse>>();
	private outagesInARow = 0;
	private gaveUpOn?: ApiProblem;

	constructor(
		private readonly context: RequestContext,
		private readonly patience: Patience,
		private readonly signal?: AbortSignal,
	) {}

	async connect(): Promise<Connection> {
		return await (this.connection ??= Connection.open(this.context));
	}

	/** A GET whose answer, or failure, is kept so that no row asks for it again. */
	async read(request: Read): Promise<ApiResponse> {
		return await once(this.reads, JSON.stringify(request), () =>
			this.send({ ...request, method: 'GET', repeatable: true }),
		);
	}

	/** For reading back what was written. */
	forgetReads(): void {
		this.reads.clear();
	}

	async send(request: ApiRequest): Promise<ApiResponse> {
		if (this.gaveUpOn) {
			throw new ApiProblem(
				'The request was not sent',
				`The node stopped sending after an earlier request. ${this.gaveUpOn.message}. ${this.gaveUpOn.description}`,
			);
		}
		const connection = await this.connect();
		const schedule = new RetrySchedule(request, this.patience);
		let inDoubt = false;
		while (!this.signal?.aborted) {
			const attempt = await connection.attempt(request, this.patience.timeoutMs);
			if (attempt.status !== undefined && (isSuccess(attempt) || request.accepts?.(attempt))) {
				this.outagesInARow = 0;
				return attempt;
			}
			inDoubt ||= mayHaveTakenEffect(attempt);
			const delay = schedule.delayAfter(attempt);
			if (delay !== undefined) {
				await wait(delay, this.signal);
				continue;
			}
			const failure = { request, attempt, inDoubt, quote: connection.quote };
			this.outagesInARow = isOutage(attempt) || isThrottled(attempt) ? this.outagesInARow + 1 : 0;
			if (attempt.status === 401 || this.outagesInARow >= OUTAGES_BEFORE_GIVING_UP) {
				this.gaveUpOn = toApiProblem({ ...failure, inDoubt: false });
			}
			throw toApiProblem(failure);
		}
		throw cancelled();
	}
}
