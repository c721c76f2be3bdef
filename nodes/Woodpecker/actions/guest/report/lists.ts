// Who gained, lost and failed.
import { mapValues } from 'lodash';

import { getOrCreate } from '../../../base/collections';
import type { Problem } from '../../../base/problem';
import { lacking } from '../shared/permissions';
import {
	emailOf,
	guestKey,
	heldBefore,
	idOf,
	personKey,
	type GuestChange,
	type Invitation,
	type LeftAlone,
	type Outcome,
	type RequestedChange,
	type Stranger,
	type Until,
} from '../shared/requestedChange';

/** A guest who is on several rows counts once, by what they held first and hold last. */
interface NetChange {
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
		else if (kind === 'notInvited') getOrCreate(this.notInvited, personKey(change), () => change);
		else if (kind === 'invite')
			getOrCreate(dryRun ? this.wouldInvite : this.invited, personKey(change), () => change);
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

export const HEADINGS = {
	gained: 'Gained',
	lost: 'Lost',
	invited: 'Invited',
	would_gain: 'Would gain',
	would_lose: 'Would lose',
	would_invite: 'Would be invited',
	unchecked: 'Set without a look at what they held',
	not_invited: 'Not guests yet',
	skipped: 'Skipped',
	failed: 'Failed',
};

export type Kind = keyof typeof HEADINGS;

/** A summary's words have one more. */
export const SECTION_HEADINGS = { ...HEADINGS, refused: 'Would have lost' };
export type SectionKind = keyof typeof SECTION_HEADINGS;
export const KINDS = Object.keys(HEADINGS) as Kind[];

/** An entry of a summary's lists. */
type Person = {
	company?: string;
	email?: string;
	permissions?: string[];
	row?: string;
	error?: string;
};

/** A person, with what only the summary's words say of them. */
export interface Entry {
	person: Person;
	name?: string;
	until?: Until;
	isUnlisted?: boolean;
	/** What an invitation gives. */
	offered?: string[];
	/** Why the row failed or was skipped, for someone who cannot open the node. */
	reason?: string;
	problem?: Problem;
	/** Its row as its source numbers it. */
	place?: string;
}

export interface Lists {
	/** Only the first `most` of each kind. */
	people: Record<Kind, Entry[]>;
	most: number;
	counts: Record<Kind, number>;
	unchanged: number;
}

export function entryOf(change: RequestedChange, permissions?: string[]): Entry {
	const { company, until } = change;
	const person: Person = {
		company: company.name || `client ${company.id}`,
		email: emailOf(change) || `guest ${idOf(change)}`,
	};
	if (permissions) person.permissions = permissions;
	switch (change.kind) {
		case 'leftAlone':
			return { person: change.failure ?? person, reason: change.reason };
		case 'stranger':
			return { person, until, name: change.name, offered: change.permissions };
		case 'knownGuest':
			return { person, until, name: change.guest.name, isUnlisted: !!change.onlyIfNoRowFailed };
		default:
			return { person, until };
	}
}

export function addTo({ people, most, counts }: Lists, kind: Kind, entry: () => Entry): void {
	if (counts[kind]++ < most) people[kind].push(entry());
}

/** Sorts one person at a time into `lists`, so that the caller can pause in between. */
export function* fillLists(lists: Lists, totals: Totals): Generator<void> {
	const changes = [
		[totals.made, 'gained', 'lost'],
		[totals.previewed, 'would_gain', 'would_lose'],
	] as const;
	for (const [guests, gained, lost] of changes) {
		for (const { change, from, to } of guests.values()) {
			const more = from ? lacking(to, from) : [];
			const less = from ? lacking(from, to) : [];
			if (more.length) addTo(lists, gained, () => entryOf(change, more));
			if (less.length) addTo(lists, lost, () => entryOf(change, less));
			if (!from) addTo(lists, 'unchecked', () => entryOf(change, to));
			else if (!more.length && !less.length) lists.unchanged++;
			yield;
		}
	}
	const others = [
		[totals.invited, 'invited'],
		[totals.wouldInvite, 'would_invite'],
		[totals.notInvited, 'not_invited'],
		[totals.skipped, 'skipped'],
	] as const;
	for (const [requested, kind] of others) {
		for (const change of requested.values()) {
			addTo(lists, kind, () => entryOf(change));
			yield;
		}
	}
}

export function emptyLists(most: number): Lists {
	return {
		people: mapValues(HEADINGS, () => []),
		most,
		counts: mapValues(HEADINGS, () => 0),
		unchanged: 0,
	};
}

/** A page stops at this many of a kind, but nobody is asked to approve what it does not show. */
export function mostShown(kind: SectionKind): number {
	return kind.startsWith('would_') ? Infinity : 200;
}
