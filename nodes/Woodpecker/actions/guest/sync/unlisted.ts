// Whom Sync's list leaves out, in this run and in the execution's earlier ones.
import { groupBy } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { show, textOf } from '../../../base/values';
import type { Run } from '../../../runner/run';
import type { ClientGuests } from '../read/lookUp';
import { writeOf } from '../record/writes';
import { holdsPermission } from '../shared/permissions';
import {
	emailOf,
	guestKey,
	idOf,
	revocationIn,
	type ClientIfKnown,
	type KnownGuest,
	type OnlyIfNoRowFailed,
	type RequestedChange,
} from '../shared/requestedChange';
import { Slips, withoutTag } from '../shared/slips';

export const NOBODY_REVOKED = 'A row failed, so nobody was revoked for being absent from the list.';

// A row that has failed may have been meant for any of the absent.
const ABSENT: OnlyIfNoRowFailed = {
	reasonIfWritten: 'This guest is not on the list.',
	reasonIfSkipped: `No valid row names this guest. ${NOBODY_REVOKED}`,
};

/** What the node's earlier runs in one execution did, by `guestKey`. */
interface EarlierRuns {
	listed: string[];
	revoked: string[];
	hasFailures: boolean;
}

/** The guests whom Sync's list does not name, at the clients in its scope. */
export class Unlisted {
	private readonly absent: KnownGuest[] = [];
	private readonly revokedEarlier: Set<string>;
	private readonly byClient: Map<number | undefined, KnownGuest[]>;
	private readonly byEmail: Map<string, KnownGuest[]>;
	private slips?: { companyId?: number; index: Slips };

	constructor(clients: ClientGuests[], list: RequestedChange[], earlier: EarlierRuns) {
		// They take the options of the list's rows. If any of those is a dry run, so are they.
		const { options } = list.find((change) => change.options.dryRun) ?? list[0];
		const rowsByClient = groupBy(list, ({ company }) => company.id);
		const listedEarlier = new Set(earlier.listed);
		for (const { company, guests } of clients) {
			const rows = rowsByClient.get(company.id) ?? [];
			const listed = new Set(rows.map(idOf));
			for (const guest of guests) {
				const { id } = guest;
				if (listed.has(id) || listedEarlier.has(guestKey({ company, id }))) continue;
				this.absent.push({
					kind: 'knownGuest',
					item: rows[0]?.item ?? 0,
					company,
					options,
					permissions: [],
					id,
					guest,
					previewsTrustedId: false,
					onlyIfNoRowFailed: ABSENT,
				});
			}
		}
		this.revokedEarlier = new Set(earlier.revoked);
		this.byClient = groupBy(this.absent, ({ company }) => company.id);
		this.byEmail = groupBy(this.absent, ({ guest }) => withoutTag(guest.email));
	}

	get revocations(): KnownGuest[] {
		return this.absent.filter(({ guest }) => holdsPermission(guest));
	}

	/** Why a row of the list cannot be taken as it stands. Ask for one client's rows after another's. */
	problemWith(change: RequestedChange): Problem | undefined {
		const { company } = change;
		const id = idOf(change);
		if (id === undefined) {
			const email = textOf(emailOf(change));
			return this.misspelling(company, email) ?? this.wrongClient(company, email);
		}
		if (change.kind !== 'leftAlone' || !this.revokedEarlier.has(guestKey({ company, id })))
			return undefined;
		return new Problem(
			'An earlier part of the list has cost this guest their permissions',
			'The list came in several parts, and this row does not say what they should hold. Join the parts with a Merge node, and fill in this row.',
		);
	}

	private misspelling(company: ClientIfKnown, email: string): Problem | undefined {
		// An index is large, so only one client's is kept.
		if (!this.slips || this.slips.companyId !== company.id) {
			const emails = (this.byClient.get(company.id) ?? []).map(({ guest }) => guest.email);
			this.slips = { companyId: company.id, index: new Slips(emails) };
		}
		const meant = this.slips.index.meantBy(email);
		if (!meant) return undefined;
		return new Problem(
			'This email may be misspelt',
			`Client ${company.label} has no guest ${show(email)}, but ${show(meant)} is a guest and is not on the list. Correct the email. If they are two people, give ${show(meant)} a row of their own.`,
		);
	}

	private wrongClient(company: ClientIfKnown, email: string): Problem | undefined {
		const [other] = this.byEmail.get(withoutTag(email)) ?? [];
		if (!other) return undefined;
		return new Problem(
			'This row may name the wrong client',
			`Client ${company.label} has no guest ${show(email)}, but ${show(other.guest.email)} is a guest of ${other.company.label} and is not on the list there. Correct the client. If both are meant, add a row for ${other.company.label}.`,
		);
	}
}

// Two branches into one input run the node twice. Retries of one run share its index.

/** By name, how often each reader has run that Sync's own output leads back to. */
type SourceRuns = Record<string, number>;
type RememberedRun = EarlierRuns & { sourceRuns?: SourceRuns };

function runsOf({ context }: Run): Record<number, RememberedRun> {
	const memory = context.getContext('node');
	memory.syncRuns ??= {};
	return memory.syncRuns as Record<number, RememberedRun>;
}

/** In a cycle, the list that is read anew replaces that of the round before. */
function isOfEarlierRound({ sourceRuns = {} }: RememberedRun, now: SourceRuns): boolean {
	const sources = Object.entries(sourceRuns);
	return sources.length > 0 && sources.every(([name, runs]) => now[name] > runs);
}

export function earlierRuns(run: Run, sourceRuns: SourceRuns): EarlierRuns {
	const remembered = runsOf(run);
	for (const [index, earlier] of Object.entries(remembered))
		if (isOfEarlierRound(earlier, sourceRuns)) delete remembered[Number(index)];
	const runs = Object.entries(remembered)
		.filter(([index]) => Number(index) !== run.index)
		.map(([, earlier]) => earlier);
	return {
		listed: runs.flatMap(({ listed }) => listed),
		revoked: runs.flatMap(({ revoked }) => revoked),
		hasFailures: runs.some(({ hasFailures }) => hasFailures),
	};
}

export function rememberRun(run: Run, list: RequestedChange[], sourceRuns: SourceRuns): void {
	const listed = list.flatMap((change) => {
		const id = idOf(change);
		return id === undefined ? [] : guestKey({ company: change.company, id });
	});
	const revoked = run.records.flatMap((record) => {
		const outcome = writeOf(record)?.outcome;
		const revocation = outcome && revocationIn(outcome);
		return revocation ? guestKey(revocation) : [];
	});
	runsOf(run)[run.index] = { listed, revoked, hasFailures: run.hasFailures, sourceRuns };
}
