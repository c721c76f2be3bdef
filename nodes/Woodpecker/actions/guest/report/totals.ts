import { getOrCreate } from '../../../base/maps';
import { guestKey, inviteeKey, type GuestWish, type Outcome, type Wish } from '../plan/outcome';

/** A guest who is on several rows counts once, by what they held first and hold last. */
export interface NetChange {
	wish: GuestWish;
	/** Unknown for a trusted ID. */
	from?: string[];
	to: string[];
}

/** The outcomes of a run, added up by person. */
export class Totals {
	readonly made = new Map<string, NetChange>();
	readonly previewed = new Map<string, NetChange>();
	readonly invited = new Map<string, Wish>();
	readonly wouldInvite = new Map<string, Wish>();
	readonly notInvited = new Map<string, Wish>();
	readonly skipped: Wish[] = [];
	hasWritten = false;
	hasPreviewed = false;
	rows = 0;

	/** Gives what the guest held after the earlier rows. A dry run sees real rows, but not the reverse. */
	add(outcome: Outcome): string[] | undefined {
		const { dryRun } = outcome.wish.options;
		this.rows++;
		if (outcome.kind === 'update' || outcome.kind === 'invite')
			this[dryRun ? 'hasPreviewed' : 'hasWritten'] = true;
		if (outcome.kind === 'skipped') return void this.skipped.push(outcome.wish);
		if (outcome.kind === 'invite' || outcome.kind === 'notInvited') {
			const invited = dryRun ? this.wouldInvite : this.invited;
			const people = outcome.kind === 'invite' ? invited : this.notInvited;
			return void getOrCreate(people, inviteeKey(outcome.wish), () => outcome.wish);
		}
		const { wish } = outcome;
		const key = guestKey(wish);
		const changes = dryRun ? this.previewed : this.made;
		const held = (changes.get(key) ?? this.made.get(key))?.to ?? wish.before?.guest_permissions;
		getOrCreate(changes, key, () => ({ wish, from: held, to: [] })).to = wish.permissions;
		return held;
	}
}
