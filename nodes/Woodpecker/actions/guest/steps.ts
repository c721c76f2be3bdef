// Every guest operation that writes takes the same five steps: read, plan, check, apply and report.
import { groupBy } from '../../base/once';
import { Problem, raise } from '../../base/problem';
import { plural } from '../../base/show';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { apply, isWritten, sparingAbsent, type Planned } from './apply/apply';
import { excessOf, tooManyRevocations, type Limits } from './check/revocationLimit';
import type { Outcome, Wish } from './plan/outcome';
import { planClient, type PlanRules } from './plan/plan';
import { SPARED } from './plan/unlisted';
import { report } from './report/report';

/** What an operation has read. */
export interface Wishes {
	rows: Array<Row<Wish>>;
	rules: PlanRules;
	limits?: Limits;
}

async function plan(run: Run, { rows, rules }: Wishes): Promise<Planned> {
	const outcomes = new Map<Wish, Outcome | Problem>();
	for (const wishes of groupBy(
		rows.map(({ value }) => value),
		({ company }) => company.id,
	).values()) {
		planClient(wishes, rules).forEach((outcome, index) => outcomes.set(wishes[index], outcome));
		await run.pace();
	}
	const planned = await run.map(rows, (wish) => {
		const outcome = outcomes.get(wish) as Outcome | Problem;
		return outcome instanceof Problem ? raise(outcome) : outcome;
	});
	return sparingAbsent(run, planned);
}

/** Gives why the run is refused. A retry plans from what the first try read, so what that revoked still counts. */
function check(run: Run, planned: Planned, { limits = {} }: Wishes): Problem | undefined {
	run.beginWriting();
	const updates = planned.flatMap(({ value }) => (value.kind === 'update' ? value.wish : []));
	const real = excessOf(
		updates.filter(({ options }) => !options.dryRun),
		limits,
	);
	if (real) return tooManyRevocations(real, run.records.some(isWritten));
	const imagined = excessOf(updates, limits);
	if (imagined) run.hint(`A real run would be refused. ${imagined}`, 'warning');
	return undefined;
}

/** Fails every row but those that an earlier try has written, and gives these. */
function refuse(run: Run, planned: Planned, refusal: Problem): Planned {
	if (run.stopsOnError) throw refusal;
	for (const { record, value } of planned.filter(({ record }) => !isWritten(record))) {
		if (value.wish.isAbsent) record.output = [];
		else run.fail(record, refusal);
	}
	return planned.filter(({ record }) => isWritten(record));
}

/** An operation that changes access, by the way in which it reads what is wanted. */
export function changesAccess(read: (run: Run) => Promise<Wishes>): Pick<Operation, 'execute'> {
	async function outcomesOf(run: Run): Promise<Planned> {
		const wishes = await read(run);
		const planned = await plan(run, wishes);
		const refusal = check(run, planned, wishes);
		if (refusal) return refuse(run, planned, refusal);
		const outcomes = await apply(run, planned);
		const absent = planned.filter(({ value }) => value.wish.isAbsent).length;
		if (absent)
			run.hint(
				`The list does not name ${plural(absent, 'guest')} with permissions. See the end of the output.`,
			);
		if (outcomes.some(({ value }) => value.kind === 'skipped' && value.wish.isAbsent))
			run.hint(SPARED, 'warning');
		return outcomes;
	}
	return {
		async execute(run) {
			await report(run, await outcomesOf(run).catch((error) => run.failEveryItem(error) ?? []));
		},
	};
}
