import { sumBy } from 'lodash';
import type { IDataObject } from 'n8n-workflow';

import type { Problem } from '../../../base/problem';
import { listed, plural, sentences } from '../../../base/text';
import { defined, show } from '../../../base/values';
import { sheetText } from '../../../runner/output';
import { writeOf } from '../record/writes';
import { KNOWN_PERMISSIONS, lacking } from '../shared/permissions';
import {
	guestKey,
	heldBefore,
	revocationIn,
	type KnownGuest,
	type Planned,
} from '../shared/requestedChange';
import { entryOf, HEADINGS, KINDS, type Entry, type Kind, type Lists, type Totals } from './lists';
import { asTable, type Section } from './summaryTable';

export const MOST_LOSERS_NAMED = 3;
const REFUSED = 'These changes cannot be applied, for the reason at the end.';

export function hasNews({ skipped }: Totals, { counts }: Lists): boolean {
	return (
		KINDS.some((kind) => kind !== 'not_invited' && kind !== 'skipped' && counts[kind]) ||
		skipped.some(({ isNews }) => isNews)
	);
}

const LOSSES_FIRST = [...new Set<Kind>(['lost', 'would_lose', 'failed', ...KINDS])];

/** Someone who `staysGuest` is not right yet, even without a permission. */
export function totalsLine({ counts, unchanged }: Lists, staysGuest = false): string {
	return sentences(
		...LOSSES_FIRST.map(
			(kind) => kind !== 'failed' && counts[kind] && `${HEADINGS[kind]}: ${counts[kind]}.`,
		),
		`${staysGuest ? 'Held no permission' : 'Already right'}: ${unchanged}.`,
		`Failed: ${counts.failed}.`,
	);
}

/** For the editor, where the rows may be on a later page. */
export function losersLine({ people, counts }: Lists): string | undefined {
	const isPreview = counts.would_lose > 0;
	const kind = isPreview ? 'would_lose' : 'lost';
	const names = people[kind].map(({ person }) => `${person.email} at ${person.company}`);
	if (!names.length) return undefined;
	return `Access ${isPreview ? 'would be' : 'was'} taken from ${listed(names, MOST_LOSERS_NAMED, counts[kind])}.`;
}

function titleOf(
	{ rows, hasWritten, hasPreviewed }: Totals,
	{ counts }: Lists,
	isRefused?: boolean,
): string {
	const count = (...kinds: Kind[]): number => sumBy(kinds, (kind) => counts[kind]);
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
	/** Why a real run was refused, and what it had planned. */
	refusal?: { problem: Problem; brief?: Problem; planned: Planned };
	stillGuests?: KnownGuest[];
	timeZone: string;
}

/** The rows that were right are no news, so the words name only those who would have lost. */
function sectionsOfRefusal(
	{ problem, planned }: NonNullable<Remarks['refusal']>,
	sections: Section[],
): Section[] {
	const losers = new Map<string, Entry>();
	for (const { record, value } of planned) {
		const change = revocationIn(value);
		if (!change || writeOf(record)) continue;
		const lost = lacking(heldBefore(change) ?? KNOWN_PERMISSIONS, change.permissions);
		losers.set(guestKey(change), entryOf(change, lost));
	}
	return [
		{ kind: 'refused', entries: [...losers.values()] },
		...sections.map(({ kind, entries }) => ({
			kind,
			entries: entries.filter((entry) => entry.problem !== problem),
		})),
	];
}

export function leftAloneNote(clients: string[]): string {
	const verb = clients.length === 1 ? 'client was' : 'clients were';
	return `${clients.length} active ${verb} left alone, because no row names them: ${listed(clients.map(show), 20)}. Their guests keep what they hold.`;
}

export function summaryOf(
	totals: Totals,
	lists: Lists,
	{ notes, isRefused, refusal, leftAlone, stillGuests, timeZone }: Remarks,
): IDataObject {
	const { people, counts, unchanged } = lists;
	const title = titleOf(totals, lists, isRefused);

	const headline = refusal
		? sheetText(refusal.brief ?? refusal.problem)
		: totalsLine(lists, !!stillGuests);
	const allNotes = leftAlone?.length ? [...notes, leftAloneNote(leftAlone)] : notes;
	const all = LOSSES_FIRST.map((kind) => ({ kind, entries: people[kind] }));
	const sections = (refusal ? sectionsOfRefusal(refusal, all) : all).filter(
		({ entries }) => entries.length,
	);
	const { text, html } = asTable(
		sentences(headline, isRefused && REFUSED),
		sections,
		allNotes,
		timeZone,
	);
	return defined({
		title,
		counts: { ...counts, unchanged },
		...Object.fromEntries(KINDS.map((kind) => [kind, people[kind].map(({ person }) => person)])),
		left_alone: leftAlone,
		still_guest: stillGuests?.map((change) => entryOf(change).person),
		text: refusal ? text : `${title}. ${text}`,
		html,
	});
}
