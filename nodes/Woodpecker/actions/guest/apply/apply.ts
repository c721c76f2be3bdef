import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { isWritten } from '../record/writes';
import type { Invitation, Outcome, Planned } from '../shared/outcome';
import type { GuestChange } from '../shared/requestedChange';
import { CheckedWrites } from './checkedWrites';
import { sendInvitations } from './invitations';
import { skipAfterFailure } from './onlyIfNoRowFailed';

function needsRequest({ kind, change }: Outcome): boolean {
	return (kind === 'update' || kind === 'invite') && !change.options.dryRun;
}

function updatesAmong(planned: Planned): Array<Row<GuestChange>> {
	return planned.flatMap(({ record, value }) =>
		value.kind === 'update' && needsRequest(value) ? [{ record, value: value.change }] : [],
	);
}

function invitationsAmong(planned: Planned): Array<Row<Invitation>> {
	return planned.flatMap(({ record, value }) =>
		value.kind === 'invite' && needsRequest(value) ? [{ record, value: value.change }] : [],
	);
}

function isConditional({ value }: Row<Outcome>): boolean {
	return !!value.change.onlyIfNoRowFailed;
}

/** Sends what the plan holds, and gives the outcomes that came true. A dry run's all do. */
export async function apply(run: Run, planned: Planned): Promise<Planned> {
	const writes = await CheckedWrites.begin(run);
	// Write the conditional changes after the others, so that a failed write can still prevent them.
	await writes.write(updatesAmong(planned.filter((row) => !isConditional(row))));
	const rows = skipAfterFailure(planned, run.hasFailures);
	await writes.write(updatesAmong(rows.filter(isConditional)));
	const invitations = invitationsAmong(rows);
	if (writes.maySend(invitations)) await sendInvitations(run, invitations);
	return rows.filter(
		({ record, value }) => !record.failure && (!needsRequest(value) || isWritten(record)),
	);
}
