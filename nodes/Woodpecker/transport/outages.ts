import { getOrCreate } from '../base/collections';
import { isOutage, isThrottled, isUnclear } from './answers';
import { toApiProblem, type ApiProblem, type Failure } from './apiProblem';
import { clientOf, isWrite, type ApiRequest } from './request';

// Few requests fail like this for reasons of their own.
const MOST_UNSERVED = 2;
// A 5xx or a lost answer may be one client's or one campaign's trouble.
const MOST_FAILED = 20;
// Time-outs are too slow for that. These are both tries of two requests.
const MOST_TIME_OUTS = 4;
const MOST_HANGING_ACCOUNTS = 3;

interface Trouble {
	kind: 'timeOut' | 'unserved' | 'failed';
	account?: number;
	path: string;
	at: number;
	/** Requests that were on their way together have the same, and count once. */
	round?: number;
	problem: ApiProblem;
}

/** Reads and writes are counted apart, for the request's account and for all accounts. */
function streaksOf(request: ApiRequest): string[] {
	return [clientOf(request), 'all'].map((account) => `${isWrite(request)} ${account}`);
}

function count(troubles: Trouble[], kind: Trouble['kind'], distinct?: keyof Trouble): number {
	const ofKind = troubles.filter((trouble) => trouble.kind === kind);
	return distinct ? new Set(ofKind.map((trouble) => trouble[distinct])).size : ofKind.length;
}

/** Tells from what has failed since the last answer whether one account is down, or Woodpecker itself. */
export class Outages {
	private readonly streaks = new Map<string, Trouble[]>();

	/** The request is then tried only once, so that a real outage is recognised quickly. */
	isSuspected(request: ApiRequest): boolean {
		const [own, all] = streaksOf(request).map((key) => this.streaks.get(key) ?? []);
		return Math.max(count(own, 'failed'), count(all, 'failed', 'account')) >= MOST_UNSERVED;
	}

	/** The failure because of which this request is not to be sent, if there is one. */
	against(request: ApiRequest, since = 0): ApiProblem | undefined {
		const [own, all] = streaksOf(request).map((key) =>
			(this.streaks.get(key) ?? []).filter(({ at }) => at >= since),
		);
		const ofPath = own.filter(({ path }) => path === request.path);
		const failed = Math.max(count(own, 'failed', 'path'), count(ofPath, 'failed'));
		const isAccountDown =
			count(own, 'unserved') >= MOST_UNSERVED ||
			Math.min(failed, count(own, 'failed', 'round')) >= MOST_FAILED ||
			count(own, 'timeOut', 'round') >= MOST_TIME_OUTS;
		const isWoodpeckerDown =
			count(all, 'unserved', 'account') >= MOST_UNSERVED ||
			Math.min(count(all, 'failed', 'account'), count(all, 'failed', 'round')) >= MOST_FAILED ||
			(count(all, 'timeOut', 'round') >= MOST_TIME_OUTS &&
				count(all, 'timeOut', 'account') >= MOST_HANGING_ACCOUNTS);
		if (isAccountDown) return own.at(-1)?.problem;
		return isWoodpeckerDown ? all.at(-1)?.problem : undefined;
	}

	noteAnswer(request: ApiRequest): void {
		for (const key of streaksOf(request)) this.streaks.delete(key);
	}

	/** For each attempt, whether or not it is the request's last. */
	noteTimeOut(failure: Failure, timeoutMs: number): void {
		this.note('timeOut', failure, Math.floor(Date.now() / timeoutMs));
	}

	noteFailure(failure: Failure, round: number): void {
		const { attempt, request } = failure;
		if (attempt.status === undefined ? attempt.neverSent : isThrottled(attempt))
			this.note('unserved', failure);
		else if (isOutage(attempt) || isUnclear(attempt)) this.note('failed', failure, round);
		else this.noteAnswer(request);
	}

	private note(kind: Trouble['kind'], failure: Failure, round?: number): void {
		const { request } = failure;
		const problem = toApiProblem({ ...failure, inDoubt: false });
		const account = clientOf(request);
		const trouble = { kind, account, path: request.path, at: Date.now(), round, problem };
		for (const key of streaksOf(request)) getOrCreate(this.streaks, key, () => []).push(trouble);
	}
}
