import { sumBy } from 'lodash';

import { getOrCreate } from '../base/collections';

/** Woodpecker runs one request of an account and queues six, so this many need no pacing. */
export const QUEUE_LENGTH = 6;
export const MOST_ON_THEIR_WAY = 32;
const GAPS_AHEAD = 2;
const SLOWER_FOR_MS = 10_000;
// While answers take twice the least latency, this keeps Woodpecker busy and leaves others a place.
const WHILE_QUEUEING = 4;

export interface SentRequest {
	/** Requests of one kind take Woodpecker about the same time. Without a kind, one is never paced. */
	kind?: string;
	sentAt: number;
	ahead: number;
	/** Whether more than six have been on their way with it, so that a 429 may be our own doing. */
	wasPastSix: boolean;
}

/** Tells when a request may be sent although six are on their way, because most are still travelling. */
export class Pace {
	readonly onTheirWay = new Set<SentRequest>();
	/** By kind. The gap is Woodpecker's time for one request, and the latency is the least that was seen. */
	private readonly measures = new Map<unknown, { gap?: number; latency: number; at: number[] }>();
	private slowAnswersInARow = 0; // One slow request alone delays the six behind it.
	private freeAt = 0;

	constructor(public slowedAt = -Infinity) {}

	/** Milliseconds until this kind may be sent, or Infinity if an answer has to come first. */
	delayFor(kind: string | undefined, now: number): number {
		const { size } = this.onTheirWay;
		if (this.slowAnswersInARow > QUEUE_LENGTH && size >= WHILE_QUEUEING) return Infinity;
		if (size < QUEUE_LENGTH) return 0;
		const { gap, latency = 0, at = [] } = this.measures.get(kind) ?? {};
		// The first answers may be those of small clients, so each makes room for only two more.
		const most = Math.min(QUEUE_LENGTH + 2 * at.length, MOST_ON_THEIR_WAY);
		const work = sumBy([...this.onTheirWay], (one) => this.measures.get(one.kind)?.gap ?? Infinity);
		if (!gap || size >= most || work >= latency + gap) return Infinity;
		return Math.max(0, this.freeAt - GAPS_AHEAD * gap - now);
	}

	noteSent(kind: string | undefined, now: number): SentRequest {
		const sent = { kind, sentAt: now, ahead: this.onTheirWay.size, wasPastSix: false };
		this.onTheirWay.add(sent);
		for (const one of this.onTheirWay) one.wasPastSix ||= this.onTheirWay.size > QUEUE_LENGTH;
		const gap = this.measures.get(kind)?.gap ?? 0;
		this.freeAt = Math.min(Math.max(this.freeAt, now) + gap, now + QUEUE_LENGTH * gap);
		return sent;
	}

	/** Six answers within one latency were queued together, so their gaps are Woodpecker's own time. */
	noteAnswer({ kind, sentAt }: SentRequest, now: number): void {
		const measure = getOrCreate(this.measures, kind, () => ({ latency: Infinity, at: [] }));
		measure.latency = Math.min(measure.latency, now - sentAt);
		this.slowAnswersInARow = now - sentAt > 2 * measure.latency ? this.slowAnswersInARow + 1 : 0;
		if (!kind || measure.at.push(now) < QUEUE_LENGTH || measure.gap) return;
		const span = now - measure.at[measure.at.length - QUEUE_LENGTH];
		if (span >= measure.latency) return;
		// A busy n8n sees several answers at the same moment.
		measure.gap = Math.max(span / (QUEUE_LENGTH - 1), measure.latency / MOST_ON_THEIR_WAY);
		if (now - this.slowedAt < SLOWER_FOR_MS) measure.gap *= 2;
		this.freeAt = now + GAPS_AHEAD * measure.gap;
	}

	/** Requests that were sent before the pace last slowed say nothing about the new one. */
	noteThrottled({ sentAt }: SentRequest, now: number): void {
		if (sentAt <= this.slowedAt) return;
		this.slowedAt = now;
		for (const measure of this.measures.values()) measure.gap &&= measure.gap * 2;
	}
}
