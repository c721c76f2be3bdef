// What the executions of one process know of each other while they use the same account.

import { getOrCreate } from '../base/maps';

/** By a hash of the address and the key, in the order in which they began. The last to leave removes the entry. */
const accounts = new Map<string, Sharing[]>();

export function countSharedAccounts(): number {
	return accounts.size;
}

/** One execution's part in that. It names the things that are written by keys of its own choice. */
export class Sharing {
	private account?: string;

	private members: Sharing[] = [this];

	private readonly writesInFlight = new Map<Promise<unknown>, string[]>();

	/** What other executions have sent, or were sending, since this one began. */
	private readonly sentByEarlier = new Set<string>();

	private readonly sentByLater = new Set<string>();

	join(account: string): void {
		if (this.account) return;
		this.account = account;
		this.members = getOrCreate(accounts, account, () => []);
		for (const { writesInFlight } of this.members)
			for (const key of [...writesInFlight.values()].flat()) this.sentByEarlier.add(key);
		this.members.push(this);
	}

	leave(): void {
		if (!this.account) return;
		this.members.splice(this.members.indexOf(this), 1);
		if (!this.members.length) accounts.delete(this.account);
		this.account = undefined;
		this.members = [this];
	}

	async writing<Result>(keys: string[], attempt: Promise<Result>): Promise<Result> {
		for (const key of keys) {
			for (const member of this.earlier) member.sentByLater.add(key);
			for (const member of this.later) member.sentByEarlier.add(key);
		}
		this.writesInFlight.set(attempt, keys);
		return await attempt.finally(() => this.writesInFlight.delete(attempt));
	}

	wasSentByOther(key: string): boolean {
		return this.sentByEarlier.has(key) || this.sentByLater.has(key);
	}

	private get earlier(): Sharing[] {
		return this.members.slice(0, this.members.indexOf(this));
	}

	private get later(): Sharing[] {
		return this.members.slice(this.members.indexOf(this) + 1);
	}
}
