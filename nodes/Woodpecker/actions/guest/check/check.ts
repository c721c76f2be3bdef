import { Problem } from '../../../base/problem';
import { sentences } from '../../../base/show';
import type { Outcome } from '../shared/outcome';
import { checkRevocations, type Limits, type Refusal } from './revocationLimit';

export interface PlanCheck extends Partial<Refusal> {
	/** For a dry run that would be refused. */
	warning?: Problem;
}

/** What a plan is held against. */
export interface Conditions {
	limits?: Limits;
	/** One that was known before the plan. */
	refusal?: Problem;
}

/** `hasWritten` is for a retry, which plans from what the first try read, so that its revocations count. */
export function checkPlan(
	outcomes: Outcome[],
	{ limits = {}, refusal }: Conditions,
	hasWritten: boolean,
): PlanCheck {
	function refusalOf(some: Outcome[], sent?: string): Refusal | undefined {
		if (!some.length) return undefined;
		if (refusal) {
			const { message, sheetAdvice, nodeAdvice } = refusal;
			return { problem: new Problem(message, sentences(sheetAdvice, sent), nodeAdvice) };
		}
		const updates = some.flatMap((one) => (one.kind === 'update' ? one.change : []));
		return checkRevocations(updates, limits, sent);
	}
	const real = outcomes.filter(({ change }) => !change.options.dryRun);
	const sent = hasWritten ? 'Nothing more was sent after the earlier try.' : 'Nothing was changed.';
	const hasDryRows = real.length < outcomes.length;
	return (
		refusalOf(real, sent) ?? { warning: hasDryRows ? refusalOf(outcomes)?.problem : undefined }
	);
}
