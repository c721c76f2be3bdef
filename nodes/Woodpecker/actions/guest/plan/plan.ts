// Gives each requested change its outcome.
import { getOrCreate, groupBy } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { fold } from '../../../base/text';
import { show } from '../../../base/values';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { writeOf } from '../record/writes';
import { isSameAccess, permissionsKey } from '../shared/permissions';
import {
	emailOf,
	needsRequest,
	personKey,
	skip,
	type GuestChange,
	type Invitation,
	type Outcome,
	type Planned,
	type RequestedChange,
	type Stranger,
} from '../shared/requestedChange';

export interface PlanRules {
	/** Whether people who are not guests are invited, or only reported. */
	invites?: boolean;
	/** Between items, the later value wins. Inside one list there is no telling which was meant. */
	isOneList?: boolean;
}

function detailsOf({ name, permissions }: Invitation): string {
	return JSON.stringify([fold(name), permissionsKey(permissions)]);
}

/** Decides what is to become of the rows of one client. Ask for them in their order. */
export class ClientPlan {
	private readonly valuesInList = new Map<string, Set<string>>();
	private readonly written = new Set<number>();
	private readonly previewed = new Set<number>();
	private readonly invitations = new Map<string, string>();

	/** `mailed` is what an earlier try has sent, or may have. It stands, wherever its row is. */
	constructor(
		changes: RequestedChange[],
		private readonly rules: PlanRules,
		mailed: Invitation[],
	) {
		for (const change of changes) {
			if (change.kind === 'knownGuest' || change.kind === 'trustedId')
				this.valuesFor(change).add(permissionsKey(change.permissions));
		}
		for (const invitation of mailed)
			this.invitations.set(personKey(invitation), detailsOf(invitation));
	}

	outcomeOf(change: RequestedChange): Outcome {
		if (change.kind === 'leftAlone') return { kind: 'skipped', change };
		return change.kind === 'stranger' ? this.forStranger(change) : this.forGuest(change);
	}

	private valuesFor({ item, id }: GuestChange): Set<string> {
		const key = this.rules.isOneList ? String(id) : `${item}/${id}`;
		return getOrCreate(this.valuesInList, key, () => new Set());
	}

	private forGuest(change: GuestChange): Outcome {
		const { id, permissions, options } = change;
		const [first, second] = this.valuesFor(change);
		if (second) {
			throw new Problem(
				`One ${this.rules.isOneList ? 'list' : 'item'} gives the same guest different permissions`,
				`Guest ${show(emailOf(change) ?? id)} is given both "${first}" and "${second}". Keep one of them.`,
			);
		}
		// An earlier write may yet fail, so a row that follows one is sent even if it is the same.
		const followsWrite = this.written.has(id) || (options.dryRun && this.previewed.has(id));
		if (change.kind === 'knownGuest' && !change.previewsTrustedId) {
			const isRight = isSameAccess(change.guest.guest_permissions, permissions);
			if (isRight && !followsWrite) return { kind: 'unchanged', change };
		}
		if (options.dryRun) this.previewed.add(id);
		else this.written.add(id);
		return { kind: 'update', change };
	}

	private forStranger(change: Stranger): Outcome {
		const { name, email, options, until } = change;
		if (!this.rules.invites || options.skipInvitations) return { kind: 'notInvited', change };
		if (until?.hasPassed)
			return skip(change, 'Their access has expired, so they were not invited.');
		if (!name)
			throw new Problem("'Name' has no value", `Woodpecker needs a name to invite ${show(email)}.`);
		const invitation = { ...change, name };
		const details = detailsOf(invitation);
		const firstDetails = getOrCreate(this.invitations, personKey(change), () => details);
		if (firstDetails === details) return { kind: 'invite', change: invitation };
		throw new Problem(
			'This person is invited twice with different details',
			`An earlier row invites ${show(email)} with another name or other permissions, and Woodpecker would ignore these. Keep one of the rows.`,
		);
	}
}

function mailedEarlier(rows: Array<Row<RequestedChange>>): Invitation[] {
	return rows.flatMap(({ record }) => {
		const outcome = writeOf(record)?.outcome;
		return outcome?.kind === 'invite' ? [outcome.change] : [];
	});
}

/** An outcome for each row, in their order. A row that cannot have one fails. */
export async function plan(
	run: Run,
	rows: Array<Row<RequestedChange>>,
	rules: PlanRules,
): Promise<Planned> {
	const outcomes = new Map<RowRecord, Outcome>();
	for (const ofClient of groupBy(rows, ({ value }) => value.company.id).values()) {
		const changes = ofClient.map(({ value }) => value);
		const clientPlan = new ClientPlan(changes, rules, mailedEarlier(ofClient));
		await run.each(ofClient, (change, record) =>
			outcomes.set(record, clientPlan.outcomeOf(change)),
		);
	}
	const planned: Planned = [];
	for (const { record } of rows) {
		const value = outcomes.get(record);
		if (value) planned.push({ record, value });
	}
	return planned;
}

// A row in doubt is left alone, and holds up no revocation that is certain.

interface Separated {
	/** What may go ahead. */
	clear: Planned;
	inDoubt: Array<Row<Problem>>;
}

function givesNone({ kind, change }: Outcome): boolean {
	return (kind === 'update' || kind === 'unchanged') && !change.permissions.length;
}

function ownDoubtOf({ kind, change }: Outcome): Problem | undefined {
	if (kind === 'invite') return change.doubt?.ofGrant;
	if (change.until?.hasPassed) return change.doubt?.ofRevocation;
	return kind !== 'skipped' && change.permissions.length ? change.doubt?.ofGrant : undefined;
}

/** Under Stop, a doubt leaves only the certain revocations to be sent. */
export async function separateDoubts(run: Run, planned: Planned): Promise<Separated> {
	if (!planned.some(({ value }) => value.change.doubt)) return { clear: planned, inDoubt: [] };

	// Of several rows for one person, the last counts.
	const last = new Map<string, Outcome>();
	const mayLastLonger = new Map<string, Problem>();
	await run.each(planned, (outcome) => {
		const { kind, change } = outcome;
		if (kind !== 'skipped') last.set(personKey(change), outcome);
		if (change.doubt?.ofRevocation) mayLastLonger.set(personKey(change), change.doubt.ofRevocation);
	});
	const lastOf = (outcome: Outcome): Outcome => last.get(personKey(outcome.change)) ?? outcome;
	const doubtOf = (outcome: Outcome): Problem | undefined =>
		givesNone(outcome) ? mayLastLonger.get(personKey(outcome.change)) : ownDoubtOf(outcome);

	const others: Planned = [];
	const inDoubt: Array<Row<Problem>> = [];
	await run.each(planned, (outcome, record) => {
		const doubt = doubtOf(outcome) ?? (outcome.kind !== 'skipped' && doubtOf(lastOf(outcome)));
		if (doubt) inDoubt.push({ record, value: doubt });
		else others.push({ record, value: outcome });
	});
	if (!inDoubt.length || !run.stopsOnError) return { clear: others, inDoubt };

	const clear: Planned = [];
	await run.each(others, (outcome, record) => {
		if (givesNone(outcome) && givesNone(lastOf(outcome))) clear.push({ record, value: outcome });
		// An error counts the rows without an output as not sent.
		else if (!needsRequest(outcome)) record.output = [];
	});
	return { clear, inDoubt };
}
