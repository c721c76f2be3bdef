import { listCompanies, listUsers, type Company, type User } from '../api/agency';
import { listCampaigns } from '../api/campaigns';
import type { Client } from '../api/client';
import { collect, type Identified } from '../api/paging';
import { textOf } from '../api/wire';
import { describeReference, type NamedReference, type PersonReference } from '../input/reference';
import { show } from '../input/text';
import { once } from '../once';
import { Problem } from '../problem';
import { onlyMatch, Roster, severalMatches } from './roster';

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
		return onlyMatch(await this.companies(), reference, ['company', 'companies']);
	}

	/**
	 * The company for `x-company-id`. Even an ID is looked up: what Woodpecker does with an unknown
	 * one is undocumented, and it might act on the agency's own account.
	 */
	async clientId(client: NamedReference | undefined): Promise<number | undefined> {
		return client && (await this.company(client)).id;
	}

	async campaignId(clientId: number | undefined, reference: NamedReference): Promise<number> {
		if ('id' in reference) return reference.id;
		const roster = await once(this.campaignRosters, clientId, async () => {
			const campaigns = await listCampaigns(this.client, clientId);
			return new Roster(campaigns, (campaign) => textOf(campaign.name));
		});
		return onlyMatch(roster, reference, ['campaign', 'campaigns']).id;
	}

	/** Costs no request when the ID is given. */
	async companyId(reference: NamedReference): Promise<number> {
		return 'id' in reference ? reference.id : (await this.company(reference)).id;
	}

	/** Everyone with access, not only guests, so that a team member is recognised as one. */
	async users(companyId: number): Promise<Roster<User>> {
		return await once(this.userRosters, companyId, async () => {
			const users = await collect(listUsers(this.client, companyId));
			return new Roster(users, (user) => user.email);
		});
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
		const { kind, sought } = describeReference(reference);
		throw new Problem(
			`No guest has this ${kind}`,
			`Company ${companyId} has no guest with the ${kind} ${sought}. Check it and the company. Someone who has not accepted their invitation may not be listed yet.`,
		);
	}
}
