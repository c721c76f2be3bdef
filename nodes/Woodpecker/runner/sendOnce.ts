import { Problem } from '../base/problem';
import type { Run } from './run';

/** Retry On Fail reruns the whole node, including the rows that have already gone through. */
export function refuseRetryOnFail(run: Run, harm: string): void {
	if (!run.node.retryOnFail) return;
	throw new Problem(
		"Turn off 'Retry On Fail' for this operation",
		`It would run every row again, which could ${harm}. It is under the node's Settings. The node itself already waits and retries when Woodpecker is busy.`,
	);
}
