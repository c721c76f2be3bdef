import { sortBy } from 'lodash';
import { sleep } from 'n8n-workflow';

import { isOutage, isThrottled, isUnclear } from './answers';
import { Pace, QUEUE_LENGTH, type SentRequest } from './pace';
import type { ApiRequest, Attempt } from './request';

// Woodpecker drops a request that has waited for 15 s in its queue.
const SAFE_QUEUE_MS = 10_000;

type Send = () => Promise<Attempt | undefined>;
export type InTurn = (send: Send) => Promise<Attempt | undefined>;

/** One execution's requests at the gate, and how many of them may be on their way. */
export class Sender {
	readonly waiting: Array<{ request: ApiRequest; start: (sent: SentRequest) => void }> = [];
	/** A request stays here while it waits to retry, so that no other joins a busy queue. */
	readonly begun = new Set<ApiRequest>();
	onTheirWay = 0;
	lastTurn = 0;
	hasSentOnce = false;
	setbacks = 0;
	/** One at first, so that a wrong key is tried once. From six on, the pace decides. */
	private window = 1;
	private answersSinceGrowing = 0;

	constructor(readonly requestsAtOnce: number) {}

	get isReady(): boolean {
		const [{ request }] = this.waiting;
		const room = this.window < QUEUE_LENGTH ? this.window : Infinity;
		if (this.begun.has(request)) return this.onTheirWay < room;
		const isAlone = (one: ApiRequest): boolean =>
			!one.repeatable && !(one.overlap && this.hasSentOnce);
		return this.begun.size < ([request, ...this.begun].some(isAlone) ? 1 : room);
	}

	fallBack(): void {
		this.setbacks++;
		[this.window, this.answersSinceGrowing] = [1, 0];
	}

	/** At once while nothing has gone wrong. After that, by one for each full window of answers. */
	grow(msPerRequest: number): void {
		let wanted = this.setbacks ? this.window : this.requestsAtOnce;
		if (++this.answersSinceGrowing >= this.window)
			[wanted, this.answersSinceGrowing] = [wanted + 1, 0];
		const fitsInQueue = Math.floor(SAFE_QUEUE_MS / msPerRequest);
		this.window = Math.max(1, Math.min(wanted, this.requestsAtOnce, fitsInQueue));
	}
}

function kindOf({ method, path, repeatable, overlap }: ApiRequest): string | undefined {
	return repeatable || overlap === 'paced' ? method + path.replace(/\/\d+/g, '/') : undefined;
}

/** Decides when each request of one key is sent. */
export class Gate {
	private readonly senders = new Set<Sender>();
	private pace = new Pace();
	private timer?: Promise<void>;

	async pass<Result>(
		sender: Sender,
		request: ApiRequest,
		tries: (inTurn: InTurn) => Promise<Result>,
	): Promise<Result> {
		try {
			const result = await tries((send) => this.attempt(sender, request, send));
			sender.hasSentOnce ||= !request.repeatable;
			return result;
		} finally {
			sender.begun.delete(request);
			if (!sender.begun.size && !sender.waiting.length) this.senders.delete(sender);
			// The next step's requests may take Woodpecker longer.
			if (!this.senders.size) this.pace = new Pace(this.pace.slowedAt);
		}
	}

	private async attempt(sender: Sender, request: ApiRequest, send: Send): ReturnType<Send> {
		const sent = await new Promise<SentRequest>((start) => {
			this.senders.add(sender);
			sender.waiting[sender.begun.has(request) ? 'unshift' : 'push']({ request, start });
			if (sender.waiting[0].request === request) this.admit();
		});
		const { setbacks } = sender;
		try {
			const attempt = await send();
			if (!attempt || attempt.status === 401) return attempt;
			if (isThrottled(attempt)) this.pace.noteThrottled(sent, Date.now());
			const hasFailed = isOutage(attempt) || isUnclear(attempt);
			if (isThrottled(attempt) ? !sent.wasPastSix : hasFailed) sender.fallBack();
			else if (!isThrottled(attempt) && setbacks === sender.setbacks) {
				this.pace.noteAnswer(sent, Date.now());
				sender.grow((Date.now() - sent.sentAt) / (sent.ahead + 1));
			}
			return attempt;
		} finally {
			this.pace.onTheirWay.delete(sent);
			sender.onTheirWay--;
			// A turn of the event loop later, so that whoever gets this result can still stop the rest.
			void sleep(0).then(() => this.admit());
		}
	}

	/** Whoever has the fewest on their way goes first, so that a small run does not wait for a large one. */
	private admit(): void {
		const senders = [...this.senders];
		const ready = senders.filter((one) => one.waiting.length && one.isReady);
		const [sender] = sortBy(ready, 'onTheirWay', 'lastTurn');
		const limit = Math.min(...senders.map(({ requestsAtOnce }) => requestsAtOnce));
		if (!sender || (limit < QUEUE_LENGTH && this.pace.onTheirWay.size >= limit)) return;
		const [{ request, start }] = sender.waiting;
		const delay = this.pace.delayFor(kindOf(request), Date.now());
		if (delay && delay < Infinity)
			this.timer ??= sleep(Math.ceil(delay)).then(() => {
				this.timer = undefined;
				this.admit();
			});
		if (delay) return;
		sender.waiting.shift();
		sender.begun.add(request);
		sender.onTheirWay++;
		sender.lastTurn = Math.max(...senders.map(({ lastTurn }) => lastTurn)) + 1;
		start(this.pace.noteSent(kindOf(request), Date.now()));
		this.admit();
	}
}
