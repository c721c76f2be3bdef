import { getOrCreate } from '../base/collections';
import { NoMatch, Problem } from '../base/problem';
import { show, textOf } from '../base/values';
import type { Client } from '../transport/client';
import { collect, type Identified } from '../transport/paging';
import { labelOf, OWN_ID, type NamedReference, type PersonReference } from '../values/reference';
import { listCampaigns } from './campaigns';
import { listCompanies, type Company } from './companies';
import { listUsers, type User } from './guests';
import { onlyMatch, Roster, severalMatches } from './roster';

/** A company whose ID is settled, with the words that the user named it by. */
export interface NamedCompany {
	id: number;
	label: string;
	name?: string;
	/** Known only if the list of clients was read. */
	isDeactivated?: boolean;
}

// All rows of a client share one.
const labelled = new WeakMap<Company, NamedCompany>();

export function withLabel(company: Company): NamedCompany {
	const { id, name, active } = company;
	if (!labelled.has(company))
		labelled.set(company, { id, name, label: show(name), isDeactivated: active === false });
	return labelled.get(company) as NamedCompany;
}

export function isGuest(user: User | undefined): boolean {
	return !!user?.roles.includes('guest');
}

/** One sentence, because an error that stops a write adds two on what was done. */
export function unknownGuestId({ label }: NamedCompany, id: number): Problem {
	return new NoMatch(
		'No guest has this ID',
		`Client ${label} has no guest with the ID ${id}: check both, or give the guest's email.`,
	);
}

function notOnePerson(company: NamedCompany, id: number, email: string, holder?: User): Problem {
	const found = holder ? `belongs to ${show(holder.email)}` : "is no guest's";
	return new NoMatch(
		'The ID and the email are not of the same guest',
		`The row gives the ID ${id} and the email ${show(email)}, but in client ${company.label} that ID ${found}.`,
		OWN_ID,
	);
}

/** Turns names and emails into exactly one company, campaign or guest, reading each list once. */
export class Directory {
	private companyRoster?: Promise<Roster<Company>>;
	private readonly userRosters = new Map<number, Promise<Roster<User>>>();
	private readonly campaignRosters = new Map<number | undefined, Promise<Roster<Identified>>>();

	constructor(private readonly client: Client) {}

	async companies(): Promise<Roster<Company>> {
		return await (this.companyRoster ??= collect(listCompanies(this.client)).then(
			(companies) => new Roster(companies, (company) => company.name),
		));
	}

	async company(reference: NamedReference): Promise<Company> {
		return onlyMatch(await this.companies(), reference, ['client', 'clients']);
	}

	/**
	 * The company for `x-company-id`. Even an ID is looked up: what Woodpecker does with an unknown
	 * one is undocumented, and it might act on the agency's own account.
	 */
	async clientId(client: NamedReference | undefined): Promise<number | undefined> {
		return client && (await this.company(client)).id;
	}

	async campaignId(clientId: number | undefined, reference: NamedReference): Promise<number> {
		return reference.id ?? (await this.campaign(clientId, reference)).id;
	}

	/** Its row of the list, which also has the campaigns that the API cannot show whole. */
	async campaign(clientId: number | undefined, reference: NamedReference): Promise<Identified> {
		const roster = await getOrCreate(this.campaignRosters, clientId, async () => {
			const campaigns = await listCampaigns(this.client, clientId);
			return new Roster(campaigns, (campaign) => textOf(campaign.name));
		});
		return onlyMatch(roster, reference, ['campaign', 'campaigns']);
	}

	/** Costs no request when only the ID is given. */
	async companyId(reference: NamedReference): Promise<number> {
		const isBareId = reference.id !== undefined && reference.name === undefined;
		return isBareId ? reference.id : (await this.company(reference)).id;
	}

	/** For a bare ID, the name costs a request, and so is sought only if `wantsName`. */
	async namedCompany(reference: NamedReference, wantsName: boolean): Promise<NamedCompany> {
		if (reference.id === undefined || reference.name !== undefined)
			return withLabel(await this.company(reference));
		const listed =
			wantsName && (await this.companies().catch(() => undefined))?.withId(reference.id);
		if (listed) return withLabel(listed);
		// Without what the picker adds to a name.
		const name = reference.pickedAs?.replace(/(?: \(inactive\))?(?:, ID \d+)?$/, '');
		return { id: reference.id, name, label: labelOf(reference) };
	}

	/** Everyone with access, not only guests, so that a team member is recognised as one. */
	async users(companyId: number): Promise<Roster<User>> {
		return await getOrCreate(this.userRosters, companyId, async () => {
			const users = await collect(listUsers(this.client, companyId));
			return new Roster(users, (user) => user.email, isGuest);
		});
	}

	/** Undefined when nobody matches. Several matches and team members are refused. */
	async findGuest(company: NamedCompany, reference: PersonReference): Promise<User | undefined> {
		const matches = (await this.users(company.id)).matching(reference);
		if (!matches.length) return undefined;
		const [{ id, email, roles }] = matches;
		const sought = `In client ${company.label}, ${show(email)}`;
		if (matches.length > 1) throw severalMatches('Several users have this email', sought, matches);
		if (isGuest(matches[0])) return matches[0];
		throw new Problem(
			'This person is a team member, not a guest',
			`${sought} (ID ${id}) has the role ${roles.join(' and ')}. Team members' access is set in Woodpecker's agency panel.`,
		);
	}

	async guest(company: NamedCompany, reference: PersonReference): Promise<User> {
		const guest = await this.findGuest(company, reference);
		if (guest) return guest;
		const users = await this.users(company.id);
		const { id, email } = reference;
		if (id !== undefined) {
			throw email
				? notOnePerson(company, id, email, users.withId(id))
				: unknownGuestId(company, id);
		}
		throw new NoMatch(
			'No guest has this email',
			() =>
				`Client ${company.label} has no guest with the email ${show(email)}. ${users.suggestion(email)}Someone who has not accepted their invitation may not be listed yet.`,
		);
	}
}
