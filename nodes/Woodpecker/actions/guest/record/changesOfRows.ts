import type { RowRecord } from '../../../runner/row';
import type { Outcome } from '../shared/outcome';
import { emailOf, heldBefore } from '../shared/requestedChange';
import { netChanges, type RecordedChange, type Stage } from './recordedRun';
import { writeOf, type Writing } from './writes';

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
