import type { Company } from '../../api/companies';
import type { User } from '../../api/guests';
import { show } from '../../base/show';
import { isGuest, type NamedCompany } from '../../lookup/directory';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { guestKey, type Update } from './plan';

export interface ClientGuests {
	company: NamedCompany;
	guests: User[];
}

/** All of the agency's clients, as the first try read them. */
export async function allClients(run: Run): Promise<Company[]> {
	return (await run.remember('companies', () => run.directory.companies())).rows;
}

/** Each client's guests, as the first try read them. One that cannot be read is a failed row. */
export async function readClients(run: Run, companies: NamedCompany[]): Promise<ClientGuests[]> {
	const rows = companies.map((company) => {
		const label = `company ${company.id}`;
		const subject = `the client ${company.label}, whose guests could not be read`;
		const row = run.addRow({ item: 0, part: label, label, subject }, company);
		row.record.about = { company: company.name };
		return row;
	});
	const read = await run.lookUp('guests', rows, async (company) => ({
		company,
		guests: (await run.directory.users(company.id)).rows.filter(isGuest),
	}));
	for (const { record } of read) record.output = [];
	return read.map(({ value }) => value);
}

/** A row of its own for a guest whom the node has found, linked to the item that led to them. */
export function addGuestRow(run: Run, item: number, update: Update): Row<Update> {
	const subject = `${show(update.before?.email)} at ${update.company.label}`;
	return run.addRow({ item, part: guestKey(update), label: `guest ${update.id}`, subject }, update);
}
