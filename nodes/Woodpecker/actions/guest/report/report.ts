import { Problem } from '../../../base/problem';
import { defined } from '../../../base/values';
import { errorText, rowLabel } from '../../../runner/output';
import type { Run } from '../../../runner/run';
import type { Planned } from '../apply/apply';
import { wantsSummary } from '../read/options';
import { rowOf } from './rows';
import { summaryOf } from './summary';
import { Totals } from './totals';
import type { Person } from './wording';

function failures(run: Run): Person[] {
	return run.records.flatMap((record) => {
		const problems = (record.output ?? []).filter((output) => output instanceof Problem);
		return problems.map((problem) =>
			defined({ row: rowLabel(run, record), ...record.about, error: errorText(record, problem) }),
		);
	});
}

/** Gives each row its output item, or the run its summary. */
export async function report(run: Run, outcomes: Planned): Promise<void> {
	const totals = new Totals();
	await run.finish(outcomes, (outcome) => rowOf(outcome, totals.add(outcome), run.features));
	if (wantsSummary(run)) run.summary = [summaryOf(totals, failures(run), run.warnings)];
}
