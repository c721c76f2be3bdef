import { sleep } from 'n8n-workflow';

import { getOrCreate } from '../base/collections';
import { Outages } from './outages';

/** One execution's requests at the account. */
interface Taker {
	running: number;
	waiting: Array<() => void>;
	lastTurn: number;
}

/** Woodpecker's places for one account. Executions take turns, so that a small one does not wait for a large one. */
class Places {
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

// What the executions of one process share while they use the same account.

const SLICE_MS = 100;

interface Account {
	hash: string;
	/** In the order in which they began. */
	members: Sharing[];
	places: Places;
	/** Told only of time-outs, because one execution may wait behind another's. */
	outages: Outages;
}

/** By a hash of the address and the key. The last execution to leave removes the entry. */
const accounts = new Map<string, Account>();

export function countSharedAccounts(): number {
	return accounts.size;
}

/** One execution's part in that. It names the things that are written by keys of its own choice. */
export class Sharing {
	/** Kept here, because Retry On Fail does not list the clients again. */
	isKeyAccepted = false;

	private account?: Account;

	private requestsAtOnce = 1;

	private tries = 0;

	private readonly writesInFlight = new Map<Promise<unknown>, string[]>();

	/** What other executions have sent, or were sending, since this one began. */
	private readonly sentByEarlier = new Set<string>();

	private readonly sentByLater = new Set<string>();

	private readonly overruled = new Set<string>();

	join(hash: string, requestsAtOnce: number): void {
		this.tries++;
		if (this.account) return;
		this.requestsAtOnce = requestsAtOnce;
		this.account = getOrCreate(accounts, hash, () => {
			const members: Sharing[] = [];
			const places = new Places(() => Math.min(...members.map((one) => one.requestsAtOnce)));
			return { hash, members, places, outages: new Outages() };
		});
		for (const { writesInFlight } of this.account.members)
			for (const key of [...writesInFlight.values()].flat()) this.sentByEarlier.add(key);
		this.account.members.push(this);
	}

	leave(): void {
		if (!this.account) return;
		const { hash, members, places } = this.account;
		members.splice(members.indexOf(this), 1);
		places.forget(this);
		if (!members.length) accounts.delete(hash);
		this.account = undefined;
	}

	/** Keeps this execution's place in the order for its next try, if that comes in time. */
	async leaveUnlessRetried(withinMs: number): Promise<void> {
		const { tries } = this;
		for (let left = withinMs; left > 0 && this.tries === tries; left -= SLICE_MS)
			await sleep(SLICE_MS);
		if (this.tries === tries) this.leave();
	}

	get outages(): Outages | undefined {
		return this.account?.outages;
	}

	async inTurn<Result>(task: (inFlight: number) => Promise<Result>): Promise<Result> {
		return await (this.account?.places.run(this, task) ?? task(1));
	}

	async writing<Result>(keys: string[], attempt: Promise<Result>): Promise<Result> {
		for (const member of this.earlier) for (const key of keys) member.sentByLater.add(key);
		for (const member of this.later) for (const key of keys) member.sentByEarlier.add(key);
		this.writesInFlight.set(attempt, keys);
		return await attempt.finally(() => this.writesInFlight.delete(attempt));
	}

	/** Has the last word on these among the executions that began earlier, and waits for what they have in flight. */
	async overrule(keys: Set<string>): Promise<void> {
		const inFlight: Array<Promise<unknown>> = [];
		for (const { overruled, writesInFlight } of this.earlier) {
			for (const key of keys) overruled.add(key);
			for (const [attempt, sent] of writesInFlight)
				if (sent.some((key) => keys.has(key))) inFlight.push(attempt);
		}
		await Promise.allSettled(inFlight);
	}

	get followsOthers(): boolean {
		return this.earlier.length > 0 || this.sentByEarlier.size > 0;
	}

	isOverruled(key: string): boolean {
		return this.overruled.has(key);
	}

	wasSentByEarlier(key: string): boolean {
		return this.sentByEarlier.has(key);
	}

	wasSentByOther(key: string): boolean {
		return this.sentByEarlier.has(key) || this.sentByLater.has(key);
	}

	private get earlier(): Sharing[] {
		const members = this.account?.members ?? [];
		return members.slice(0, members.indexOf(this));
	}

	private get later(): Sharing[] {
		const members = this.account?.members ?? [];
		return members.slice(members.indexOf(this) + 1);
	}
}
