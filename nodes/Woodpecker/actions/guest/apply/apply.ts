import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { isWritten, UPDATED } from '../record/writes';
import type { Invitation, Outcome, Planned } from '../shared/outcome';
import { leaveAlone, type GuestChange, type KnownGuest } from '../shared/requestedChange';
import { CheckedWrites } from './checkedWrites';
import { overruleGrants } from './earlierGrants';
import { sendInvitations } from './invitations';
import { skipAfterFailure } from './onlyIfNoRowFailed';
import { OVERRULED } from './permissions';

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

function unlessOverruled(run: Run, row: Row<Outcome>): Row<Outcome> {
	const { record, value } = row;
	if (record.resultOf(UPDATED)?.status !== 'withdrawn') return row;
	run.hint(
		'Some grants were not made, because a later run takes those permissions away.',
		'warning',
	);
	const change = leaveAlone(value.change, `${OVERRULED} So this run left them alone.`);
	return { record, value: { kind: 'skipped', change: { ...change, isNews: true } } };
}

/**
 * Sends what the plan holds, and gives the outcomes that came true. A dry run's all do.
 * `alreadyRevoked` are conditional changes that need no row as long as the guests hold nothing.
 */
export async function apply(
	run: Run,
	planned: Planned,
	alreadyRevoked: KnownGuest[] = [],
): Promise<Planned> {
	// An error counts the rows without an output as not sent.
	for (const { record, value } of planned) if (!needsRequest(value)) record.output ??= [];
	const writes = await CheckedWrites.begin(run);

	// Write the conditional changes after the others, so that a failed write can still prevent them.
	const first = await overruleGrants(
		run,
		planned.filter((row) => !isConditional(row)),
	);
	await writes.write(updatesAmong(first));
	const { hasFailures } = run;
	const conditional = skipAfterFailure(planned.filter(isConditional), hasFailures);
	const second = await overruleGrants(run, conditional, hasFailures ? [] : alreadyRevoked);
	await writes.write(updatesAmong(second));

	const invitations = invitationsAmong(first);
	if (writes.maySend(invitations)) await sendInvitations(run, invitations);

	return [...first, ...second]
		.filter(({ record }) => !record.failure)
		.map((row) => unlessOverruled(run, row))
		.filter(({ record, value }) => !needsRequest(value) || isWritten(record));
}
