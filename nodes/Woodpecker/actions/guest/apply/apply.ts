import { partition } from 'lodash';

import { INVITATIONS_PER_REQUEST, postInvitations } from '../../../api/guests';
import { sendRows } from '../../../runner/batches';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { INVITED, isWritten, UPDATED, writeOf } from '../record/writes';
import {
	leaveAlone,
	needsRequest,
	personKey,
	skip,
	type GuestChange,
	type Invitation,
	type Outcome,
	type Planned,
} from '../shared/requestedChange';
import { CheckedWrites } from './checkedWrites';
import { OVERRULED } from './permissions';

/** Once a row has failed, skips the changes that are to be written only if none has. */
export function skipAfterFailure(planned: Planned, hasFailures: boolean): Planned {
	if (!hasFailures) return planned;
	return planned.map((row) => {
		const { record, value } = row;
		const condition = value.change.onlyIfNoRowFailed;
		// What an earlier try may have written cannot be called skipped.
		if (!condition || writeOf(record)) return row;
		return { record, value: skip(value.change, condition.reasonIfSkipped) };
	});
}

async function sendInvitations(run: Run, invitations: Array<Row<Invitation>>): Promise<void> {
	await sendRows(run, invitations, {
		purpose: INVITED,
		place: (invitation) => ({
			target: String(invitation.company.id),
			key: personKey(invitation),
			capacity: INVITATIONS_PER_REQUEST,
		}),
		send: async (batch) => {
			await postInvitations(run.client, batch[0].company.id, batch);
			return () => true;
		},
		diagnose: async ({ company }) => {
			await run.directory.users(company.id);
		},
	});
}

interface Requests {
	updates: Array<Row<GuestChange>>;
	invitations: Array<Row<Invitation>>;
}

async function requestsOf(run: Run, planned: Planned): Promise<Requests> {
	const requests: Requests = { updates: [], invitations: [] };
	await run.each(planned, (outcome, record) => {
		// An error counts the rows without an output as not sent.
		if (!needsRequest(outcome)) record.output ??= [];
		else if (outcome.kind === 'update') requests.updates.push({ record, value: outcome.change });
		else if (outcome.kind === 'invite')
			requests.invitations.push({ record, value: outcome.change });
	});
	return requests;
}

function unlessOverruled(run: Run, outcome: Outcome, record: RowRecord): Outcome {
	if (record.resultOf(UPDATED)?.status !== 'withdrawn') return outcome;
	run.hint(
		'Some grants were not made, because a later run takes those permissions away.',
		'warning',
	);
	const change = leaveAlone(outcome.change, `${OVERRULED} So this run left them alone.`);
	return { kind: 'skipped', change: { ...change, isNews: true } };
}

/** Sends what the plan holds, and gives the outcomes that came true. A dry run's all do. */
export async function apply(run: Run, planned: Planned): Promise<Planned> {
	const [conditional, first] = partition(planned, ({ value }) => value.change.onlyIfNoRowFailed);
	for (const { record, value } of conditional) if (!needsRequest(value)) record.output ??= [];
	const { updates, invitations } = await requestsOf(run, first);
	const writes = await CheckedWrites.begin(run);
	await writes.write(updates);
	// After the others, so that a failed write can still prevent them.
	const second = skipAfterFailure(conditional, run.hasFailures);
	await writes.write((await requestsOf(run, second)).updates);
	if (writes.maySend(invitations)) await sendInvitations(run, invitations);

	const outcomes: Planned = [];
	await run.each(first.concat(second), (outcome, record) => {
		if (record.failure) return;
		const value = unlessOverruled(run, outcome, record);
		if (!needsRequest(value) || isWritten(record)) outcomes.push({ record, value });
	});
	return outcomes;
}
