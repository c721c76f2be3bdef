// Reads what Woodpecker holds. A retry keeps what the first try read.
import type { Company } from '../../../api/companies';
import { isGuest, type NamedCompany } from '../../../api/directory';
import type { User } from '../../../api/guests';
import { toProblem, type Problem } from '../../../base/problem';
import { plural } from '../../../base/text';
import { textOf } from '../../../base/values';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import {
	emailOf,
	guestKey,
	leaveAlone,
	type KnownGuest,
	type RequestedChange,
} from '../shared/requestedChange';
import type { GuestList } from './guestColumns';
import { readGuests, type GuestInput, type GuestRows } from './readGuests';
import { withRenewals } from './renewals';

export interface ClientGuests {
	company: NamedCompany;
	guests: User[];
}

export interface UnreadClient {
	company: NamedCompany;
	problem: Problem;
}

/** A row's person is a stranger if they have neither `guest` nor `trustedId`. */
export interface Found {
	company: NamedCompany;
	guest?: User;
	trustedId?: number;
}

function changeFor(item: number, input: GuestInput, found: Found): RequestedChange {
	const { options, until } = input;
	const { company, guest, trustedId } = found;
	const permissions = input.permissions ?? [];
	if (guest) {
		const { id } = guest;
		const previewsTrustedId = trustedId !== undefined;
		return {
			kind: 'knownGuest',
			item,
			company,
			options,
			until,
			permissions,
			id,
			guest,
			previewsTrustedId,
		};
	}
	if (trustedId !== undefined)
		return { kind: 'trustedId', item, company, options, until, permissions, id: trustedId };
	const email = textOf(input.guest.email);
	const { name } = input.guest;
	return { kind: 'stranger', item, company, options, until, permissions, email, name };
}

/** Settles each row's company and guest with `find`. */
export async function lookUpGuests(
	run: Run,
	list: GuestList,
	find: (input: GuestInput) => Promise<Found>,
): Promise<GuestRows<RequestedChange>> {
	const { rows: inputs, question } = await readGuests(run, list);
	const rows = await run.lookUp('guest', inputs, async (input, { about, origin }) => {
		const change = changeFor(origin.item, input, await find(input));
		if (input.doubt) change.doubt = input.doubt;
		about.company = change.company.name ?? about.company;
		if (change.kind === 'knownGuest') about.email = change.guest.email;
		if (input.permissions) return change;
		const email = list.audience === 'invitees' ? input.guest.email : emailOf(change);
		const { laterStart } = input;
		const reason = laterStart
			? `${laterStart.cause} The row is skipped until then.`
			: 'The permissions are empty.';
		return { ...leaveAlone(change, reason), email, isNews: laterStart?.isCertain === false };
	});

	const starts = inputs.flatMap(({ value }) => value.laterStart ?? []);
	if (starts.length) {
		const unread = starts.find(({ isCertain }) => !isCertain);
		const rowsAre = plural(starts.length, 'row is', 'rows are');
		const orUnread = unread ? ', or that cannot be read' : '';
		run.hint(
			`${rowsAre} skipped for a start that is still to come${orUnread}.`,
			'warning',
			unread?.nodeAdvice,
		);
	}
	return { rows: await withRenewals(run, rows), question };
}

export async function allClients(run: Run): Promise<Company[]> {
	return (await run.remember('companies', () => run.directory.companies())).rows;
}

/** Each client's guests, or why they cannot be read. */
export async function readClients(
	run: Run,
	companies: NamedCompany[],
): Promise<{ clients: ClientGuests[]; unread: UnreadClient[] }> {
	const results = await run.overlap(companies, (company) =>
		run
			.remember(`guests of ${company.id}`, () => run.directory.users(company.id))
			.then(
				({ rows }): ClientGuests => ({ company, guests: rows.filter(isGuest) }),
				(error): UnreadClient => ({ company, problem: toProblem(error) }),
			),
	);
	return {
		clients: results.filter((result) => 'guests' in result),
		unread: results.filter((result) => 'problem' in result),
	};
}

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
