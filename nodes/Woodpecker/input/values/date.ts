import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { isDate, unwrap } from '../../base/values';
import { parseText } from './cell';

const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[T ]\d{1,2}:\d{2}[\d:.+Z -]*)?$/;

export const DAY_MS = 86_400_000;

/** A Date at midnight UTC is how a day without a time is stored. Any other is a moment. */
function dayOf(moment: Date, timeZone: string): string {
	const isWholeDay = moment.getTime() % DAY_MS === 0;
	// Sweden writes dates in ISO 8601.
	return moment.toLocaleDateString('sv-SE', { timeZone: isWholeDay ? 'UTC' : timeZone });
}

/** The calendar day as written, as YYYY-MM-DD. Any time of day is dropped, not converted. */
export function parseDate(value: unknown, field: string, timeZone: string): string {
	const cell = unwrap(value);
	if (isDate(cell)) return dayOf(cell, timeZone);
	const [, year, month = '', day = ''] = YEAR_FIRST.exec(parseText(value, field)) ?? [];
	const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
	const time = year ? Date.parse(date) : NaN;
	if (!Number.isNaN(time) && new Date(time).toISOString().startsWith(date)) return date;
	throw new Problem(
		`'${field}' is not a date that can be read without guessing`,
		`It is ${show(value)}. Give a day that exists, with the year first, such as 2026-02-28.`,
	);
}
