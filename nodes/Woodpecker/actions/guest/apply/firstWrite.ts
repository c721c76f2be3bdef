// The first write of a run: which updates to send alone, and what they show.
import { isGuest, unknownGuestId, type NamedCompany } from '../../../api/directory';
import type { User } from '../../../api/guests';
import type { Roster } from '../../../api/roster';
import { groupBy } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { listed, sentences } from '../../../base/text';
import { show } from '../../../base/values';
import { UnsafeToRepeat } from '../../../runner/progress';
import type { Row } from '../../../runner/row';
import { holdsPermission, isSameAccess, permissionsKey } from '../shared/permissions';
import type { GuestChange, KnownGuest } from '../shared/requestedChange';

// One holder who loses a permission may be anyone's doing.
const LEAST_WITNESSES = 2;
const MOST_NAMED = 1000;

interface Evidence {
	company: NamedCompany;
	/** Unknown if the guests' IDs were trusted. */
	before?: Roster<User>;
	after: Roster<User>;
	/** Whether this run, or another one, has sent something for the guest with this ID. */
	wasSent: (id: number) => boolean;
}

export function mismatch(
	after: Roster<User>,
	{ company, id, permissions }: GuestChange,
): Problem | undefined {
	const user = after.withId(id);
	if (!user || !isGuest(user)) return unknownGuestId(company, id);
	const held = permissionsKey(user.guest_permissions);
	const written = permissionsKey(permissions);
	if (held === written) return undefined;
	return new Problem(
		'Woodpecker accepted the update, but does not show it',
		`Guest ${show(user.email)} of client ${company.label} holds "${held}" instead of "${written}". Check the guest in Woodpecker.`,
	);
}

/** The guests who are still there and whom no request has named, as they were and as they are. */
function bystanders({ before, after, wasSent }: Evidence): Array<{ was: User; is: User }> {
	return (before?.rows ?? []).flatMap((was) => {
		const is = after.withId(was.id);
		return is && isGuest(is) && !wasSent(was.id) ? [{ was, is }] : [];
	});
}

export function clearsOthers(evidence: Evidence): boolean {
	const witnesses = bystanders(evidence).filter(({ was }) => holdsPermission(was));
	return witnesses.length >= LEAST_WITNESSES && !witnesses.some(({ is }) => holdsPermission(is));
}

function holding({ email, guest_permissions }: User): string {
	return `${email} (${permissionsKey(guest_permissions)})`;
}

/** A request may have changed guests whom it did not name, which no later look can rule out. */
export class OthersChanged extends UnsafeToRepeat {}

/** `cause` is what a written guest shows. Without one, it is about the others. */
export function alarm(evidence: Evidence, cause?: Problem): UnsafeToRepeat {
	const { company, before } = evidence;
	const changed = bystanders(evidence)
		.filter(({ was, is }) => !isSameAccess(was.guest_permissions, is.guest_permissions))
		.map(({ is }) => holding(is));
	const holders = (before?.rows ?? []).filter(holdsPermission).map(holding);
	return new (cause && !changed.length ? UnsafeToRepeat : OthersChanged)(
		cause?.message ?? 'Guests who were not in the request have lost their permissions',
		sentences(
			cause?.description,
			changed.length &&
				`No request named these guests of ${company.label}, but they have changed and now hold this: ${listed(changed, MOST_NAMED)}.`,
			holders.length
				? `Before the write, only these held a permission there: ${listed(holders, MOST_NAMED)}.`
				: 'Before the write, nobody held a permission there.',
			`Another run or a person may have made these changes at the same time${changed.length ? '' : ", or Woodpecker's list may be slow to show them"}. If so, you can run again.`,
			'If not, Woodpecker does not take this request as the node expects. Then do not run again or undo, and correct in Woodpecker itself only what nobody has meant.',
		),
	);
}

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
		({ value }) => !isSameAccess(value.guest.guest_permissions, value.permissions),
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
