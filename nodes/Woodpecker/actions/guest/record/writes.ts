// What a run has written, or may have, by the records of its rows.
import { mayRunAgain, upstreamOf } from '../../../earlierNodes/upstream';
import { wentThrough, type Change, type RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import {
	emailOf,
	heldBefore,
	type GuestChange,
	type Invitation,
	type Outcome,
} from '../shared/requestedChange';
import { netChanges, type RecordedChange, type Stage } from './recordedRun';

export const UPDATED: Change = { one: 'guest', many: 'guests', done: 'updated' };

export const INVITED: Change = {
	one: 'guest',
	many: 'guests',
	done: 'invited',
	ifRunAgain: 'Running again mails anyone whose invitation is pending once more.',
	sentOnce: true,
};

type Writing = Extract<Outcome, { kind: 'update' | 'invite' }>;

interface Write {
	outcome: Writing;
	/** False if Woodpecker may have carried it out, but has not said so. */
	isCertain: boolean;
	isReadBack: boolean;
}

/** What this row has changed, or may have, in any try. A row can fail after its write has gone through. */
export function writeOf(record: RowRecord): Write | undefined {
	const update = record.resultOf<GuestChange>(UPDATED);
	if (update?.mayBeMade) {
		return {
			outcome: { kind: 'update', change: update.value },
			isCertain: wentThrough(update),
			isReadBack: !!update.isReadBack,
		};
	}
	const invitation = record.resultOf<Invitation>(INVITED);
	if (!invitation?.mayBeMade) return undefined;
	return {
		outcome: { kind: 'invite', change: invitation.value },
		isCertain: wentThrough(invitation),
		isReadBack: false,
	};
}

export function isWritten(record: RowRecord): boolean {
	return !!writeOf(record)?.isCertain;
}

function recorded({ kind, change }: Writing, stage: Stage): RecordedChange {
	const { company, permissions: to } = change;
	const until = change.until?.text;
	const companyId = company.id;
	if (kind === 'update') {
		const from = heldBefore(change);
		return { kind, stage, companyId, to, until, id: change.id, email: emailOf(change), from };
	}
	const { email, name } = change;
	const companyName = company.name ?? '';
	return { kind: 'invitation', stage, companyId, to, until, email, name, companyName };
}

/** What these rows have changed or may have, whether or not they failed afterwards. */
export function changesWritten(records: RowRecord[]): RecordedChange[] {
	const changes: RecordedChange[] = [];
	for (const record of records) {
		const write = writeOf(record);
		if (write) changes.push(recorded(write.outcome, write.isCertain ? 'made' : 'possiblyMade'));
	}
	return netChanges(changes);
}

/** What the rows of a dry run would change. */
export function changesPreviewed(outcomes: Outcome[]): RecordedChange[] {
	const changes: RecordedChange[] = [];
	for (const outcome of outcomes) {
		const isWriting = outcome.kind === 'update' || outcome.kind === 'invite';
		if (isWriting && outcome.change.options.dryRun) changes.push(recorded(outcome, 'previewed'));
	}
	return netChanges(changes);
}

// In a loop the node runs once for each round, and an error has to cover all of them.

export type NamedChange = RecordedChange & { clientName?: string };

/** By the run's index, which its retries share. n8n keeps this through a Wait. */
function roundsOf({ context }: Run): Record<number, NamedChange[]> {
	const memory = context.getContext('node');
	memory.changesByRound ??= {};
	return memory.changesByRound as Record<number, NamedChange[]>;
}

export function changesOfRound({ recordsOfAllTries: records }: Run): NamedChange[] {
	const clientNames = new Map<number, string | undefined>();
	for (const record of records) {
		const company = writeOf(record)?.outcome.change.company;
		if (company) clientNames.set(company.id, company.name);
	}
	return changesWritten(records).map((change) => ({
		...change,
		clientName: clientNames.get(change.companyId),
	}));
}

export function changesOfEarlierRounds(run: Run): NamedChange[] {
	// For a tool behind a webhook, n8n throws when asked for the node's context.
	if (run.isTool) return [];
	const { index } = run;
	return Object.entries(roundsOf(run)).flatMap(([round, changes]) =>
		Number(round) < index ? changes : [],
	);
}

/** n8n stores this with the execution, so a node that runs only once keeps nothing. */
export function rememberRound(run: Run): void {
	if (run.isTool || !run.recordsOfAllTries.some(writeOf) || !mayRunAgain(upstreamOf(run))) return;
	roundsOf(run)[run.index] = changesOfRound(run);
}
