// The one reader of dates. Its callers decide what to do with no reading, a partial one, or two.
import { DateTime, Info } from 'luxon';

import { Problem, raise } from '../base/problem';
import { fold } from '../base/text';
import { fieldOf, isDate, show, unwrap } from '../base/values';
import { parseText } from './cell';

export const DAY_MS = 86_400_000;

/** Every time zone is a whole number of these from UTC. */
export const QUARTER_MS = 900_000;

export const DATE_ORDERS = ['dayFirst', 'monthFirst'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];

export interface Clock {
	now: number;
	timeZone: string;
}

/** One way to read a date. */
interface Reading {
	/** As YYYY-MM-DD. */
	day: string;
	/** The time of day and its offset as they were written, or nothing. */
	time: string;
	/** Its year is short, or it is a month alone, which is read as its first day. */
	isPartial?: boolean;
}

const ENGLISH = { zone: 'utc', locale: 'en-US' };
const MONTHS = Info.months('long', ENGLISH).map(fold);
const YEAR_FIRST = /^(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})(?:[T ](\d{1,2}:\d{2}[\d:.+Z -]*))?$/;
const FINAL_TIME = /[T ](\d{1,2}:\d{2}.*)$/;
const TIME = /^(\d{1,2}:\d{2})(?:(:\d{2})(?:\.\d+)?)? ?(Z|[+-]\d{2}:?\d{2})?$/;
const TIME_WITH_HALF = /(?:,| at)?\s(\d{1,2})(:\d{2})?(:\d{2})?\s?([ap])\.?m\.?$/i;
const SERIAL = /^\d{1,7}(?:\.\d+)?$/;
const SERIAL_ZERO = DateTime.utc(1899, 12, 30);

/** Notion gives a date as its start and end, and one that is no range has no end. */
export function isRange(cell: unknown): boolean {
	return !!fieldOf(cell, 'end');
}

export function startOfRange(cell: unknown): unknown {
	return fieldOf(cell, 'start') ?? cell;
}

export function endOfRange(cell: unknown): unknown {
	return fieldOf(cell, 'end') ?? startOfRange(cell);
}

export function dayAt(time: number, zone: string): string {
	return DateTime.fromMillis(time, { zone }).toISODate() ?? '';
}

function asYearFirst(text: string): Reading | undefined {
	const [, year, month, date, time = ''] = YEAR_FIRST.exec(text) ?? [];
	const day = date && DateTime.utc(Number(year), Number(month), Number(date)).toISODate();
	return day ? { day, time } : undefined;
}

/** Writes out a spreadsheet's serial number, and a time with AM or PM. */
function inPlainForm(text: string): string {
	if (SERIAL.test(text)) {
		const date = SERIAL_ZERO.plus({ seconds: Math.round((Number(text) * DAY_MS) / 1000) });
		// Other numbers are more likely IDs or amounts.
		return date.year < 2100 || date.year === 9999 ? date.toFormat('yyyy-MM-dd HH:mm:ss') : text;
	}
	return text.replace(TIME_WITH_HALF, (whole, hour, minutes = ':00', seconds = ':00', half) => {
		const time = DateTime.fromFormat(`${hour}${minutes}${seconds} ${half}m`, 'h:mm:ss a', ENGLISH);
		return time.isValid ? time.toFormat(' HH:mm:ss') : whole;
	});
}

/** In luxon's tokens. Those with numbers alone for the day and the month depend on the order. */
function formatsFor(year: string, order?: DateOrder): string[] {
	const numeric = { dayFirst: `d M ${year}`, monthFirst: `M d ${year}` };
	return [
		...(order ? [numeric[order]] : Object.values(numeric)),
		`d MMMM ${year}`,
		`MMMM d ${year}`,
	];
}

function daysIn(date: string, formats: string[]): string[] {
	const words = date
		.replace(/[-/., ]+/g, ' ')
		.trim()
		.replace(/[a-z]{3,}/i, (word) => MONTHS.find((month) => month.startsWith(fold(word))) ?? word);
	const days = formats.flatMap(
		(format) => DateTime.fromFormat(words, format, ENGLISH).toISODate() ?? [],
	);
	return [...new Set(days)];
}

/** Each way to read a date as people and spreadsheets write it. */
export function readingsOf(written: string, order?: DateOrder): Reading[] {
	const text = inPlainForm(written);
	const yearFirst = asYearFirst(text);
	if (yearFirst) return [yearFirst];

	const [date, time = ''] = text.split(FINAL_TIME);
	const days = daysIn(date, ['yyyy M d', ...formatsFor('yyyy', order)]);
	if (days.length) return days.map((day) => ({ day, time }));

	const partial = daysIn(date, [...formatsFor('yy', order), 'MMMM yyyy', 'M yyyy', 'yyyy M']);
	return partial.map((day) => ({ day, time: '', isPartial: true }));
}

/** A time without an offset is read in `zone`. Undefined if the time cannot be read. */
export function momentOf({ day, time }: Reading, zone: string): number | undefined {
	const [, clock, seconds = ':00', offset = ''] = TIME.exec(time || '0:00') ?? [];
	if (!clock) return undefined;
	const moment = DateTime.fromISO(`${day}T${clock.padStart(5, '0')}${seconds}${offset}`, { zone });
	if (!moment.isValid) return undefined;
	// When clocks go back, a time comes twice. With the later, nobody is contacted or revoked early.
	return Math.max(...(offset ? [moment] : moment.getPossibleOffsets()).map(Number));
}

/** Only for a text that has its year first. */
export function momentIn(text: string, zone: string): number | undefined {
	const reading = asYearFirst(text);
	return reading && momentOf(reading, zone);
}

export function unreadableDate(value: unknown, field: string): Problem {
	return new Problem(
		`'${field}' is not a date that can be read without guessing`,
		`It is ${show(value)}. Give a day that exists, with the year first, such as 2026-02-28.`,
	);
}

export function twoReadings(value: unknown, field: string, [one, other]: string[]): Problem {
	return new Problem(
		`'${field}' is not a date that can be read without guessing`,
		`It is ${show(value)}, which could be ${one} or ${other}. Write it with the year first.`,
		"Or add the option 'Date Order'.",
	);
}

/** The calendar day as written, as YYYY-MM-DD. Any time of day is dropped, not converted. */
export function parseDate(value: unknown, field: string, timeZone: string): string {
	const cell = unwrap(value);
	// A Date at midnight UTC is how a day without a time is stored. Any other is a moment.
	if (isDate(cell)) return dayAt(cell.getTime(), cell.getTime() % DAY_MS ? timeZone : 'UTC');
	return asYearFirst(parseText(value, field))?.day ?? raise(unreadableDate(value, field));
}

export function parseMoment(value: unknown, field: string, timeZone: string): Date {
	const time = momentIn(parseText(value, field), timeZone);
	return new Date(time ?? raise(unreadableDate(value, field)));
}
