import { getOrCreate } from '../../../base/maps';
import type { Invitation, Outcome } from '../shared/outcome';
import {
	guestKey,
	heldBefore,
	inviteeKey,
	type GuestChange,
	type LeftAlone,
	type Stranger,
} from '../shared/requestedChange';

/** A guest who is on several rows counts once, by what they held first and hold last. */
export interface NetChange {
	change: GuestChange;
	/** Unknown for a trusted ID. */
	from?: string[];
	to: string[];
}

/** The outcomes of a run, added up by person. */
export class Totals {
	readonly made = new Map<string, NetChange>();
	readonly previewed = new Map<string, NetChange>();
	readonly invited = new Map<string, Invitation>();
	readonly wouldInvite = new Map<string, Invitation>();
	readonly notInvited = new Map<string, Stranger>();
	readonly skipped: LeftAlone[] = [];
	hasWritten = false;
	hasPreviewed = false;
	rows = 0;

	/** Gives what the guest held after the earlier rows. */
	add({ kind, change }: Outcome): string[] | undefined {
		const { dryRun } = change.options;
		this.rows++;
		if (kind === 'update' || kind === 'invite') {
			if (dryRun) this.hasPreviewed = true;
			else this.hasWritten = true;
		}
		if (kind === 'skipped') this.skipped.push(change);
		else if (kind === 'notInvited') getOrCreate(this.notInvited, inviteeKey(change), () => change);
		else if (kind === 'invite')
			getOrCreate(dryRun ? this.wouldInvite : this.invited, inviteeKey(change), () => change);
		else return this.addGuest(change);
		return undefined;
	}

	/** A dry run sees real rows, but not the reverse. */
	private addGuest(change: GuestChange): string[] | undefined {
		const key = guestKey(change);
		const changes = change.options.dryRun ? this.previewed : this.made;
		const held = (changes.get(key) ?? this.made.get(key))?.to ?? heldBefore(change);
		const net = getOrCreate(changes, key, () => ({ change, from: held, to: [] }));
		net.change = change;
		net.to = change.permissions;
		return held;
	}
}
