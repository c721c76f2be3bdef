import type { IExecuteFunctions } from 'n8n-workflow';

import type { RowRecord } from './row';

/** What all tries of one run of the node have done and read. */
export interface History {
	records: Map<string, RowRecord>;
	reads: Map<string, unknown>;
}

// Retry On Fail runs the whole node again. Each try is handed the same execution data, and a tool's
// tries the same input, while no other run has both.
const histories = new WeakMap<object, WeakMap<object, History>>();

export function historyOf(context: IExecuteFunctions): History | undefined {
	const firstItem = context.getInputData()[0]?.json;
	if (!context.getNode().retryOnFail || !firstItem) return undefined;
	const ofRun = histories.get(context.getExecuteData()) ?? new WeakMap<object, History>();
	const history = ofRun.get(firstItem) ?? { records: new Map(), reads: new Map() };
	histories.set(context.getExecuteData(), ofRun.set(firstItem, history));
	return history;
}
