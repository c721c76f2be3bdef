import { wentThrough, type Row, type RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { Outcome, Wish } from '../plan/outcome';
import { spared } from '../plan/unlisted';
import { INVITED, sendInvitations } from './invitations';
import { UPDATED, writePermissions } from './permissions';

export type Planned = Array<Row<Outcome>>;

export function isWritten(record: RowRecord): boolean {
	return [UPDATED, INVITED].some((change) => wentThrough(record.resultOf(change)));
}

function needsRequest({ kind, wish }: Outcome): boolean {
	return (kind === 'update' || kind === 'invite') && !wish.options.dryRun;
}

/** If a row has failed, Sync revokes nobody for being absent. */
export function sparingAbsent(run: Run, rows: Planned): Planned {
	if (!run.hasFailures) return rows;
	return rows.map(({ record, value }) => ({
		record,
		value: isWritten(record) ? value : spared(value),
	}));
}

/** Sends what the plan holds, and gives the outcomes that came true. A dry run's all do. */
export async function apply(run: Run, planned: Planned): Promise<Planned> {
	const toSend = <Sent extends Wish>(
		rows: Planned,
		kind: Outcome['kind'],
		isAbsent?: true,
	): Array<Row<Sent>> =>
		rows
			.filter(
				({ value }) =>
					value.kind === kind && value.wish.isAbsent === isAbsent && needsRequest(value),
			)
			.map(({ record, value }) => ({ record, value: value.wish as Sent }));
	// The list goes first, because a row can also fail when it is written.
	await writePermissions(run, toSend(planned, 'update'));
	const rows = sparingAbsent(run, planned);
	await writePermissions(run, toSend(rows, 'update', true));
	await sendInvitations(run, toSend(rows, 'invite'));
	return rows.filter(
		({ record, value }) => !record.failure && (!needsRequest(value) || isWritten(record)),
	);
}
