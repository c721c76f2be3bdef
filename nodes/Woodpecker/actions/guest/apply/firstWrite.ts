// Which of a run's updates, sent alone, can tell the most about how Woodpecker takes them.

import { groupBy } from '../../../base/maps';
import type { Row } from '../../../runner/row';
import { permissionsKey } from '../shared/permissions';
import type { KnownGuest } from '../shared/requestedChange';
import { LEAST_WITNESSES } from './evidence';

/** That it finds the guest by our ID, takes an empty list for none, and spares those who are left out. */
export type Question = 'id' | 'emptyList' | 'others';

export interface FirstWrite {
	rows: Array<Row<KnownGuest>>;
	answers: Question[];
}

/** One revocation and one grant at most, so that little is at stake. The rows are of one client. */
export function firstWriteAmong(rows: Array<Row<KnownGuest>>, holders: Set<number>): FirstWrite {
	const firstRows = [...groupBy(rows, ({ value }) => value.id).values()].map(([row]) => row);
	const changing = firstRows.filter(
		({ value }) =>
			permissionsKey(value.guest.guest_permissions) !== permissionsKey(value.permissions),
	);
	const revocation = changing.find(({ value }) => !value.permissions.length);
	const grant = changing.find(({ value }) => value.permissions.length);
	const chosen = changing.filter((row) => row === revocation || row === grant);
	const witnesses = holders.size - chosen.filter(({ value }) => holders.has(value.id)).length;

	const answers: Question[] = chosen.length ? ['id'] : [];
	if (revocation) answers.push('emptyList');
	if (chosen.length && witnesses >= LEAST_WITNESSES) answers.push('others');
	return { rows: chosen, answers };
}

export function mostTellingFirst(candidates: FirstWrite[]): FirstWrite[] {
	return [...candidates].sort((one, other) => other.answers.length - one.answers.length);
}
