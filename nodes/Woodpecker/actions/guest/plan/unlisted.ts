import type { User } from '../../../api/guests';
import { groupBy } from '../../../base/once';
import { NoMatch, type Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { fold } from '../../../base/text';
import { distance, SimilarLabels } from '../../../input/values/closest';
import type { ClientGuests } from '../read/lookUp';
import type { GuestWish, Outcome, Wish } from './outcome';

const MOST_SLIPS = 2;

export const SPARED = 'A row failed, so nobody was revoked for being absent from the list.';

function isSlip(typed: string, email: string): boolean {
	const [one, other] = [typed, email].map(fold);
	return (
		one.split('@')[0] === other.split('@')[0] || distance(one, other, MOST_SLIPS) <= MOST_SLIPS
	);
}

/** The guests whom Sync's list does not name, at the clients in its scope. */
export class Unlisted {
	private readonly clients: Map<number, ClientGuests & { item: number; similar?: SimilarLabels }>;

	constructor(
		clients: ClientGuests[],
		private readonly list: Wish[],
		private readonly limit: number,
	) {
		const rows = groupBy(list, ({ company }) => company.id);
		this.clients = new Map(
			clients.map(({ company, guests }) => {
				const own = rows.get(company.id) ?? [];
				const listed = new Set(own.map(({ id }) => id));
				return [
					company.id,
					{ company, item: own[0]?.item ?? 0, guests: guests.filter(({ id }) => !listed.has(id)) },
				];
			}),
		);
	}

	/** They take the options of the list's rows. If any of those is a dry run, so are they. */
	revocations(): GuestWish[] {
		const { options } = this.list.find((wish) => wish.options.dryRun) ?? this.list[0];
		return [...this.clients.values()].flatMap(({ company, item, guests }) =>
			guests.filter(holdsPermission).map((before) => ({
				item,
				company,
				id: before.id,
				before,
				permissions: [],
				options,
				isAbsent: true,
			})),
		);
	}

	slipOf({ company, email = '' }: Wish): Problem | undefined {
		const client = this.clients.get(company.id);
		if (!client) return undefined;
		client.similar ??= new SimilarLabels(client.guests.map((guest) => guest.email));
		const holders = client.guests.filter(holdsPermission);
		// Whoever could be revoked within the limit is compared for sure.
		const atRisk = holders.length <= this.limit ? holders.map((guest) => guest.email) : [];
		const meant = [...atRisk, ...client.similar.near(email)].find((one) => isSlip(email, one));
		if (!meant) return undefined;
		return new NoMatch(
			'This email may be misspelt',
			`Client ${company.label} has no guest ${show(email)}, but ${show(meant)} is a guest and is not on the list. Correct the email. If they are two people, give ${show(meant)} a row of their own.`,
		);
	}
}

export function holdsPermission({ guest_permissions }: User): boolean {
	return guest_permissions.length > 0;
}

/** A row that has failed may have been meant for any of the absent. */
export function spared(outcome: Outcome): Outcome {
	const { wish } = outcome;
	return wish.isAbsent
		? { kind: 'skipped', wish, reason: `No valid row names this guest. ${SPARED}` }
		: outcome;
}
