import type { User } from '../../../api/guests';
import { groupBy } from '../../../base/maps';
import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import type { ClientGuests } from '../read/lookUp';
import { guestKey, isForGuest, type GuestWish, type Outcome, type Wish } from './outcome';
import { Slips, withoutTag } from './slips';

export const SPARED = 'A row failed, so nobody was revoked for being absent from the list.';

/** What the node's earlier runs in one execution did, by `guestKey`. */
export interface EarlierRuns {
	listed: string[];
	revoked: string[];
	hasFailures: boolean;
}

export function holdsPermission({ guest_permissions }: User): boolean {
	return guest_permissions.length > 0;
}

/** The guests whom Sync's list does not name, at the clients in its scope. */
export class Unlisted {
	private readonly wishes: GuestWish[];
	private readonly revokedEarlier: Set<string>;
	private readonly byClient: Map<number, GuestWish[]>;
	private readonly byEmail: Map<string, GuestWish[]>;
	private slips?: { companyId: number; index: Slips };

	constructor(clients: ClientGuests[], list: Wish[], earlier: EarlierRuns) {
		// They take the options of the list's rows. If any of those is a dry run, so are they.
		const { options } = list.find((wish) => wish.options.dryRun) ?? list[0];
		const whySkipped = earlier.hasFailures ? SPARED : undefined;
		const rows = groupBy(list, ({ company }) => company.id);
		const listedEarlier = new Set(earlier.listed);
		this.wishes = clients.flatMap(({ company, guests }) => {
			const own = rows.get(company.id) ?? [];
			const listed = new Set(own.map(({ id }) => id));
			const shared = {
				item: own[0]?.item ?? 0,
				company,
				permissions: [],
				options,
				isAbsent: true,
				whySkipped,
			};
			return guests
				.filter(({ id }) => !listed.has(id) && !listedEarlier.has(guestKey({ company, id })))
				.map((before) => ({ ...shared, id: before.id, email: before.email, before }));
		});
		this.revokedEarlier = new Set(earlier.revoked);
		this.byClient = groupBy(this.wishes, ({ company }) => company.id);
		this.byEmail = groupBy(this.wishes, ({ email }) => withoutTag(email as string));
	}

	get revocations(): GuestWish[] {
		return this.wishes.filter(({ before }) => holdsPermission(before as User));
	}

	/** Why a row of the list cannot be taken as it stands. */
	objectionTo(wish: Wish): Problem | undefined {
		if (!isForGuest(wish)) return this.misspelling(wish) ?? this.wrongClient(wish);
		if (!wish.whySkipped || !this.revokedEarlier.has(guestKey(wish))) return undefined;
		return new Problem(
			'An earlier part of the list has cost this guest their permissions',
			'The list came in several parts, and this row does not say what they should hold. Join the parts with a Merge node, and fill in this row.',
		);
	}

	private misspelling({ company, email }: Wish): Problem | undefined {
		// Clients are planned one after another, so one index at a time is enough.
		if (this.slips?.companyId !== company.id) {
			const emails = (this.byClient.get(company.id) ?? []).map((guest) => guest.email as string);
			this.slips = { companyId: company.id, index: new Slips(emails) };
		}
		const meant = this.slips.index.meantBy(email as string);
		if (!meant) return undefined;
		return new Problem(
			'This email may be misspelt',
			`Client ${company.label} has no guest ${show(email)}, but ${show(meant)} is a guest and is not on the list. Correct the email. If they are two people, give ${show(meant)} a row of their own.`,
		);
	}

	private wrongClient({ company, email }: Wish): Problem | undefined {
		const [other] = this.byEmail.get(withoutTag(email as string)) ?? [];
		if (!other) return undefined;
		return new Problem(
			'This row may name the wrong client',
			`Client ${company.label} has no guest ${show(email)}, but ${show(other.email)} is a guest of ${other.company.label} and is not on the list there. Correct the client. If both are meant, add a row for ${other.company.label}.`,
		);
	}
}

/** A row that has failed may have been meant for any of the absent. */
export function spared(outcome: Outcome): Outcome {
	const { wish } = outcome;
	return wish.isAbsent
		? { kind: 'skipped', wish, reason: `No valid row names this guest. ${SPARED}` }
		: outcome;
}
