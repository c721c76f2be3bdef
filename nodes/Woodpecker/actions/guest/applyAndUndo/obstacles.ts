// Nobody can mend an approved text, so a change that has become impossible must not hold up the rest.
import { Problem } from '../../../base/problem';
import { plural } from '../../../base/show';
import { defined } from '../../../base/values';
import { errorText, rowLabel } from '../../../runner/output';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { GuestOptions } from '../shared/options';
import type { LeftAlone, RequestedChange } from '../shared/requestedChange';
import type { InputChange } from './recordedInput';
import { mayBeOtherAccount } from './stillTrue';

export interface Resolved {
	/** Absent for a row that failed in the dry run. */
	recorded?: InputChange;
	options: GuestOptions;
	result: RequestedChange | Problem;
}

function invitesWithoutClientName({ recorded, result }: Resolved): boolean {
	const invites = !(result instanceof Problem) && result.kind === 'stranger';
	return invites && recorded?.kind === 'invitation' && recorded.companyName === undefined;
}

function findsNoGuest(rows: Array<Row<Resolved>>): boolean {
	const updates = rows.filter(({ value }) => value.recorded?.kind === 'update');
	return updates.length > 0 && updates.every(({ value }) => value.result instanceof Problem);
}

function skipped(run: Run, { record, value }: Row<Resolved>, obstacle: Problem): LeftAlone {
	const { recorded, options } = value;
	const { about, origin } = record;
	const reason = errorText(obstacle);
	return {
		kind: 'leftAlone',
		item: origin.item,
		company: { id: recorded?.companyId, name: about.company, label: about.company ?? '' },
		options,
		id: recorded?.kind === 'update' ? recorded.id : undefined,
		email: recorded ? recorded.email : about.email,
		reason,
		isNews: true,
		failure: { ...defined({ row: rowLabel(run, record), ...about }), error: reason },
	};
}

/** Under Stop an obstacle skips its row, unless there is no rest to apply. Otherwise it fails it. */
export function withoutObstacles(
	run: Run,
	resolved: Array<Row<Resolved>>,
): Array<Row<RequestedChange>> {
	const isOtherAccount = findsNoGuest(resolved);
	const results = resolved.map((row) => {
		if (!invitesWithoutClientName(row.value)) return { row, result: row.value.result };
		if (isOtherAccount) return { row, result: mayBeOtherAccount() };
		run.hint(
			"These changes do not hold the clients' names, so the node could not check that their invitations are for this Woodpecker account.",
			'warning',
		);
		return { row, result: row.value.result };
	});
	const hasRest = results.some(({ result }) => !(result instanceof Problem));
	const rows: Array<Row<RequestedChange>> = [];
	let skippedCount = 0;
	for (const { row, result } of results) {
		const { record } = row;
		if (!(result instanceof Problem)) {
			if (result.kind === 'leftAlone') run.hint(result.reason, 'warning');
			const value = result.kind === 'leftAlone' ? { ...result, isNews: true } : result;
			rows.push({ record, value });
		} else if (run.stopsOnError && hasRest) {
			rows.push({ record, value: skipped(run, row, result) });
			skippedCount++;
		} else {
			run.fail(record, result);
		}
	}
	if (skippedCount) {
		const rowsWere = plural(skippedCount, 'row was', 'rows were');
		run.hint(`${rowsWere} skipped, and not applied.`, 'warning');
	}
	return rows;
}
