// When a row's access starts and ends.
import { Problem, raise, toProblem } from '../../../base/problem';
import { trim } from '../../../base/text';
import { isDate, show, textOf } from '../../../base/values';
import type { Cell } from '../../../table/columns';
import { meansNoEnd } from '../../../table/unusedColumnKinds';
import { isNothing, missing, parseText } from '../../../values/cell';
import {
	dayAt,
	endOfRange,
	isRange,
	momentIn,
	momentOf,
	QUARTER_MS,
	readingsOf,
	startOfRange,
	twoReadings,
	unreadableDate,
	type Clock,
	type DateOrder,
} from '../../../values/date';
import { untilAt, type Until } from '../shared/requestedChange';
import { isStartHeader } from './guestColumns';
import type { GuestRow } from './guestRow';

interface DateRules extends Clock {
	dateOrder?: DateOrder;
	/** Takes what cannot be told for sure. */
	ask: (problem: Problem) => void;
}

const UNTIL = 'Until';
const MIDNIGHT = /^0?0:00(?::00(?:\.0+)?)?(?: ?[Z+-].*)?$/;
const WRITTEN_BY_N8N = /:00\.000(?:Z|[+-]\d\d:\d\d)$/;
// Programs write an empty date as a day of 2001 or earlier, long before Woodpecker existed.
const EARLIEST_DAY = '2002-01-01';
// No time zone is further ahead of UTC.
const MOST_AHEAD_MS = 14 * 3_600_000;

/** Later than any other. */
export const NO_END: Until = { text: '9999-12-31', hasPassed: false };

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
	const written = parseText(value, UNTIL);
	if (meansNoEnd(written)) return NO_END;

	const readings = readingsOf(written, rules.dateOrder).filter(({ isPartial }) => !isPartial);
	const days = readings.map(({ day }) => day);
	if (days.length > 1) throw twoReadings(value, UNTIL, days);
	const reading = readings[0] ?? raise(unreadableDate(value, UNTIL));
	const moment = momentOf(reading, timeZone) ?? raise(unreadableDate(value, UNTIL));
	const isWholeDay = !reading.time || MIDNIGHT.test(reading.time);
	const day = isWholeDay ? reading.day : dayAt(moment, timeZone);
	if (day < EARLIEST_DAY)
		throw new Problem(
			"'Until' is too long ago to be meant",
			`It is ${show(value)}, which is what an empty date, or a year alone, can turn into. Write the last day in full, such as 2026-02-28, or empty the cell for no end.`,
		);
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
	if (values.includes(undefined)) throw missing(UNTIL);
	return columns.read(cells, 'until', (value) =>
		parseUntil(value, rules, isDate(value) || 'createdAt' in cells),
	);
}

const START = 'Start';
const YEAR = /(?<!\d)\d{4}(?!\d)/;

/** The first day, if it is after today. A date that has passed in every reading needs no more care. */
function dayToCome(given: unknown, rules: DateRules): string | undefined {
	const { now, timeZone, dateOrder } = rules;
	const value = startOfRange(given);
	const written = parseText(value, START);
	const today = dayAt(now, timeZone);

	const days = readingsOf(written, dateOrder).map((reading) =>
		dayAt(momentOf(reading, timeZone) ?? raise(unreadableDate(value, START)), timeZone),
	);
	const toCome = days.filter((day) => day > today).sort();
	if (toCome.length && toCome.length < days.length) throw twoReadings(value, START, days);

	// A year alone, or beside a month in another language.
	const year = YEAR.exec(written)?.[0];
	const isEarlierYear = !!year && year < today.slice(0, 4);
	if (days.length && year !== written) return toCome.at(-1);
	return isEarlierYear ? undefined : raise(unreadableDate(value, START));
}

function startsOf({ cells, columns, unused }: GuestRow): Cell[] {
	return [
		...columns.cells(cells, 'start'),
		// A start that is not read, as one that Column Names has displaced, still holds its row back.
		...unused.filter(({ header }) => isStartHeader(header)),
		...columns.cells(cells, 'until').filter(({ value }) => isRange(value)),
	].filter(({ value }) => !isNothing(value) && !/^\s*[-–—]\s*$/.test(textOf(value)));
}

export interface LaterStart {
	cause: string;
	nodeAdvice?: string;
	/** False if the cell cannot be read, as when it says TBD. */
	isCertain: boolean;
}

/** Neither kind fails its row, because one new hire must not hold up the others. */
export function laterStartOf(row: GuestRow, rules: DateRules): LaterStart | undefined {
	for (const { header, value } of startsOf(row)) {
		const column = `The column ${show(trim(header))}`;
		try {
			const day = dayToCome(value, rules);
			if (!day) continue;
			const cause = `${column} says that this access starts on ${day}.`;
			return { cause, isCertain: true };
		} catch (error) {
			const { sheetAdvice, nodeAdvice } = toProblem(error);
			const cause = `${column} does not say for sure whether this access has started. ${sheetAdvice}`;
			return { cause, nodeAdvice, isCertain: false };
		}
	}
	return undefined;
}
