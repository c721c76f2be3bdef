// What the node can see of its workflow and its execution.
import type { IConnection } from 'n8n-workflow';

import { fieldOf } from '../../../base/values';
import { isExpression } from '../../../input/mail/templates';
import { asPositiveInteger } from '../../../input/values/scalars';
import type { Run } from '../../../runner/run';
import { UPDATED } from '../apply/permissions';
import { isRevocation } from '../check/revocationLimit';
import type { Upstream } from '../check/wholeList';
import { guestKey, isForGuest, type Wish } from '../plan/outcome';
import type { EarlierRuns } from '../plan/unlisted';

/** n8n has this on every node's context, but not in its types. */
interface WithConnections {
	getConnections?: (node: { name: string }, type: 'main') => Array<IConnection[] | null>;
}

function attempt<Value>(read: () => Value): Value | undefined {
	try {
		return read();
	} catch {
		return undefined;
	}
}

export function upstreamOf({ context, node }: Run): Upstream {
	const parents = context.getParentNodes(node.name, { includeNodeParameters: true });
	const nodes = new Map([...parents, node].map((one) => [one.name, one]));
	const data = context.getWorkflowDataProxy(0);
	const valueOf = (stored: unknown): unknown =>
		isExpression(stored) ? attempt(() => context.evaluateExpression(stored.slice(1), 0)) : stored;
	return {
		nodeOf(name) {
			const { type = '', typeVersion = 1, disabled, parameters = {} } = nodes.get(name) ?? {};
			const limit =
				valueOf(parameters.returnAll) === false
					? parameters.limit
					: fieldOf(parameters.options, 'maxRowCount');
			return {
				type: type.slice(type.lastIndexOf('.') + 1),
				typeVersion,
				disabled,
				limit: asPositiveInteger(valueOf(limit)),
				asksForApproval: parameters.operation === 'sendAndWait',
			};
		},
		inputsOf: (name) =>
			((context as WithConnections).getConnections?.({ name }, 'main') ?? []).map(
				(links) => links ?? [],
			),
		countOf({ node: name, index }) {
			const count = (output: number): number | undefined =>
				attempt(
					() => (data.$items as (name: string, output: number) => unknown[])(name, output).length,
				);
			// n8n throws for a node that has not run, and for an output that got nothing.
			return count(index) ?? (count(0) === undefined ? undefined : 0);
		},
	};
}

function runsOf({ context }: Run): Record<number, EarlierRuns> {
	return (context.getContext('node').syncRuns ??= {}) as Record<number, EarlierRuns>;
}

function runIndexOf({ context }: Run): number {
	return Number(context.getWorkflowDataProxy(0).$runIndex);
}

/** Two branches into one input run the node twice. Retries of one run share its index. */
export function earlierRuns(run: Run): EarlierRuns {
	const runs = Object.values({ ...runsOf(run), [runIndexOf(run)]: undefined }).filter(
		(one) => !!one,
	);
	return {
		listed: runs.flatMap(({ listed }) => listed),
		revoked: runs.flatMap(({ revoked }) => revoked),
		hasFailures: runs.some(({ hasFailures }) => hasFailures),
	};
}

export function rememberRun(run: Run, list: Wish[]): void {
	const revoked = run.records.flatMap((record) => {
		const result = record.resultOf<Wish>(UPDATED);
		return result && result.status !== 'failed' && isRevocation(result.value) ? result.key : [];
	});
	runsOf(run)[runIndexOf(run)] = {
		listed: list.filter(isForGuest).map(guestKey),
		revoked,
		hasFailures: run.hasFailures,
	};
}
