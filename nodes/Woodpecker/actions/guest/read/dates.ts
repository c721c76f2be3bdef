// What a row's start and its end have in common.

import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { dayIn } from '../../../input/values/date';
import type { DateOrder } from '../../../input/values/writtenDate';
import type { Clock } from '../shared/until';

export interface DateRules extends Clock {
	dateOrder?: DateOrder;
	/** Takes what cannot be told for sure. */
	ask: (problem: Problem) => void;
}

export function twoReadings(value: unknown, field: string, readings: string[]): Problem {
	const [one, other] = readings.map(dayIn);
	return new Problem(
		`'${field}' is not a date that can be read without guessing`,
		`It is ${show(value)}, which could be ${one} or ${other}. Write it with the year first.`,
		"Or add the option 'Date Order'.",
	);
}
