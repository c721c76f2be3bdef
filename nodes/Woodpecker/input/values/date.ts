import { DateTime } from 'luxon';

import { Problem, raise } from '../../base/problem';
import { show } from '../../base/show';
import { isDate, unwrap } from '../../base/values';
import { parseText } from './cell';

const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[T ]\d{1,2}:\d{2}[\d:.+Z -]*)?$/;

export const DAY_MS = 86_400_000;

/** Every time zone is a whole number of these from UTC. */
export const QUARTER_MS = 900_000;

export function dayAt(time: number, zone: string): string {
	return DateTime.fromMillis(time, { zone }).toISODate() ?? '';
}

/** The day of a text that has its year first, as YYYY-MM-DD. */
export function dayIn(text: string): string | undefined {
	const [, year, month, day] = YEAR_FIRST.exec(text)?.map(Number) ?? [];
	return day ? (DateTime.utc(year, month, day).toISODate() ?? undefined) : undefined;
}

export function unreadableDate(value: unknown, field: string): Problem {
	return new Problem(
		`'${field}' is not a date that can be read without guessing`,
		`It is ${show(value)}. Give a day that exists, with the year first, such as 2026-02-28.`,
	);
}

/** The calendar day as written, as YYYY-MM-DD. Any time of day is dropped, not converted. */
export function parseDate(value: unknown, field: string, timeZone: string): string {
	const cell = unwrap(value);
	// A Date at midnight UTC is how a day without a time is stored. Any other is a moment.
	if (isDate(cell)) return dayAt(cell.getTime(), cell.getTime() % DAY_MS ? timeZone : 'UTC');
	return dayIn(parseText(value, field)) ?? raise(unreadableDate(value, field));
}
