import type { User } from '../../api/guests';
import { NoMatch } from '../../base/problem';
import { show } from '../../base/show';
import { fold } from '../../base/text';
import { distance, SimilarLabels } from '../../input/closest';
import type { NamedCompany } from '../../lookup/directory';
import { guestKey } from './plan';

const MOST_SLIPS = 2;

function isSlip(typed: string, email: string): boolean {
	const [one, other] = [typed, email].map(fold);
	return (
		one.split('@')[0] === other.split('@')[0] || distance(one, other, MOST_SLIPS) <= MOST_SLIPS
	);
}

/** The guests of one client whom the list does not name. */
export class Unlisted {
	/** Those of them who have something to lose. */
	readonly holders: User[];
	private readonly guests: User[];
	private similar?: SimilarLabels;

	constructor(
		readonly company: NamedCompany,
		guests: User[],
		listed: Set<string>,
	) {
		this.guests = guests.filter(({ id }) => !listed.has(guestKey({ company, id })));
		this.holders = this.guests.filter(({ guest_permissions }) => guest_permissions.length);
	}

	/** Throws if an unknown email may be one of theirs, misspelt. */
	refuseSlip(email: string, limit: number): void {
		this.similar ??= new SimilarLabels(this.guests.map((guest) => guest.email));
		// Whoever could be revoked within the limit is compared for sure.
		const atRisk = this.holders.length <= limit ? this.holders.map((guest) => guest.email) : [];
		const meant = [...atRisk, ...this.similar.near(email)].find((one) => isSlip(email, one));
		if (!meant) return;
		throw new NoMatch(
			'This email may be misspelt',
			`Company ${this.company.label} has no guest ${show(email)}, but ${show(meant)} is a guest and is not on the list. Correct the email. If they are two people, give ${show(meant)} a row of their own.`,
		);
	}
}
