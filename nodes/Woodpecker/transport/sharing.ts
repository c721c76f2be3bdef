// What the executions of one process share while they use the same account.
import { sleep } from 'n8n-workflow';

import { getOrCreate } from '../base/collections';
import { Gate } from './gate';
import { Outages } from './outages';

const SLICE_MS = 100;

interface Account {
	hash: string;
	/** In the order in which they began. */
	members: Sharing[];
	gate: Gate;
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

	private tries = 0;

	private readonly writesInFlight = new Map<Promise<unknown>, string[]>();

	/** What other executions have sent, or were sending, since this one began. */
	private readonly sentByEarlier = new Set<string>();

	private readonly sentByLater = new Set<string>();

	private readonly overruled = new Set<string>();

	join(hash: string): Gate {
		this.tries++;
		if (this.account) return this.account.gate;
		const fresh = (): Account => ({ hash, members: [], gate: new Gate(), outages: new Outages() });
		this.account = getOrCreate(accounts, hash, fresh);
		for (const { writesInFlight } of this.account.members)
			for (const key of [...writesInFlight.values()].flat()) this.sentByEarlier.add(key);
		this.account.members.push(this);
		return this.account.gate;
	}

	leave(): void {
		if (!this.account) return;
		const { hash, members } = this.account;
		members.splice(members.indexOf(this), 1);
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
