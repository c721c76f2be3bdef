// Reads what Woodpecker holds. A retry keeps what the first try read.
import type { Company } from '../../../api/companies';
import type { User } from '../../../api/guests';
import { toProblem, type Problem } from '../../../base/problem';
import { isGuest, type NamedCompany } from '../../../lookup/directory';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { guestKey, type GuestWish, type Wish } from '../plan/outcome';
import { readGuests, type GuestInput, type GuestList } from './readGuests';

export interface ClientGuests {
	company: NamedCompany;
	guests: User[];
}

export type Found = Pick<Wish, 'company' | 'before' | 'id' | 'isTrusted'>;

/** Settles each row's company and guest with `find`. */
export async function lookUpGuests(
	run: Run,
	list: GuestList,
	find: (input: GuestInput) => Promise<Found>,
): Promise<Array<Row<Wish>>> {
	return await run.lookUp(
		'guest',
		await readGuests(run, list),
		async (input, { about, origin: { item } }) => {
			const { company, before, id = before?.id, isTrusted } = await find(input);
			about.company = company.name ?? about.company;
			about.email = before?.email ?? about.email;
			const { guest, options, permissions, until } = input;
			return {
				item,
				company,
				id,
				email: (list.audience === 'guests' && before?.email) || guest.email,
				name: guest.name,
				before,
				isTrusted,
				options,
				until,
				permissions: (!until?.hasPassed && permissions) || [],
				whySkipped: permissions ? undefined : 'The permissions are empty.',
			};
		},
	);
}

export async function allClients(run: Run): Promise<Company[]> {
	return (await run.remember('companies', () => run.directory.companies())).rows;
}

/** Each client's guests, or why they cannot be read. */
export async function readClients(
	run: Run,
	companies: NamedCompany[],
): Promise<Array<ClientGuests | Problem>> {
	return await run.overlap(companies, (company) =>
		run
			.remember(`guests of ${company.id}`, () => run.directory.users(company.id))
			.then(
				({ rows }) => ({ company, guests: rows.filter(isGuest) }),
				(error) =>
					toProblem(error).after(`The guests of the client ${company.label} could not be read.`),
			),
	);
}

/** A row of its own for a guest whom the node has found, linked to the item that led to them. */
export function addGuestRow(run: Run, wish: GuestWish): Row<Wish> {
	const { item, id, company, before } = wish;
	const row = run.addRow({ item, part: guestKey(wish), label: `guest ${id}` }, wish);
	row.record.about = { company: company.name, email: before?.email };
	return row;
}
