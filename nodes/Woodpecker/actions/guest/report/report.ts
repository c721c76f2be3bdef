import { Problem } from '../../../base/problem';
import { defined } from '../../../base/values';
import { errorText, rowLabel } from '../../../runner/output';
import type { RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { changesText } from '../record/changesText';
import { Totals } from '../record/totals';
import { writeOf } from '../record/writes';
import { wantsOutput } from '../shared/options';
import type { Planned } from '../shared/outcome';
import { ENDS_LATER, rowOf } from './rows';
import {
	emptyLists,
	fillLists,
	hasNews,
	leftAloneNote,
	summaryOf,
	totalsLine,
	type Lists,
	type Remarks,
} from './summary';
import type { Person } from './wording';

const MOST_CHARACTERS_IN_ERROR = 20_000;

async function listsOf(run: Run, totals: Totals): Promise<Lists> {
	const failed: Person[] = [];
	for (const record of run.records) {
		for (const problem of record.output ?? [])
			if (problem instanceof Problem)
				failed.push(
					defined({ row: rowLabel(run, record), ...record.about, error: errorText(problem) }),
				);
		await run.pace();
	}
	const lists = emptyLists(failed);
	for (const filling = fillLists(lists, totals); !filling.next().done;) await run.pace();
	return lists;
}

function written(records: RowRecord[]): Totals {
	const totals = new Totals();
	for (const record of records) {
		const write = writeOf(record);
		if (write?.isCertain) totals.add(write.outcome);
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
				isReadBack: writeOf(record)?.isReadBack,
				isRefused: remarks.isRefused,
			},
			features,
		),
	);

	if (remarks.leftAlone?.length) run.hint(leftAloneNote(remarks.leftAlone));
	if (outcomes.some(({ value }) => value.change.until?.hasPassed === false))
		run.hint(`Some rows have a date under Until that is still to come. ${ENDS_LATER}`, 'warning');
	const onlyIfChanged = wantsOutput(run, 'onlyIfChanged');
	const asSummary = wantsOutput(run, 'summary');
	if (!features.hintsAtTotals && !onlyIfChanged && !asSummary) return;
	const lists = await listsOf(run, totals);
	if (features.hintsAtTotals) run.hint(totalsLine(lists, features));
	if (onlyIfChanged && !hasNews(lists)) run.summary = [];
	else if (asSummary) {
		const summary = summaryOf(totals, lists, { ...remarks, notes: run.warnings }, features);
		run.summary = [
			{ ...summary, changes: changesText(written(run.records), totals, remarks.isRefused) },
		];
	}
}
