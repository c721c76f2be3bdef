// When a row's access ends.

import { Problem, raise } from '../../../base/problem';
import { show } from '../../../base/show';
import { isDate } from '../../../base/values';
import { meansNoEnd } from '../../../input/tables/unusedColumnKinds';
import { missing, parseText } from '../../../input/values/cell';
import {
	dayAt,
	endOfRange,
	momentIn,
	momentOf,
	QUARTER_MS,
	readingsOf,
	twoReadings,
	unreadableDate,
	type DateOrder,
} from '../../../input/values/date';
import { untilAt, type Clock, type Until } from '../shared/until';
import type { GuestRow } from './guestRow';

export interface DateRules extends Clock {
	dateOrder?: DateOrder;
	/** Takes what cannot be told for sure. */
	ask: (problem: Problem) => void;
}

const FIELD = 'Until';
const MIDNIGHT = /^0?0:00(?::00(?:\.0+)?)?(?: ?[Z+-].*)?$/;
const WRITTEN_BY_N8N = /:00\.000(?:Z|[+-]\d\d:\d\d)$/;
// Programs write an empty date as a day of 2001 or earlier, long before Woodpecker existed.
const EARLIEST_DAY = '2002-01-01';
// No time zone is further ahead of UTC.
const MOST_AHEAD_MS = 14 * 3_600_000;

/** Later than any other. */
export const NO_END: Until = { text: '9999-12-31', hasPassed: false };

function tooEarly(value: unknown): Problem {
	return new Problem(
		"'Until' is too long ago to be meant",
		`It is ${show(value)}, which is what an empty date, or a year alone, can turn into. Write the last day in full, such as 2026-02-28, or empty the cell for no end.`,
	);
}

function mayBePickedDay(value: unknown, { timeZone }: Clock): Problem {
	return new Problem(
		"'Until' could be a time that has passed, or a day that has not",
		`It is ${show(value)}, which may be a day that was picked outside the workflow's time zone, ${timeZone}. To end the access now, give an earlier day.`,
		'If it is such a day, set the workflow to your own time zone.',
	);
}

/** `isPicked` is for a data table, which stores a picked day as midnight in the browser's time zone. */
export function parseUntil(given: unknown, rules: DateRules, isPicked: boolean): Until {
	const { now, timeZone } = rules;
	const value = endOfRange(given);
	const written = parseText(value, FIELD);
	if (meansNoEnd(written)) return NO_END;

	const readings = readingsOf(written, rules.dateOrder).filter(({ isPartial }) => !isPartial);
	const days = readings.map(({ day }) => day);
	if (days.length > 1) throw twoReadings(value, FIELD, days);
	const reading = readings[0] ?? raise(unreadableDate(value, FIELD));
	const moment = momentOf(reading, timeZone) ?? raise(unreadableDate(value, FIELD));
	const isWholeDay = !reading.time || MIDNIGHT.test(reading.time);
	const day = isWholeDay ? reading.day : dayAt(moment, timeZone);
	if (day < EARLIEST_DAY) throw tooEarly(value);
	if (reading.day.startsWith('9999')) return NO_END;
	if (isWholeDay || moment === momentIn(day, timeZone)) return untilAt(day, rules);

	const hasPassed = now > moment;
	const latestDay = untilAt(dayAt(moment + MOST_AHEAD_MS, 'UTC'), rules);
	// Edit Fields drops the columns by which a data table's row is known.
	const mayBePicked = (isPicked || WRITTEN_BY_N8N.test(reading.time)) && moment % QUARTER_MS === 0;
	if (hasPassed && mayBePicked && !latestDay.hasPassed) rules.ask(mayBePickedDay(value, rules));
	return { text: new Date(moment).toISOString(), hasPassed };
}

/** An empty cell means no end, but an expression that gives nothing at all is a mistake. */
export function untilOf(
	{ cells, columns, templateValues }: GuestRow,
	rules: DateRules,
): Until | undefined {
	if (!columns.has('until')) return undefined;
	const values = [
		...columns.cells(cells, 'until').map(({ value }) => value),
		...(templateValues?.('until') ?? []),
	];
	if (values.includes(undefined)) throw missing(FIELD);
	return columns.read(cells, 'until', (value) =>
		parseUntil(value, rules, isDate(value) || 'createdAt' in cells),
	);
}
