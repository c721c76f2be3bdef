// What a summary's table says of each person, for someone who has never seen n8n.

import { DateTime } from 'luxon';

import { getOrCreate, groupBy } from '../../../base/maps';
import { listed, sentences } from '../../../base/show';
import { shorten, singleSpaced } from '../../../base/text';
import { isDay, type Until } from '../shared/until';
import { mostShown, type Entry, type SectionKind } from './lists';
import { permissionNames } from './rows';

export interface Section {
	kind: SectionKind;
	entries: Entry[];
}

export const LONGEST_NAME = 100;

export interface TableLine {
	name?: string;
	email?: string;
	place?: string;
	company?: string;
	what: string;
	/** Absent for a row that changes nothing. */
	when?: string;
	/** Whether `email` lists many people who fail alike. */
	isShared?: boolean;
}

/** More rows than this that fail alike share a line. */
const MOST_REPEATED = 3;

function endText({ text }: Until, zone: string): string {
	const end = DateTime.fromISO(text, { zone, locale: 'en-GB' });
	return isDay(text)
		? end.toFormat('d MMMM yyyy')
		: `${end.toFormat('d MMMM yyyy, HH:mm')} (${zone})`;
}

function changeOf(
	kind: SectionKind,
	entry: Entry,
	endOfAccess: (until: Until) => string,
): Pick<TableLine, 'what' | 'when'> {
	const { person, until, offered = [], reason } = entry;
	const permissions = permissionNames(person.permissions ?? offered);
	const lasting = until ? `Until ${endOfAccess(until)}` : 'No end date';
	const expiry = until?.hasPassed && `(it was given until ${endOfAccess(until)})`;
	const why = entry.isUnlisted ? ', for not being on the list' : '';
	const toInvite = `to invite them, with ${permissions || 'no permission'}`;
	switch (kind) {
		case 'would_lose':
			return {
				what: `Loses ${permissions}${why}`,
				when: sentences('As soon as this is applied', expiry),
			};
		case 'lost':
			return { what: `Lost ${permissions}${why}`, when: sentences('Now', expiry) };
		case 'refused':
			return { what: sentences(`Would have lost ${permissions}${why}`, expiry) };
		case 'would_gain':
			return { what: `Gets ${permissions}`, when: lasting };
		case 'gained':
			return { what: `Got ${permissions}`, when: lasting };
		case 'would_invite':
			return { what: `Woodpecker would be asked ${toInvite}`, when: lasting };
		case 'invited':
			return { what: `Woodpecker was asked ${toInvite}`, when: lasting };
		case 'unchecked':
			return { what: `Set to ${permissions || 'none'}`, when: permissions ? lasting : 'Now' };
		default:
			return { what: reason ?? 'This person is not a guest, and was not invited.' };
	}
}

function short(text: string | undefined): string | undefined {
	return text && singleSpaced(shorten(text, LONGEST_NAME));
}

function sharedLine(entries: Entry[], what: string, most: number): TableLine {
	const names = entries.flatMap(({ person, place }) => {
		const email = short(person.email);
		return (email && place ? `${email} (${place})` : (email ?? place)) ?? [];
	});
	return { email: listed(names, most) || undefined, what, isShared: true };
}

export function tableLinesOf({ kind, entries }: Section, zone: string): TableLine[] {
	const ends = new Map<string, string>();
	const endOfAccess = (until: Until): string =>
		getOrCreate(ends, until.text, () => endText(until, zone));
	const most = mostShown(kind);

	const lines: TableLine[] = [];
	let shown = 0;
	for (const group of groupBy(entries, (entry) => entry.reason ?? entry).values()) {
		if (lines.length >= most) break;
		shown += group.length;
		const isAboutNobody = group.every(({ person, place }) => !person.email && !place);
		if (group.length > MOST_REPEATED || isAboutNobody) {
			lines.push(sharedLine(group, changeOf(kind, group[0], endOfAccess).what, most));
			continue;
		}
		for (const entry of group) {
			const { name, person, place } = entry;
			const who = {
				name: short(name),
				email: short(person.email),
				company: short(person.company),
				place,
			};
			lines.push({ ...who, ...changeOf(kind, entry, endOfAccess) });
		}
	}
	const more = entries.length - shown;
	return more ? [...lines, { what: `And ${more.toLocaleString('en-US')} more.` }] : lines;
}
