// Every guest operation that writes takes the same five steps: read, plan, check, apply and report.
import { getOrCreate } from '../../base/maps';
import { Problem, raise } from '../../base/problem';
import { plural } from '../../base/show';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { apply, isWritten, sparingAbsent, type Planned } from './apply/apply';
import { INVITED } from './apply/invitations';
import { checkPlan, type Conditions } from './check/check';
import type { Outcome, Wish } from './plan/outcome';
import { planClient, type PlanRules } from './plan/plan';
import { SPARED } from './plan/unlisted';
import { changesMade, report } from './report/report';
import type { Remarks } from './report/summary';

/** What an operation has read. */
export interface Wishes extends Conditions, Pick<Remarks, 'leftAlone'> {
	rows: Array<Row<Wish>>;
	rules: PlanRules;
	afterwards?: () => void;
}

async function plan(run: Run, { rows, rules }: Wishes): Promise<Planned> {
	const clients = new Map<number, Wish[]>();
	await run.each(rows, (wish, record) => {
		if ((record.resultOf(INVITED)?.status ?? 'failed') !== 'failed') wish.isMailed = true;
		getOrCreate(clients, wish.company.id, () => []).push(wish);
	});
	const outcomes = new Map<number, Iterator<Outcome | Problem, undefined>>();
	for (const [id, wishes] of clients) {
		outcomes.set(id, planClient(wishes, rules).values());
		await run.pace();
	}
	const planned = await run.map(rows, ({ company }) => {
		const outcome = outcomes.get(company.id)?.next().value as Outcome | Problem;
		return outcome instanceof Problem ? raise(outcome) : outcome;
	});
	return sparingAbsent(run, planned);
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

function hintAtAbsent(run: Run, outcomes: Planned): void {
	const absent = outcomes.filter(({ value }) => value.wish.isAbsent);
	if (!absent.length) return;
	run.hint(
		`The list does not name ${plural(absent.length, 'guest')} with permissions. See the end of the output.`,
	);
	if (absent.some(({ value }) => value.kind === 'skipped')) run.hint(SPARED, 'warning');
}

async function takeSteps(run: Run, wishes: Wishes): Promise<void> {
	const planned = await plan(run, wishes);
	run.beginWriting();
	const { problem, warning } = checkPlan(
		planned.map(({ value }) => value),
		wishes,
		run.records.some(isWritten),
	);
	await run.pace();
	if (warning) run.hint(warning, 'warning');
	const outcomes = problem ? refuse(run, planned, problem) : await apply(run, planned);
	hintAtAbsent(run, outcomes);
	wishes.afterwards?.();
	await report(run, outcomes, { isRefused: !!warning, leftAlone: wishes.leftAlone });
}

/** An operation that changes access, by the way in which it reads what is wanted. */
export function changesAccess(
	read: (run: Run) => Promise<Wishes>,
): Pick<Operation, 'execute' | 'leftBehind'> {
	return {
		leftBehind: changesMade,
		async execute(run) {
			try {
				await takeSteps(run, await read(run));
			} catch (error) {
				run.failEveryItem(error);
				// Under Stop there is no output.
				if (!run.stopsOnError) await report(run, [], {});
			}
		},
	};
}
