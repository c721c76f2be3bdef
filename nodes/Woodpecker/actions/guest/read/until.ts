// When a row's access ends.

import { Problem, raise } from '../../../base/problem';
import { show } from '../../../base/show';
import { fieldOf, isDate } from '../../../base/values';
import { meansNoEnd } from '../../../input/tables/unusedColumnKinds';
import { missing, parseText } from '../../../input/values/cell';
import { dayAt, dayIn, QUARTER_MS, unreadableDate } from '../../../input/values/date';
import { momentIn } from '../../../input/values/time';
import { inPlainForm, readingsOf } from '../../../input/values/writtenDate';
import { untilAt, type Clock, type Until } from '../shared/until';
import { twoReadings, type DateRules } from './dates';
import type { GuestRow } from './guestRow';

const FIELD = 'Until';
const WHOLE_DAY = /^[\d/.-]+(?:[T ]0?0:00(?::00(?:\.0+)?)?(?: ?[Z+-].*)?)?$/;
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
	// Notion gives a date as its start and end.
	const value = fieldOf(given, 'end') ?? fieldOf(given, 'start') ?? given;
	const written = inPlainForm(parseText(value, FIELD));
	if (meansNoEnd(written)) return NO_END;

	const readings = readingsOf(written, rules.dateOrder);
	if (readings.length > 1) throw twoReadings(value, FIELD, readings);
	const [text = ''] = readings;
	const moment = momentIn(text, timeZone) ?? raise(unreadableDate(value, FIELD));
	const day = WHOLE_DAY.test(text) ? (dayIn(text) ?? '') : dayAt(moment, timeZone);
	if (day < EARLIEST_DAY) throw tooEarly(value);
	if (text.startsWith('9999')) return NO_END;
	if (WHOLE_DAY.test(text) || moment === momentIn(day, timeZone)) return untilAt(day, rules);

	const hasPassed = now > moment;
	const latestDay = untilAt(dayAt(moment + MOST_AHEAD_MS, 'UTC'), rules);
	// Edit Fields drops the columns by which a data table's row is known.
	const mayBePicked = (isPicked || WRITTEN_BY_N8N.test(text)) && moment % QUARTER_MS === 0;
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
