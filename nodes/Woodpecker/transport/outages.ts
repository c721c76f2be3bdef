import { isOutage, isThrottled, isUnclear } from './answers';
import { toApiProblem, type ApiProblem, type Failure } from './apiProblem';
import type { ApiRequest } from './request';

// Few requests fail like this for reasons of their own, so two in a row show that the service is down.
const MOST_UNSERVED = 2;
// A 5xx or a lost answer may be one company's or one campaign's trouble.
const MOST_FAILED = 20;

function targetOf({ clientId, path }: ApiRequest): string {
	return `${clientId}${path}`;
}

/** Tells from the requests that have failed since the last success whether more are worth sending. */
export class Outages {
	private failures = 0;
	private unserved = 0;
	private readonly byTarget = new Map<string, number>();
	private latest?: ApiProblem;
	private final?: ApiProblem;

	/** Requests are then tried only once, so that a real outage is recognised quickly. */
	get isSuspected(): boolean {
		return this.failures >= MOST_UNSERVED;
	}

	/** The failure because of which this request is not to be sent, if there is one. */
	against(request: ApiRequest): ApiProblem | undefined {
		const isTargetDown = (this.byTarget.get(targetOf(request)) ?? 0) >= MOST_FAILED;
		return this.final ?? (isTargetDown ? this.latest : undefined);
	}

	noteAnswer(): void {
		this.failures = this.unserved = 0;
		this.byTarget.clear();
	}

	noteFailure(failure: Failure): void {
		const { attempt, request } = failure;
		const isUnserved = attempt.status === undefined ? attempt.neverSent : isThrottled(attempt);
		const isTrouble =
			isUnserved || isOutage(attempt) || isUnclear(attempt) || attempt.status === 401;
		if (!isTrouble) return this.noteAnswer();
		this.latest = toApiProblem({ ...failure, inDoubt: false });
		this.failures++;
		if (isUnserved) this.unserved++;
		this.byTarget.set(targetOf(request), (this.byTarget.get(targetOf(request)) ?? 0) + 1);
		const isDown = this.unserved >= MOST_UNSERVED || this.byTarget.size >= MOST_FAILED;
		if (isDown || attempt.status === 401) this.final ??= this.latest;
	}
}
