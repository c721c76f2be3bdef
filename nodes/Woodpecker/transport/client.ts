import { getOrCreate } from '../base/collections';
import { Problem } from '../base/problem';
import { sentences } from '../base/text';
import { hasTimedOut, isOutage, isSuccess, mayHaveTakenEffect } from './answers';
import { ApiProblem, toApiProblem, type Failure } from './apiProblem';
import { Connection, type RequestContext } from './connection';
import { Gate, Sender, type InTurn } from './gate';
import { Outages } from './outages';
import { readOnlyAllows, refusedAsReadOnly } from './readOnly';
import { clientOf, isWrite, type ApiRequest, type ApiResponse, type Attempt } from './request';
import { RetrySchedule, type RetryPolicy } from './retry';
import type { Sharing } from './sharing';
import { wait } from './wait';

export type Read = Omit<ApiRequest, 'method' | 'body' | 'repeatable'>;

/** A request that was held back because the execution is ending. It had no effect. */
export class Halted extends Problem {
	constructor() {
		super('The request was not sent', 'The execution was already stopping.');
	}
}

/** Woodpecker's API for one execution. Callers may ask for much at once: the gate paces it. */
export class Client {
	private link?: Promise<{ connection: Connection; gate: Gate; sender: Sender }>;
	private readonly reads = new Map<string, Promise<ApiResponse>>();
	private readonly outages = new Outages();
	private readonly startedAt = Date.now();

	private hasSucceeded = false;
	private hasTimedOut = false;
	private keyRefusal?: ApiProblem;
	private halted?: 'writes' | 'all';

	constructor(
		private readonly context: RequestContext,
		private readonly policy: RetryPolicy,
		private readonly signal?: AbortSignal,
		private readonly sharing?: Sharing,
	) {}

	async connect(): Promise<{ connection: Connection; gate: Gate; sender: Sender }> {
		this.link ??= Connection.open(this.context).then((connection) => {
			const gate = this.sharing?.join(connection.account) ?? new Gate();
			return { connection, gate, sender: new Sender(connection.requestsAtOnce) };
		});
		return await this.link;
	}

	/** How much work to start before its turn: `wanted`, unless requests go one at a time. */
	async lookAhead(wanted: number): Promise<number> {
		// A faulty credential fails each row when it sends.
		const link = await this.connect().catch(() => undefined);
		return link && link.connection.requestsAtOnce > 1 ? wanted : 1;
	}

	/** Starts no more of these, retries included. What is in flight still gets its answer. */
	halt(requests: 'writes' | 'all'): void {
		if (this.halted !== 'all') this.halted = requests;
	}

	/** Waits between two polls. Ends early if the execution does. */
	async pause(ms: number): Promise<void> {
		await wait(ms, () => this.isHalted({ method: 'GET' }));
	}

	/** A GET whose answer, or failure, is kept so that no row asks for it again. */
	async read(request: Read): Promise<ApiResponse> {
		return await getOrCreate(this.reads, JSON.stringify(request), () =>
			this.send({ ...request, method: 'GET', repeatable: true }),
		);
	}

	/** For reading back what was written, or one path again. */
	forgetReads(path?: string): void {
		for (const request of this.reads.keys())
			if (!path || request.includes(JSON.stringify(path))) this.reads.delete(request);
	}

	async send(request: ApiRequest): Promise<ApiResponse> {
		const { connection, gate, sender } = await this.connect();
		if (connection.isReadOnly && !readOnlyAllows(request.method, request.path))
			throw refusedAsReadOnly();
		return await gate.pass(sender, request, (inTurn) => this.sendWithRetries(request, inTurn));
	}

	private isHalted(request: Pick<ApiRequest, 'method'>): boolean {
		return !!this.signal?.aborted || this.halted === 'all' || (!!this.halted && isWrite(request));
	}

	private outageAgainst(request: ApiRequest): ApiProblem | undefined {
		// An execution whose own requests are answered never fails for another's.
		const isAnswered = this.hasSucceeded && !this.hasTimedOut;
		return (
			this.keyRefusal ??
			this.outages.against(request) ??
			(isAnswered ? undefined : this.sharing?.outages?.against(request, this.startedAt))
		);
	}

	private async sendWithRetries(request: ApiRequest, inTurn: InTurn): Promise<ApiResponse> {
		const { connection, sender } = await this.connect();
		let setbacksWhenSent = 0;
		const schedule = new RetrySchedule(request, this.policy);
		const isOver = (): boolean => this.isHalted(request) || !!this.outageAgainst(request);
		const attemptWith = (body = request.body): Promise<Attempt> =>
			connection.attempt({ ...request, body }, this.policy.timeoutMs);
		const attemptUnlessOver = async (): Promise<Attempt | undefined> => {
			if (isOver()) return undefined;
			setbacksWhenSent = sender.setbacks;
			return await (request.eachAttempt ? request.eachAttempt(attemptWith) : attemptWith());
		};
		let failure: Failure | undefined;
		for (let attempt; (attempt = await inTurn(attemptUnlessOver));) {
			if (attempt.status !== undefined && (isSuccess(attempt) || request.accepts?.(attempt))) {
				this.outages.noteAnswer(request);
				this.sharing?.outages?.noteAnswer(request);
				this.hasSucceeded = true;
				if (this.sharing) this.sharing.isKeyAccepted = true;
				return { ...attempt, followsLostAnswer: failure?.inDoubt };
			}
			const inDoubt: boolean = !!failure?.inDoubt || mayHaveTakenEffect(attempt);
			const suspectsBaseUrl = !this.hasSucceeded && !connection.hasUsualPath;
			const suspectsKey = !clientOf(request) || !(this.sharing?.isKeyAccepted ?? this.hasSucceeded);
			failure = {
				request,
				attempt,
				inDoubt,
				suspectsBaseUrl,
				suspectsKey,
				quote: connection.quote,
			};
			if (hasTimedOut(attempt)) {
				this.hasTimedOut = true;
				this.outages.noteTimeOut(failure, this.policy.timeoutMs);
				this.sharing?.outages?.noteTimeOut(failure, this.policy.timeoutMs);
			}
			const isLast = this.outages.isSuspected(request) && isOutage(attempt);
			const delay = isLast ? undefined : schedule.delayAfter(attempt);
			if (delay === undefined) {
				this.outages.noteFailure(failure, setbacksWhenSent);
				if (attempt.status === 401 && suspectsKey)
					this.keyRefusal = toApiProblem({ ...failure, inDoubt: false });
				throw toApiProblem(failure);
			}
			await wait(delay, isOver);
		}
		if (failure?.inDoubt && isWrite(request)) throw toApiProblem(failure);
		const cause = this.outageAgainst(request);
		if (!cause) throw new Halted();
		throw new ApiProblem(
			'The request was not sent',
			sentences(
				`The node stopped sending after an earlier request. ${cause.message}.`,
				cause.sheetAdvice,
			),
			{ nodeAdvice: cause.nodeAdvice },
		);
	}
}
