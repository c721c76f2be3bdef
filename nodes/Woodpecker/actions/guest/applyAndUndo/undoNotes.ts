// Undo cannot tell its run's write from a later decision, such as a dismissal, so a person has to.
import { DateTime } from 'luxon';

import { listed } from '../../../base/show';
import type { Outcome } from '../shared/outcome';
import { lacking } from '../shared/permissions';
import { nameOfPerson } from '../shared/requestedChange';
import type { Clock } from '../shared/until';

const MOST_NAMED = 200;

export function ageNote(madeAt: number, { now, timeZone }: Clock): string {
	const made = DateTime.fromMillis(madeAt, { zone: timeZone, locale: 'en-GB' });
	const age =
		now - madeAt < 60_000
			? 'less than a minute ago'
			: made.toRelative({ base: DateTime.fromMillis(now) });
	return `The run to undo was made ${age}, on ${made.toFormat("d MMMM yyyy 'at' HH:mm")} (${timeZone}).`;
}

export function regainNote(outcomes: Outcome[]): string | undefined {
	const regaining = outcomes.flatMap(({ kind, change }) => {
		if (kind !== 'update' || change.kind !== 'knownGuest') return [];
		return lacking(change.permissions, change.guest.guest_permissions).length ? [change] : [];
	});
	if (!regaining.length) return undefined;
	const names = regaining.map(({ company, guest }) => nameOfPerson({ company, ...guest }));
	const verb = regaining[0].options.dryRun ? 'would give' : 'gave';
	return `Undo ${verb} access back to ${listed(names, MOST_NAMED)}. Check that none of them has lost it for another reason since that run.`;
}
