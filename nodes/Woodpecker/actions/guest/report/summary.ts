import type { IDataObject } from 'n8n-workflow';

import { listed, plural, sentences, show } from '../../../base/show';
import { defined } from '../../../base/values';
import type { Features } from '../../../versions';
import type { Totals } from '../record/totals';
import { lacking } from '../shared/permissions';
import { emailOf, idOf, type RequestedChange } from '../shared/requestedChange';
import { wording, type Person } from './wording';

const HEADINGS = {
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
type Kind = keyof typeof HEADINGS;
const KINDS = Object.keys(HEADINGS) as Kind[];

/** Who gained, lost and failed, and how many were already right. */
export interface Lists {
	people: Record<Kind, Person[]>;
	unchanged: number;
}

function personOf(change: RequestedChange, permissions?: string[]): Person {
	if (change.kind === 'leftAlone' && change.failure) return change.failure;
	const { company } = change;
	const person: Person = {
		company: company.name || `client ${company.id}`,
		email: emailOf(change) || `guest ${idOf(change)}`,
	};
	if (permissions) person.permissions = permissions;
	return person;
}

/** Sorts one person at a time into `lists`, so that the caller can pause in between. */
export function* fillLists(lists: Lists, totals: Totals): Generator<void> {
	const { people } = lists;
	const changes = [
		[totals.made, people.gained, people.lost],
		[totals.previewed, people.would_gain, people.would_lose],
	] as const;
	for (const [guests, gained, lost] of changes) {
		for (const { change, from, to } of guests.values()) {
			const more = from ? lacking(to, from) : [];
			const less = from ? lacking(from, to) : [];
			if (more.length) gained.push(personOf(change, more));
			if (less.length) lost.push(personOf(change, less));
			if (!from) people.unchecked.push(personOf(change, to));
			else if (!more.length && !less.length) lists.unchanged++;
			yield;
		}
	}
	const others = [
		[totals.invited, people.invited],
		[totals.wouldInvite, people.would_invite],
		[totals.notInvited, people.not_invited],
		[totals.skipped, people.skipped],
	] as const;
	for (const [requested, list] of others) {
		for (const change of requested.values()) {
			list.push(personOf(change));
			yield;
		}
	}
}

export function emptyLists(failed: Person[]): Lists {
	const people = Object.fromEntries(KINDS.map((kind) => [kind, [] as Person[]])) as Lists['people'];
	return { people: { ...people, failed }, unchanged: 0 };
}

export function hasNews({ skipped }: Totals, { people }: Lists): boolean {
	return (
		KINDS.some((kind) => kind !== 'not_invited' && kind !== 'skipped' && people[kind].length) ||
		skipped.some(({ isNews }) => isNews)
	);
}

function orderOf({ listsLossesFirst }: Features): Kind[] {
	return [
		...new Set<Kind>([
			...(listsLossesFirst ? (['lost', 'would_lose'] as const) : []),
			'failed',
			...KINDS,
		]),
	];
}

export function totalsLine({ people, unchanged }: Lists, features: Features): string {
	return sentences(
		...orderOf(features).map(
			(kind) =>
				kind !== 'failed' && people[kind].length && `${HEADINGS[kind]}: ${people[kind].length}.`,
		),
		`Already right: ${unchanged}.`,
		`Failed: ${people.failed.length}.`,
	);
}

function titleOf(
	{ rows, hasWritten, hasPreviewed }: Totals,
	{ people }: Lists,
	isRefused?: boolean,
): string {
	const count = (...kinds: Kind[]): number =>
		kinds.reduce((sum, kind) => sum + people[kind].length, 0);
	const pending = count('would_gain', 'would_lose', 'would_invite');
	const dryRun = hasPreviewed && !hasWritten ? 'Dry run: ' : '';
	if (count('failed')) return dryRun + (rows ? 'Some rows failed' : 'All rows failed');
	if (hasWritten)
		return pending + count('not_invited', 'skipped')
			? 'Some rows were not applied'
			: 'All rows were applied';
	if (isRefused) return `${dryRun}A real run would be refused`;
	return dryRun + (pending ? `${plural(pending, 'change')} would be made` : 'Nothing was changed');
}

export interface Remarks {
	/** Sentences that stand before the lists. */
	notes: string[];
	/** Whether the run is a dry one that would be refused. */
	isRefused?: boolean;
	/** The active clients that the run does not cover. */
	leftAlone?: string[];
}

export function leftAloneNote(clients: string[]): string {
	const verb = clients.length === 1 ? 'client was' : 'clients were';
	return `${clients.length} active ${verb} left alone, because no row names them: ${listed(clients.map(show), 20)}. Their guests keep what they hold.`;
}

export function summaryOf(
	totals: Totals,
	lists: Lists,
	{ notes, isRefused, leftAlone }: Remarks,
	features: Features,
): IDataObject {
	const { people, unchanged } = lists;
	const title = titleOf(totals, lists, isRefused);

	const { text, html } = wording(
		[
			totalsLine(lists, features),
			...notes,
			...(leftAlone?.length ? [leftAloneNote(leftAlone)] : []),
		],
		orderOf(features).map((kind) => [HEADINGS[kind], people[kind]]),
	);
	return defined({
		title,
		counts: { ...Object.fromEntries(KINDS.map((kind) => [kind, people[kind].length])), unchanged },
		...people,
		left_alone: leftAlone,
		text: `${title}. ${text}`,
		html,
	});
}
