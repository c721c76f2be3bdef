// Woodpecker's queue behind a network, for Jest's fake timers.
import { setImmediate as turn } from 'node:timers/promises';

import { Gate } from './gate';

// n8n opens a connection for each request: TCP, TLS, and then half a round trip.
const TRIPS_THERE = 2.5;
const TRIPS_BACK = 0.5;

export const after = (ms) => new Promise((resolve) => setTimeout(resolve, Math.round(ms)));

/** Numbers from 0 to 1, the same for the same seed. */
export function randomNumbers(seed) {
	let state = Math.imul(seed, 0x9e3779b1);
	return () => {
		state = (state + 0x6d2b79f5) | 0;
		let mixed = Math.imul(state ^ (state >>> 15), state | 1);
		mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
		return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
	};
}

/** Lets the clock run until `work` is done, and gives the milliseconds that it took. */
export async function timed(work) {
	const began = Date.now();
	const ended = work().then(() => Date.now());
	ended.catch(() => undefined);
	for (await turn(); jest.getTimerCount(); await turn()) {
		const before = Date.now();
		jest.advanceTimersToNextTimer();
		// As in Node.js, no timer takes less than a millisecond.
		if (Date.now() === before) jest.advanceTimersByTime(1);
	}
	return (await ended) - began;
}

export class DistantWoodpecker {
	/** Each with who sent it, and how many of theirs were on their way with it at the most. */
	requests = [];
	private readonly gate = new Gate();
	private readonly random;

	/** With jitter, each way varies by a tenth, and Woodpecker's time by three tenths. */
	constructor(
		readonly roundTripMs,
		readonly jitterSeed?,
	) {
		this.random = jitterSeed ? randomNumbers(jitterSeed) : () => 0.5;
	}

	/** Gives what `carryOut` gives, or a 429. */
	async request(serviceMs, { from = 'us', label = '', carryOut = () => ({ status: 200 }) } = {}) {
		const vary = (ms, share) => ms * (1 + share * (2 * this.random() - 1));
		const there = vary(TRIPS_THERE * this.roundTripMs, 0.1);
		const service = vary(serviceMs, 0.3);
		const back = vary(TRIPS_BACK * this.roundTripMs, 0.1);
		const request = { from, label, sentAt: Date.now(), most: 0 };
		this.requests.push(request);
		const onTheirWay = this.requests.filter((one) => one.from === from && !one.answeredAt);
		for (const one of onTheirWay) one.most = Math.max(one.most, onTheirWay.length);

		await after(there);
		let answer = { status: 429 };
		if (await this.gate.enter()) {
			await after(service);
			answer = carryOut();
			this.gate.leave();
		}
		await after(back);
		Object.assign(request, { status: answer.status, answeredAt: Date.now() });
		return answer;
	}
}

export const droppedShare = (requests) =>
	requests.filter(({ status }) => status === 429).length / requests.length;
export const mostOnTheirWay = (requests) => Math.max(...requests.map(({ most }) => most));
