// Which input Apply Changes and Undo Changes each take, and what they want of it.
import type { INodeProperties } from 'n8n-workflow';

import { Problem } from '../../../base/problem';
import { plural } from '../../../base/text';
import type { Run } from '../../../runner/run';
import { DAY_MS, dayAt } from '../../../values/date';
import { parseCount } from '../../../values/scalars';
import { lacking } from '../shared/permissions';
import { untilAt, type Until } from '../shared/requestedChange';
import type { InputChange, RecordedInput } from './recordedInput';

type Wanted =
	/** `expected` is what the recorded run left the guest with. */
	| { kind: 'write'; permissions: string[]; expected?: string[]; until?: Until }
	| { kind: 'skip'; reason: string };

export interface Direction {
	/** Why this input is not for this operation. */
	refusal: (input: RecordedInput) => Problem | undefined;
	wanted: (change: InputChange, now: number) => Wanted;
	/** Whether the rows that failed in the recorded run get rows of their own. */
	namesFailures: boolean;
	growsOld: boolean;
	/** "Keep these changes?" is a question whose Decline may be wired to Undo. */
	mayFollowDecline: boolean;
}

export const APPLYING: Direction = {
	namesFailures: true,
	growsOld: true,
	mayFollowDecline: false,
	refusal({ changes, isRefused }) {
		if (changes.some(({ stage }) => stage !== 'previewed'))
			return new Problem(
				'These changes were made already',
				'',
				"Apply Changes takes a dry run's changes. To take these back, use 'Undo Changes'.",
			);
		if (!isRefused) return undefined;
		return new Problem(
			'The dry run said that a real run would be refused',
			'Nothing was changed. Mend what it names, and do the dry run again.',
		);
	},
	wanted(change, now) {
		const { to, timeZone } = change;
		const from = change.kind === 'update' ? change.from : undefined;
		const until = change.until ? untilAt(change.until, { now, timeZone }) : undefined;
		const grants = change.kind === 'invitation' || lacking(to, from ?? []).length > 0;
		if (until?.hasPassed && grants) {
			const reason = `This access was to end after ${until.text}, which has passed, so it was not given.`;
			return { kind: 'skip', reason };
		}
		return { kind: 'write', permissions: to, expected: from, until };
	},
};

export const UNDOING: Direction = {
	namesFailures: false,
	growsOld: false,
	mayFollowDecline: true,
	refusal({ changes }) {
		if (!changes.some(({ stage }) => stage === 'previewed')) return undefined;
		return new Problem(
			"These are a dry run's changes",
			'They were never made, so there is nothing to undo.',
		);
	},
	wanted(change) {
		if (change.kind === 'update' && change.from)
			return { kind: 'write', permissions: change.from, expected: change.to };
		const reason =
			change.kind === 'update'
				? 'A trusted ID cannot be taken back, because the run never read what the guest held.'
				: 'An invitation cannot be taken back. Remove the person in Woodpecker.';
		return { kind: 'skip', reason };
	},
};

// An approval that is applied late overrides whatever was decided since.

const MAX_AGE = 'Max Age (Days)';
const DEFAULT_DAYS = 7;

export const maxAgeOption: INodeProperties = {
	displayName: 'Max Age (Days)',
	name: 'maxAgeDays',
	type: 'number',
	typeOptions: { minValue: 1, numberPrecision: 0 },
	default: DEFAULT_DAYS,
	description: 'The changes of a dry run that is older than this are not applied',
};

export function checkAge(run: Run, { madeAt, lacksTime }: RecordedInput): void {
	const days =
		run.parameters(0).collection('options').optional('maxAgeDays', MAX_AGE, parseCount) ??
		DEFAULT_DAYS;
	if (lacksTime) {
		run.hint(
			'These changes do not say when their dry run was made, so they may override later decisions.',
			'warning',
		);
	}
	if (!madeAt || run.startedAt - madeAt <= days * DAY_MS) return;
	throw new Problem(
		'The dry run is too old',
		`It was made on ${dayAt(madeAt, run.clock.timeZone)}, more than ${plural(days, 'day')} ago, and may override what was decided since. Do the dry run again.`,
		`Or raise the option '${MAX_AGE}'.`,
	);
}
