// Every guest operation that writes takes the same five steps: read, plan, check, apply and report.
import type { Problem } from '../../base/problem';
import { sentences } from '../../base/show';
import type { Aftermath } from '../../runner/output';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { apply } from './apply/apply';
import { skipAfterFailure } from './apply/onlyIfNoRowFailed';
import { checkPlan, type Conditions } from './check/check';
import type { PlanRules } from './plan/clientPlan';
import { plan } from './plan/plan';
import { isWritten, writeOf } from './record/writes';
import { report } from './report/report';
import { describeFailedRow, describeStop, logChanges } from './report/stopped';
import type { Planned } from './shared/outcome';
import type { KnownGuest, RequestedChange } from './shared/requestedChange';

/** What an operation has read. */
export interface Requested extends Conditions {
	rows: Array<Row<RequestedChange>>;
	rules: PlanRules;
	/** The guests who are to go on holding nothing if no row fails, and who have no row. */
	alreadyRevoked?: KnownGuest[];
	/** The names of the active clients that the run does not cover. */
	clientsLeftAlone?: string[];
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

async function takeSteps(run: Run, requested: Requested): Promise<void> {
	const everyRow = await plan(run, requested.rows, requested.rules);
	const planned = skipAfterFailure(everyRow, run.hasFailures);
	run.beginWriting();
	const { problem, warning } = checkPlan(
		planned.map(({ value }) => value),
		requested,
		run.recordsOfAllTries.some(writeOf),
	);
	await run.pace();
	if (warning) {
		const { cause, cure, nodeCure } = warning;
		run.hint(sentences('A real run would be refused.', cause, cure), 'warning', nodeCure);
	}
	const outcomes = problem
		? refuse(run, planned, problem)
		: await apply(run, planned, requested.alreadyRevoked);
	requested.afterApplying?.(outcomes);
	await report(run, outcomes, { isRefused: !!warning, leftAlone: requested.clientsLeftAlone });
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
		},
	};
}
