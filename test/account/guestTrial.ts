import { setTimeout as sleep } from 'node:timers/promises';

import { byId, guestsAsJson } from '../support/parameters';
import { CannotCheck, headlineOf, judge, notChecked, type Finding, type Probe } from './probe';

const READS_UNTIL_SHOWN = 6;

export const TRIAL_IDS = ['guest-id', 'empty-clears', 'others-untouched', 'shows-at-once'];

const keyOf = (guest) => guest?.permissions.toSorted().join();

/** Grants and revokes for one guest, and puts back what was there. */
export class GuestTrial {
	readonly findings: Record<string, Finding> = {};
	private before = [];
	private guest;
	private hasWritten = false;

	constructor(
		private readonly probe: Probe,
		private readonly companyId: number,
		private readonly pauseMs: number,
	) {}

	/** Finds the guest, and says what the trial will do. */
	async prepare(email: string) {
		this.before = await this.read();
		const matches = this.before.filter(
			(guest) => guest.email.toLowerCase() === email.toLowerCase(),
		);
		if (matches.length !== 1)
			throw new CannotCheck(`the company has ${matches.length} guests with that email`);
		[this.guest] = matches;
		return `Guest ${this.guest.id} of company ${this.companyId} holds ${keyOf(this.guest) || 'nothing'}. This will grant and revoke Mailboxes for them, and then restore that.`;
	}

	async run(signal: AbortSignal) {
		const order = this.guest.permissions.length ? [[], ['mailboxes']] : [['mailboxes'], []];
		for (const permissions of order) {
			if (signal.aborted || !(await this.change(permissions))) return;
		}
	}

	/** Gives the IDs of the guests who do not hold what they held. */
	async restore(): Promise<number[]> {
		if (!this.hasWritten) return [];
		const astrayIn = (guests) =>
			this.before.filter((old) => keyOf(old) !== keyOf(guests.find(({ id }) => id === old.id)));
		const astray = astrayIn(await this.read().catch(() => this.before));
		const hasSpread =
			astray.some(({ id }) => id !== this.guest.id) ||
			this.findings['others-untouched']?.verdict === 'contradicted';
		// Always written, because the list may not show the last change yet.
		await this.write(hasSpread ? this.before : [this.guest]);
		try {
			return astrayIn((await this.readUntil((guests) => !astrayIn(guests).length)).guests).map(
				({ id }) => id,
			);
		} catch {
			return [this.guest.id];
		}
	}

	/** Tells whether the change showed, without which the next one would prove nothing. */
	private async change(permissions: string[]) {
		const { id } = this.guest;
		const { error, answers } = await this.write([{ id, permissions }]);
		const isRefused = !!error && answers.some(({ status }) => [400, 404].includes(status));
		if (error && !isRefused) throw new CannotCheck(`the update failed: ${headlineOf(error)}`);
		const shows = (guests) => keyOf(guests.find((guest) => guest.id === id)) === permissions.join();
		const { guests, reads } = await this.readUntil((guests) => isRefused || shows(guests));
		const hasShown = !isRefused && shows(guests);
		const saw = isRefused
			? 'was refused'
			: hasShown
				? 'showed in the users list'
				: 'was accepted, but never showed';

		if (hasShown || permissions.length)
			this.note('guest-id', judge(hasShown, `an update by that ID ${saw}`));
		if (!permissions.length) {
			const doubt = this.findings['guest-id']
				? ''
				: '. The ID may be at fault instead: try a guest who holds nothing';
			this.note('empty-clears', judge(hasShown, `an update with [] ${saw}${doubt}`));
		}
		if (hasShown) this.note('shows-at-once', judge(reads === 1, `it showed on read ${reads}`));
		this.noteOthers(guests, hasShown);
		return hasShown;
	}

	private noteOthers(guests, hasShown: boolean) {
		const others = this.before.filter(({ id }) => id !== this.guest.id);
		const changed = others.filter(
			(old) => keyOf(old) !== keyOf(guests.find(({ id }) => id === old.id)),
		);
		if (changed.length || (hasShown && others.some(keyOf))) {
			this.note(
				'others-untouched',
				judge(!changed.length, `${changed.length} of ${others.length} other guests changed`),
			);
		} else if (hasShown) {
			this.note(
				'others-untouched',
				notChecked('no other guest of that company holds a permission'),
			);
		}
	}

	private note(id: string, finding: Finding) {
		if (this.findings[id]?.verdict !== 'contradicted') this.findings[id] = finding;
	}

	private read() {
		return this.probe.rows('guest', 'getAll', { companyId: byId(this.companyId), returnAll: true });
	}

	private async readUntil(isDone) {
		for (let reads = 1; ; reads++) {
			const guests = await this.read();
			if (isDone(guests) || reads === READS_UNTIL_SHOWN) return { guests, reads };
			await sleep(this.pauseMs);
		}
	}

	private write(guests) {
		this.hasWritten = true;
		const options = {
			trustIds: true,
			allowUnlistedPermissions: true,
			guestsPerRequest: guests.length,
		};
		const list = guests.map(({ id, permissions }) => ({ id, permissions }));
		return this.probe.attempt(guestsAsJson(list, options, byId(this.companyId)));
	}
}
