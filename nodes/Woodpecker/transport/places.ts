import { sleep } from 'n8n-workflow';

import { getOrCreate } from '../base/maps';

/** One execution's requests at the account. */
interface Taker {
	running: number;
	waiting: Array<() => void>;
	lastTurn: number;
}

/** Woodpecker's places for one account. Executions take turns, so that a small one does not wait for a large one. */
export class Places {
	private readonly takers = new Map<object, Taker>();

	private running = 0;

	private turns = 0;

	constructor(private readonly count: () => number) {}

	/** The task is told how many requests are in flight, itself included. */
	async run<Result>(owner: object, task: (inFlight: number) => Promise<Result>): Promise<Result> {
		const taker = getOrCreate(this.takers, owner, (): Taker => ({
			running: 0,
			waiting: [],
			lastTurn: 0,
		}));
		await new Promise<void>((start) => {
			taker.waiting.push(start);
			this.admit();
		});
		try {
			return await task(this.running);
		} finally {
			this.running--;
			taker.running--;
			// A turn of the event loop later, so that whoever gets this result can still stop the rest.
			if (this.next) void sleep(0).then(() => this.admit());
		}
	}

	/** A request that is still waiting keeps its turn. */
	forget(owner: object): void {
		if (!this.takers.get(owner)?.waiting.length) this.takers.delete(owner);
	}

	/** Whoever has the fewest in flight, and among those, whoever has waited longest. */
	private get next(): Taker | undefined {
		const waiting = [...this.takers.values()].filter((taker) => taker.waiting.length);
		return waiting.sort(
			(one, other) => one.running - other.running || one.lastTurn - other.lastTurn,
		)[0];
	}

	private admit(): void {
		for (let taker = this.next; taker && this.running < this.count(); taker = this.next) {
			this.running++;
			taker.running++;
			taker.lastTurn = ++this.turns;
			taker.waiting.shift()?.();
		}
	}
}
