// When a row's access ends.
import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { fold } from '../../../base/text';
import { fieldOf, isDate } from '../../../base/values';
import { missing, parseText } from '../../../input/values/cell';
import { parseDate } from '../../../input/values/date';
import { parseMoment } from '../../../input/values/time';
import { untilAt, type Clock, type Until } from '../shared/until';
import type { GuestRow } from './guestRow';

const FIELD = 'Until';
const MONTHS =
	'january february march april may june july august september october november december'.split(
		' ',
	);
const YEAR_LAST = /^(\d{1,2}|[a-z]{3,9})[-/. ]+(\d{1,2}|[a-z]{3,9})[-/., ]+(\d{4})/i;
const WHOLE_DAY = /^[\d/.-]+(?:[T ]0?0:00(?::00(?:\.0+)?)?(?: ?[Z+-].*)?)?$/;
// Every time zone is a whole number of these from UTC, and at most 14 hours ahead.
const QUARTER_MS = 900_000;
const MOST_AHEAD_MS = 14 * 3_600_000;

function dayAt(time: number, timeZone = 'UTC'): string {
	return new Date(time).toLocaleDateString('sv-SE', { timeZone });
}

/** Puts the year first, if the day and the month can be told apart. */
function withYearFirst(text: string): string {
	return text.replace(YEAR_LAST, (whole, one: string, other: string, year: string) => {
		const monthOf = (part: string): number =>
			Number(part) || MONTHS.findIndex((name) => name.startsWith(fold(part))) + 1;
		const readings = [
			[one, other],
			[other, one],
		].filter(([month, day]) => monthOf(month) <= 12 && Number(day));
		const days = new Set(
			readings.map(([month, day]) => `${year}-${monthOf(month)}-${Number(day)}`),
		);
		return days.size === 1 ? [...days][0] : whole;
	});
}

function startOf(day: string, { timeZone }: Clock): number {
	return parseMoment(day, FIELD, timeZone).getTime();
}

/** `isPicked` is for a data table, which stores a picked day as midnight in the browser's time zone. */
export function parseUntil(value: unknown, clock: Clock, isPicked: boolean): Until {
	// Notion gives a date as its start and end.
	const text = withYearFirst(
		parseText(fieldOf(value, 'end') ?? fieldOf(value, 'start') ?? value, FIELD),
	);
	const moment = parseMoment(text, FIELD, clock.timeZone).getTime();
	if (WHOLE_DAY.test(text)) return untilAt(parseDate(text, FIELD, clock.timeZone), clock);
	const day = dayAt(moment, clock.timeZone);
	if (moment === startOf(day, clock)) return untilAt(day, clock);
	const hasPassed = clock.now > moment;
	const mayBeDay = isPicked && moment % QUARTER_MS === 0;
	if (hasPassed && mayBeDay && !untilAt(dayAt(moment + MOST_AHEAD_MS), clock).hasPassed) {
		throw new Problem(
			"'Until' could be a time that has passed, or a day that has not",
			`It is ${show(value)}, which may be a day that was picked outside the workflow's time zone, ${clock.timeZone}. Set the workflow to your own time zone, or pick an earlier day to end the access now.`,
		);
	}
	return { text: new Date(moment).toISOString(), hasPassed };
}

/** An empty cell means no end, but an expression that gives nothing at all is a mistake. */
export function untilOf(
	{ cells, columns, templateValues }: GuestRow,
	clock: Clock,
): Until | undefined {
	if (!columns.has('until')) return undefined;
	const values = [
		...columns.cells(cells, 'until').map(({ value }) => value),
		...(templateValues?.('until') ?? []),
	];
	if (values.includes(undefined)) throw missing(FIELD);
	return columns.read(cells, 'until', (value) =>
		parseUntil(value, clock, isDate(value) || 'createdAt' in cells),
	);
}
