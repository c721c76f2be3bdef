// Which recorded changes can still be made, and what becomes of the others.
import { isGuest, type NamedCompany } from '../../../api/directory';
import type { User } from '../../../api/guests';
import type { Roster } from '../../../api/roster';
import { Problem } from '../../../base/problem';
import { fold, isSameName, plural } from '../../../base/text';
import { defined, show } from '../../../base/values';
import { errorText, rowLabel } from '../../../runner/output';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import {
	hashOfEmail,
	type RecordedChange,
	type RecordedInvitation,
	type RecordedUpdate,
} from '../record/recordedRun';
import type { GuestOptions } from '../shared/options';
import { isSameAccess, permissionsKey } from '../shared/permissions';
import {
	leaveAlone,
	type KnownGuest,
	type LeftAlone,
	type RequestedChange,
	type Until,
} from '../shared/requestedChange';
import type { InputChange } from './recordedInput';

/** All that a requested change has but its person. */
interface Request {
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
	if (
		expected &&
		!isSameAccess(guest.guest_permissions, expected) &&
		!isSameAccess(guest.guest_permissions, request.permissions)
	) {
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
	if (!another && isGuest(user) && isSameAccess(user.guest_permissions, permissions))
		return forGuest(user, request);
	const reason = isGuest(user)
		? 'This person is a guest already, whom an invitation does not change.'
		: 'This person is a team member now, and so was not invited.';
	return leaveAlone({ kind: 'stranger', ...request, email }, reason);
}

/** An invitation that does not name its client is trusted only if nothing speaks against the account. */
function mayBeOtherAccount(): Problem {
	return new Problem(
		'The invitation may be for another client',
		"These changes do not hold the client's name, and none of their guests is in this Woodpecker account. Do the dry run again.",
	);
}

// Nobody can mend an approved text, so a change that has become impossible must not hold up the rest.

export interface Resolved {
	/** Absent for a row that failed in the dry run. */
	recorded?: InputChange;
	options: GuestOptions;
	result: RequestedChange | Problem;
}

function invitesWithoutClientName({ recorded, result }: Resolved): boolean {
	const invites = !(result instanceof Problem) && result.kind === 'stranger';
	return invites && recorded?.kind === 'invitation' && recorded.companyName === undefined;
}

function findsNoGuest(rows: Array<Row<Resolved>>): boolean {
	const updates = rows.filter(({ value }) => value.recorded?.kind === 'update');
	return updates.length > 0 && updates.every(({ value }) => value.result instanceof Problem);
}

function skipped(run: Run, { record, value }: Row<Resolved>, obstacle: Problem): LeftAlone {
	const { recorded, options } = value;
	const { about, origin } = record;
	const reason = errorText(obstacle);
	return {
		kind: 'leftAlone',
		item: origin.item,
		company: { id: recorded?.companyId, name: about.company, label: about.company ?? '' },
		options,
		id: recorded?.kind === 'update' ? recorded.id : undefined,
		email: recorded ? recorded.email : about.email,
		reason,
		isNews: true,
		failure: { ...defined({ row: rowLabel(run, record), ...about }), error: reason },
	};
}

/** Under Stop an obstacle skips its row, unless there is no rest to apply. Otherwise it fails it. */
export function withoutObstacles(
	run: Run,
	resolved: Array<Row<Resolved>>,
): Array<Row<RequestedChange>> {
	const isOtherAccount = findsNoGuest(resolved);
	const results = resolved.map((row) => {
		if (!invitesWithoutClientName(row.value)) return { row, result: row.value.result };
		if (isOtherAccount) return { row, result: mayBeOtherAccount() };
		run.hint(
			"These changes do not hold the clients' names, so the node could not check that their invitations are for this Woodpecker account.",
			'warning',
		);
		return { row, result: row.value.result };
	});
	const hasRest = results.some(({ result }) => !(result instanceof Problem));
	const rows: Array<Row<RequestedChange>> = [];
	let skippedCount = 0;
	for (const { row, result } of results) {
		const { record } = row;
		if (!(result instanceof Problem)) {
			if (result.kind === 'leftAlone') run.hint(result.reason, 'warning');
			const value = result.kind === 'leftAlone' ? { ...result, isNews: true } : result;
			rows.push({ record, value });
		} else if (run.stopsOnError && hasRest) {
			rows.push({ record, value: skipped(run, row, result) });
			skippedCount++;
		} else {
			run.fail(record, result);
		}
	}
	if (skippedCount) {
		const rowsWere = plural(skippedCount, 'row was', 'rows were');
		run.hint(`${rowsWere} skipped, and not applied.`, 'warning');
	}
	return rows;
}
