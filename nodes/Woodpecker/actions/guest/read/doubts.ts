// The questions that leave no doubt about who is meant, and so hold up only their own row.

import type { Problem } from '../../../base/problem';
import { textOf } from '../../../base/values';
import type { Cell } from '../../../input/tables/columns';
import { meansNoEnd, valuesIn } from '../../../input/tables/unusedColumnKinds';
import { isNothing } from '../../../input/values/exported';
import type { RequestedChange } from '../shared/requestedChange';

const NO_DATE = /^\s*(?:[-–—]+|no|none|false)\s*$/i;

/** The columns of dates that are in question, and the error that asks about them. */
export interface DateQuestion {
	headers: string[];
	problem: Problem;
}

export interface RowQuestions {
	unused: readonly Cell[];
	/** A word such as Terminated. */
	end?: Problem;
	/** An Until that has passed in the workflow's time zone, and perhaps not in the user's. */
	timeZone?: Problem;
}

/** People write a dash or a no where there is no date. */
function standsForEmpty(value: unknown): boolean {
	return isNothing(value) || NO_DATE.test(textOf(value)) || value === false;
}

export function doubtOf(
	{ unused, end, timeZone }: RowQuestions,
	question: DateQuestion | undefined,
	isPast: (value: unknown) => boolean,
): RequestedChange['doubt'] {
	const values = unused
		.filter(({ header }) => question?.headers.includes(header))
		.flatMap(({ value }) => valuesIn(value))
		.filter((value) => !standsForEmpty(value));
	const ofDates = (isInDoubt: boolean): Problem | undefined =>
		isInDoubt ? question?.problem : undefined;
	const ofGrant = end ?? ofDates(!values.every(meansNoEnd));
	const ofRevocation = timeZone ?? ofDates(!values.every(isPast));
	return (ofGrant ?? ofRevocation) && { ofGrant, ofRevocation };
}
