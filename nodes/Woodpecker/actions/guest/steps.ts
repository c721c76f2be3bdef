// Every guest operation that writes takes the same five steps: read, plan, check, apply and report.
import type { Problem } from '../../base/problem';
import type { Aftermath } from '../../runner/output';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { apply, skipAfterFailure } from './apply/apply';
import { overruleGrants } from './apply/permissions';
import { checkPlan, type Conditions, type Limits, type PlanCheck } from './check/check';
import { plan, separateDoubts, type PlanRules } from './plan/plan';
import { isWritten, rememberRound, writeOf } from './record/writes';
import { describeFailedRow, describeStop, failDoubts, logChanges } from './report/errors';
import { report } from './report/report';
import {
	revocationIn,
	type KnownGuest,
	type Planned,
	type RequestedChange,
} from './shared/requestedChange';

/** What an operation has read. */
export interface Requested extends Conditions {
	rows: Array<Row<RequestedChange>>;
	rules: PlanRules;
	/** About the list's columns. An error starts with it. */
	question?: Problem;
	/** The names of the active clients that the run does not cover. */
	clientsLeftAlone?: string[];
	/** Those who are to be removed in Woodpecker by hand. */
	stillGuests?: KnownGuest[];
	/** Gets the outcomes that came true, before they are reported. */
	afterApplying?: (outcomes: Planned) => void;
}

/** Fails every row but those that an earlier try has written, and gives these. */
function refuse(run: Run, planned: Planned, refusal: Problem): Planned {
	if (run.stopsOnError) throw refusal;
	for (const { record, value } of planned) {
		if (isWritten(record)) continue;
		// Nobody has asked for a change that the node added, so nobody needs its error.
		if (value.change.onlyIfNoRowFailed && !writeOf(record)) record.output = [];
		else run.fail(record, refusal);
	}
	return planned.filter(({ record }) => isWritten(record));
}

function revocationsIn(planned: Planned): number {
	return planned.filter(({ value }) => revocationIn(value)).length;
}

/** The revocations that overruling adds are held against the limits with the planned ones. */
async function check(
	run: Run,
	planned: Planned,
	conditions: Conditions,
): Promise<PlanCheck & { planned: Planned }> {
	const checkOf = (rows: Planned, limits?: Limits): PlanCheck =>
		checkPlan(
			rows.map(({ value }) => value),
			{ ...conditions, limits },
			run.recordsOfAllTries.some(writeOf),
		);
	const result = checkOf(planned, conditions.limits);
	const overruling = result.problem ? planned : await overruleGrants(run, planned);
	if (overruling === planned) return { ...result, planned };

	const newHolders = revocationsIn(overruling) - revocationsIn(planned);
	return { ...checkOf(overruling, { ...conditions.limits, newHolders }), planned: overruling };
}

async function takeSteps(run: Run, requested: Requested): Promise<void> {
	const everyRow = await plan(run, requested.rows, requested.rules);
	const { clear, inDoubt } = await separateDoubts(run, everyRow);
	// Otherwise they fail last, so that they hold up nothing.
	if (run.hasFailures) failDoubts(run, inDoubt, requested.question);
	const unchecked = skipAfterFailure(clear, run.hasFailures);
	run.beginWriting();

	const { planned, problem, brief, warning } = await check(run, unchecked, requested);
	await run.pace();
	if (warning)
		run.hint(`A real run would be refused. ${warning.sheetAdvice}`, 'warning', warning.nodeAdvice);
	const outcomes = problem ? refuse(run, planned, problem) : await apply(run, planned);
	requested.afterApplying?.(outcomes);
	failDoubts(run, inDoubt, requested.question, warning ? [] : outcomes);
	await report(run, outcomes, {
		isRefused: !!warning,
		refusal: problem && { problem, brief, planned },
		leftAlone: requested.clientsLeftAlone,
		stillGuests: requested.stillGuests,
	});
}

/** An operation that changes access, by the way in which it reads what is wanted. */
export function changesAccess(
	read: (run: Run) => Promise<Requested>,
): Pick<Operation, 'execute' | keyof Aftermath> {
	return {
		leftBehind: describeFailedRow,
		describeStop,
		logStop: logChanges,
		async execute(run) {
			try {
				// Early, so that executions know of each other in the order in which they began.
				await run.client.connect().catch(() => undefined);
				await takeSteps(run, await read(run));
			} catch (error) {
				run.failEveryItem(error);
				// Under Stop there is no output.
				if (!run.stopsOnError) await report(run, [], {});
			}
			rememberRound(run);
		},
	};
}
