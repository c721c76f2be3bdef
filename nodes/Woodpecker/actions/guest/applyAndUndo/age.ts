// An approval that is applied late overrides whatever was decided since.

import type { INodeProperties } from 'n8n-workflow';

import { Problem } from '../../../base/problem';
import { plural } from '../../../base/show';
import { DAY_MS, dayAt } from '../../../input/values/date';
import { parseCount } from '../../../input/values/scalars';
import type { Run } from '../../../runner/run';
import type { RecordedInput } from './recordedInput';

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
		`It was made on ${dayAt(madeAt, run.context.getTimezone())}, more than ${plural(days, 'day')} ago, and may override what was decided since. Do the dry run again.`,
		`Or raise the option '${MAX_AGE}'.`,
	);
}
