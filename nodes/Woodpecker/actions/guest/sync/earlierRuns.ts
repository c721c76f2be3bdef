// Two branches into one input run the node twice. Retries of one run share its index.
import type { Run } from '../../../runner/run';
import { writeOf } from '../record/writes';
import { isRevocation } from '../shared/outcome';
import { guestKey, idOf, type RequestedChange } from '../shared/requestedChange';
import type { EarlierRuns } from './unlisted';

function runsOf({ context }: Run): Record<number, EarlierRuns> {
	const memory = context.getContext('node');
	memory.syncRuns ??= {};
	return memory.syncRuns as Record<number, EarlierRuns>;
}

function runIndexOf({ context }: Run): number {
	return Number(context.getWorkflowDataProxy(0).$runIndex);
}

export function earlierRuns(run: Run): EarlierRuns {
	const runs = Object.entries(runsOf(run))
		.filter(([index]) => Number(index) !== runIndexOf(run))
		.map(([, earlier]) => earlier);
	return {
		listed: runs.flatMap(({ listed }) => listed),
		revoked: runs.flatMap(({ revoked }) => revoked),
		hasFailures: runs.some(({ hasFailures }) => hasFailures),
	};
}

export function rememberRun(run: Run, list: RequestedChange[]): void {
	const listed = list.flatMap((change) => {
		const id = idOf(change);
		return id === undefined ? [] : guestKey({ company: change.company, id });
	});
	const revoked = run.records.flatMap((record) => {
		const outcome = writeOf(record)?.outcome;
		const hasRevoked = outcome?.kind === 'update' && isRevocation(outcome.change);
		return hasRevoked ? guestKey(outcome.change) : [];
	});
	runsOf(run)[runIndexOf(run)] = { listed, revoked, hasFailures: run.hasFailures };
}
