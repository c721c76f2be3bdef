import type { IDataObject } from 'n8n-workflow';

import { sentences } from '../../../base/show';
import type { Wish } from '../plan/outcome';
import { lacking } from '../read/permissions';
import type { NetChange, Totals } from './totals';
import { wording, type Person, type Section } from './wording';

function personOf({ company, before, email, id }: Wish): Person {
	return {
		company: company.name || `client ${company.id}`,
		email: before?.email || email || `guest ${id}`,
	};
}

function sorted(
	changes: Map<string, NetChange>,
): Record<'gained' | 'lost' | 'unchecked', Person[]> & { unchanged: number } {
	const [gained, lost, unchecked]: Person[][] = [[], [], []];
	let unchanged = 0;
	for (const { wish, from, to } of changes.values()) {
		const [more, less] = from ? [lacking(to, from), lacking(from, to)] : [[], []];
		if (more.length) gained.push({ ...personOf(wish), permissions: more });
		if (less.length) lost.push({ ...personOf(wish), permissions: less });
		if (!from) unchecked.push({ ...personOf(wish), permissions: to });
		else if (!more.length && !less.length) unchanged++;
	}
	return { gained, lost, unchecked, unchanged };
}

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
};
type Kind = keyof typeof HEADINGS;

export function summaryOf(totals: Totals, failed: Person[], notes: string[]): IDataObject {
	const [real, imagined] = [totals.made, totals.previewed].map(sorted);
	const lists = {
		gained: real.gained,
		lost: real.lost,
		invited: totals.invited.map(personOf),
		would_gain: imagined.gained,
		would_lose: imagined.lost,
		would_invite: totals.wouldInvite.map(personOf),
		unchecked: real.unchecked,
		not_invited: totals.notInvited.map(personOf),
		skipped: totals.skipped.map(personOf),
		failed,
	};
	const unchanged = real.unchanged + imagined.unchanged;
	const sections = (Object.keys(HEADINGS) as Kind[]).map((kind): Section => [
		HEADINGS[kind],
		lists[kind],
	]);
	const outcome = totals.hasWritten ? 'All rows were applied' : 'Nothing was changed';
	const failure = totals.rows ? 'Some rows failed' : 'All rows failed';
	const title =
		(totals.hasPreviewed && !totals.hasWritten ? 'Dry run: ' : '') +
		(failed.length ? failure : outcome);
	const opening = sentences(
		...sections.map(([heading, { length }]) => length && `${heading}: ${length}.`),
		`Already right: ${unchanged}.`,
		`Failed: ${failed.length}.`,
	);
	const { text, html } = wording([opening, ...notes], [['Failed', failed], ...sections]);
	return {
		title,
		counts: {
			...Object.fromEntries(Object.entries(lists).map(([name, { length }]) => [name, length])),
			unchanged,
		},
		...lists,
		text: `${title}. ${text}`,
		html,
	};
}
