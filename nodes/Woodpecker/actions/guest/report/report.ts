import { lazily } from '../../../base/once';
import { Problem } from '../../../base/problem';
import { defined } from '../../../base/values';
import { errorText, rowLabel } from '../../../runner/output';
import { wentThrough, type RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { Planned } from '../apply/apply';
import { INVITED } from '../apply/invitations';
import { UPDATED } from '../apply/permissions';
import type { GuestWish, Invitation } from '../plan/outcome';
import { wantsOutput } from '../read/options';
import { changesText } from './changesText';
import { ENDS_LATER, rowOf } from './rows';
import { hasNews, leftAloneNote, listsOf, summaryOf, totalsLine, type Remarks } from './summary';
import { Totals } from './totals';
import type { Person } from './wording';

function failures(run: Run): Person[] {
	return run.records.flatMap((record) => {
		const problems = (record.output ?? []).filter((output) => output instanceof Problem);
		return problems.map((problem) =>
			defined({ row: rowLabel(run, record), ...record.about, error: errorText(problem) }),
		);
	});
}

const MOST_CHARACTERS_IN_ERROR = 20_000;

function written(records: RowRecord[]): Totals {
	const totals = new Totals();
	for (const record of records) {
		const [update, invitation] = [
			record.resultOf<GuestWish>(UPDATED),
			record.resultOf<Invitation>(INVITED),
		];
		if (update && wentThrough(update)) totals.add({ kind: 'update', wish: update.value });
		if (invitation && wentThrough(invitation))
			totals.add({ kind: 'invite', wish: invitation.value });
	}
	return totals;
}

/** For an error: the changes that these rows did make. */
export function changesMade(records: RowRecord[]): string {
	const totals = written(records);
	if (!totals.rows) return '';
	const text = changesText(totals, totals);
	return text.length > MOST_CHARACTERS_IN_ERROR
		? 'The changes that were made are too many to give here.'
		: `'Undo Changes' takes this text for the changes that were made: ${text}\n`;
}

/** Gives each row its output item, or the run its summary. */
export async function report(
	run: Run,
	outcomes: Planned,
	remarks: Omit<Remarks, 'notes'>,
): Promise<void> {
	const { features } = run;
	const totals = new Totals();
	await run.finish(outcomes, (outcome, record) =>
		rowOf(
			outcome,
			{
				held: totals.add(outcome),
				isReadBack: record.resultOf(UPDATED)?.isReadBack,
				isRefused: remarks.isRefused,
			},
			features,
		),
	);
	const lists = lazily(() => listsOf(totals, failures(run)));
	if (remarks.leftAlone?.length) run.hint(leftAloneNote(remarks.leftAlone));
	if (outcomes.some(({ value: { wish } }) => wish.until?.hasPassed === false))
		run.hint(`Some rows have a date under Until that is still to come. ${ENDS_LATER}`, 'warning');
	if (features.hintsAtTotals) run.hint(totalsLine(lists(), features));
	if (wantsOutput(run, 'onlyIfChanged') && !hasNews(lists())) run.summary = [];
	else if (wantsOutput(run, 'summary')) {
		const summary = summaryOf(totals, lists(), { ...remarks, notes: run.warnings }, features);
		run.summary = [
			{ ...summary, changes: changesText(written(run.records), totals, remarks.isRefused) },
		];
	}
}
