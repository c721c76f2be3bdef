import type { IExecuteFunctions, INode } from 'n8n-workflow';

import { Sharing } from '../transport/sharing';
import type { RowRecord } from './row';

/** What all tries of one run of the node have done and read. */
export interface History {
	records: Map<string, RowRecord>;
	reads: Map<string, unknown>;
	sharing: Sharing;
	tries: number;
}

// Retry On Fail runs the whole node again. Each try is handed the same execution data, and a tool's
// tries the same input, while no other run has both.
const histories = new WeakMap<object, WeakMap<object, History>>();

export function historyOf(context: IExecuteFunctions): History | undefined {
	const firstItem = context.getInputData()[0]?.json;
	if (!context.getNode().retryOnFail || !firstItem) return undefined;
	const ofRun = histories.get(context.getExecuteData()) ?? new WeakMap<object, History>();
	const history = ofRun.get(firstItem) ?? {
		records: new Map(),
		reads: new Map(),
		sharing: new Sharing(),
		tries: 0,
	};
	history.tries++;
	histories.set(context.getExecuteData(), ofRun.set(firstItem, history));
	return history;
}

/** How long n8n may take to start the next try of a node that has failed, if it has one left. */
export function nextTryWithinMs(
	{ maxTries, waitBetweenTries }: INode,
	{ tries }: History,
): number | undefined {
	const mostTries = Math.min(5, Math.max(2, maxTries || 3));
	return tries < mostTries ? (waitBetweenTries || 1000) + 2000 : undefined;
}
