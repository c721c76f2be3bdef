import { listCompanies, listUsers, type Company, type User } from '../api/agency';
import type { Client } from '../api/client';
import { take } from '../api/paging';
import type { NamedReference, PersonReference } from '../input/reference';
import { show } from '../input/text';
import { Problem } from '../problem';
import { Roster, severalMatches } from './roster';

/** Turns names and emails into exactly one company or guest, reading each list once. */
export class Directory {
	private companyRoster?: Promise<Roster<Company>>;
	private readonly userRosters = new Map<number, Promise<Roster<User>>>();

	constructor(private readonly client: Client) {}

	async companies(): Promise<Roster<Company>> {
		return await (this.companyRoster ??= take(listCompanies(this.client)).then(
			(companies) => new Roster(companies, (company) => company.name),
		));
	}

	async company(reference: NamedReference): Promise<Company> {
		const matches = (await this.companies()).matching(reference);
		if (matches.length === 1) return matches[0];
		const [kind, sought] = 'id' in reference ? ['ID', reference.id] : ['name', reference.name];
		if (matches.length) {
			throw severalMatches('Several companies have this name', show(sought), matches);
		}
		throw new Problem(
			`No company has this ${kind}`,
			`No client company of this agency has the ${kind} ${show(sought)}. It must match whole. Check it, or choose the company from the list.`,
		);
	}

	/** Costs no request when the ID is given. */
	async companyId(reference: NamedReference): Promise<number> {
		return 'id' in reference ? reference.id : (await this.company(reference)).id;
	}

	/** Everyone with access, not only guests, so that a team member is recognised as one. */
	async users(companyId: number): Promise<Roster<User>> {
		const roster =
			this.userRosters.get(companyId) ??
			take(listUsers(this.client, companyId)).then(
				(users) => new Roster(users, (user) => user.email),
			);
		this.userRosters.set(companyId, roster);
		return await roster;
	}

	/** Undefined when nobody matches. Several matches and team members are refused. */
	async findGuest(companyId: number, reference: PersonReference): Promise<User | undefined> {
		const matches = (await this.users(companyId)).matching(reference);
		if (!matches.length) return undefined;
		const [user] = matches;
		if (matches.length > 1) {
			const sought = `In company ${companyId}, ${show(user.email)}`;
			throw severalMatches('Several users have this email', sought, matches);
		}
		if (user.roles.includes('guest')) return user;
		throw new Problem(
			'This person is a team member, not a guest',
			`In company ${companyId}, ${show(user.email)} (ID ${user.id}) has the role ${user.roles.join(' and ')}. Team members' access is set in Woodpecker's agency panel.`,
		);
	}

	async guest(companyId: number, reference: PersonReference): Promise<User> {
		const guest = await this.findGuest(companyId, reference);
		if (guest) return guest;
		const [kind, sought] = 'id' in reference ? ['ID', reference.id] : ['email', reference.email];
		throw new Problem(
			`No guest has this ${kind}`,
			`Company ${companyId} has no guest with the ${kind} ${show(sought)}. Check it and the company. Someone who has not accepted their invitation may not be listed yet.`,
		);
	}
}
