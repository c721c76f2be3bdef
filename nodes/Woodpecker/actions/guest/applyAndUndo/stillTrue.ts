// Holds a recorded change against what Woodpecker has now.
import type { User } from '../../../api/guests';
import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { fold, isSameName } from '../../../base/text';
import { isGuest, type NamedCompany } from '../../../lookup/directory';
import type { Roster } from '../../../lookup/roster';
import {
	hashOfEmail,
	type RecordedChange,
	type RecordedInvitation,
	type RecordedUpdate,
} from '../record/recordedRun';
import type { GuestOptions } from '../shared/options';
import { permissionsKey } from '../shared/permissions';
import { leaveAlone, type KnownGuest, type RequestedChange } from '../shared/requestedChange';
import type { Until } from '../shared/until';

/** All that a requested change has but its person. */
export interface Request {
	item: number;
	company: NamedCompany;
	options: GuestOptions;
	permissions: string[];
	until?: Until;
}

const OTHER_ACCOUNT = 'or the changes are from another Woodpecker account';

export function clientIsGone({ companyId }: RecordedChange): Problem {
	return new Problem(
		'This client is not in the account',
		`The client with the ID ${companyId} was removed, ${OTHER_ACCOUNT}.`,
	);
}

function holds({ guest_permissions }: User, permissions: string[]): boolean {
	return permissionsKey(guest_permissions) === permissionsKey(permissions);
}

function forGuest(guest: User, request: Request): KnownGuest {
	return { kind: 'knownGuest', ...request, id: guest.id, guest, previewsTrustedId: false };
}

function isSamePerson({ email, emailHash }: RecordedUpdate, user: User): boolean {
	if (email) return fold(email) === fold(user.email);
	return !emailHash || emailHash === hashOfEmail(user.email);
}

export function updateNow(
	update: RecordedUpdate,
	expected: string[] | undefined,
	users: Roster<User>,
	request: Request,
): RequestedChange | Problem {
	const guest = users.withId(update.id);
	if (!guest || !isGuest(guest) || !isSamePerson(update, guest)) {
		return new Problem(
			'This person is no longer a guest',
			`They were removed from the client or have another address now, ${OTHER_ACCOUNT}.`,
		);
	}
	// This cannot happen while Mailboxes is the only permission.
	if (expected && !holds(guest, expected) && !holds(guest, request.permissions)) {
		return new Problem(
			'This guest has been changed since',
			`They hold "${permissionsKey(guest.guest_permissions)}", which the run never saw. Set their permissions yourself.`,
		);
	}
	return forGuest(guest, request);
}

export function invitationNow(
	{ email, name, companyName }: RecordedInvitation,
	users: Roster<User>,
	request: Request,
): RequestedChange | Problem {
	const { company, permissions } = request;
	if (companyName !== undefined && !isSameName(companyName, company.name ?? '')) {
		return new Problem(
			'The invitation may be for another client',
			`The dry run was for ${show(companyName)}, but the client with the ID ${company.id} is ${company.label}. It was renamed, ${OTHER_ACCOUNT}. Do the dry run again.`,
		);
	}
	const [user, another] = users.labelled(email);
	if (!user) return { kind: 'stranger', ...request, email, name };
	if (!another && isGuest(user) && holds(user, permissions)) return forGuest(user, request);
	const reason = isGuest(user)
		? 'This person is a guest already, whom an invitation does not change.'
		: 'This person is a team member now, and so was not invited.';
	return leaveAlone({ kind: 'stranger', ...request, email }, reason);
}

/** An invitation that does not name its client is trusted only if nothing speaks against the account. */
export function mayBeOtherAccount(): Problem {
	return new Problem(
		'The invitation may be for another client',
		"These changes do not hold the client's name, and none of their guests is in this Woodpecker account. Do the dry run again.",
	);
}
