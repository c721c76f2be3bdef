import { Problem } from '../problem';
import { parseText, show } from './text';

const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[T ]\d{1,2}:\d{2}[\d:.+Z -]*)?$/;

/** The calendar day as written, as YYYY-MM-DD. Any time of day is dropped, not converted. */
export function parseDate(value: unknown, field: string): string {
	const [, year, month = '', day = ''] = YEAR_FIRST.exec(parseText(value, field)) ?? [];
	const date = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
	const time = year ? Date.parse(date) : NaN;
	if (!Number.isNaN(time) && new Date(time).toISOString().startsWith(date)) return date;
	throw new Problem(
		`'${field}' is not a date that can be read without guessing`,
		`It is ${show(value)}. Give a day that exists, with the year first, such as 2026-02-28.`,
	);
}
