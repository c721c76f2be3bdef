import { lazily } from '../../../base/once';
import { Problem } from '../../../base/problem';
import { defined } from '../../../base/values';
import { errorText, rowLabel } from '../../../runner/output';
import type { Run } from '../../../runner/run';
import type { Planned } from '../apply/apply';
import { UPDATED } from '../apply/permissions';
import { wantsSummary } from '../read/options';
import { rowOf } from './rows';
import { leftAloneNote, listsOf, summaryOf, totalsLine, type Remarks } from './summary';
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
			{ held: totals.add(outcome), isReadBack: record.resultOf(UPDATED)?.isReadBack },
			features,
		),
	);
	const lists = lazily(() => listsOf(totals, failures(run)));
	if (remarks.leftAlone?.length) run.hint(leftAloneNote(remarks.leftAlone));
	if (features.hintsAtTotals) run.hint(totalsLine(lists()));
	if (wantsSummary(run))
		run.summary = [summaryOf(totals, lists(), { ...remarks, notes: run.warnings })];
}
