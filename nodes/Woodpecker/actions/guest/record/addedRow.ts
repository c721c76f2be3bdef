import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { guestKey, type KnownGuest } from '../shared/requestedChange';

/** A row of its own for a guest whom the node has found, linked to the item that led to them. */
export function addGuestRow(
	run: Run,
	change: KnownGuest,
	isItemOfAnother = false,
): Row<KnownGuest> {
	const { item, id, company, guest } = change;
	const row = run.addRow(
		{ item, part: guestKey(change), label: `guest ${id}`, isItemOfAnother },
		change,
	);
	row.record.about = { company: company.name, email: guest.email };
	return row;
}
