// The dates in columns that the node does not read: whether a cell holds one, in any language, and
// the latest day that it can mean. Both only decide whether the node asks.
import { Info } from 'luxon';

import { lazily } from '../base/collections';
import { fold, trim } from '../base/text';
import { fieldOf, isDate, textOf } from '../base/values';
import { dayAt, endOfRange, readingsOf, startOfRange, type DateOrder } from './date';
import { wordOf } from './scalars';

const LONGEST = 100;
const LOCALES =
	'en de fr es it pt nl pl cs sk hu ro bg hr sl sr el tr ru uk sv da nb fi et lv lt ca id he ar hi th'.split(
		' ',
	);
const SMALL_WORDS =
	'st nd rd th of at on t z am pm utc gmt cet cest est edt pst pdt de del der den um uhr le er à h r г года року'.split(
		' ',
	);
const YEAR = String.raw`(?:19|20|99)\d\d`;
const DAY = String.raw`(?:0?[1-9]|[12]\d|3[01])`;
const MONTH = String.raw`(?:0?[1-9]|1[0-2])`;
const GAP = '[-/.年月년월] ?';
const NUMERIC = new RegExp(
	`^(?:${YEAR}${GAP}${MONTH}(?:${GAP}${DAY})?|${DAY}${GAP}${DAY}${GAP}(?:${YEAR}|\\d\\d)|${MONTH}[-/]${YEAR})(?![-/.]?\\d)`,
);
// The years 2015 to 2044, as a spreadsheet counts days, and the day that stands for no end.
const SERIALS = { first: 42_005, last: 52_963, noEnd: 2_958_465 };
// The years 2015 to 2033 in seconds or milliseconds since 1970. No phone number starts so.
const EPOCH = /^1[4-9]\d{8}(?:\d{3})?$/;
const FULL_DATE_FIRST = new RegExp(
	`^(?:${YEAR}${GAP}${MONTH}${GAP}${DAY}|${DAY}${GAP}${DAY}${GAP}${YEAR})(?![-/.]?\\d)`,
);
const COMPACT = /^20[1-4]\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])$/;
const ANY_COMPACT = /^(20\d\d)(\d\d)(\d\d)$/;
const ANY_EPOCH = /^(\d{10})(?:\d{3})?$/;
const YEAR_IN_TEXT = /(?<![\d:+-])(?:19|20|99)\d\d(?![\d:])|(?<=^\d\d?-\w+-)\d{4}/g;
const ISO = /(?<!\d)\d{4}-\d\d-\d\d(?:[t ]\d[\d:.]+(?:z| ?[+-]\d\d:?\d\d)?)?(?!\d)/g;
const WEEKDAY_AND_ORDINAL = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(?<=\d)(?:st|nd|rd|th)\b/g;

function lettersIn(text: string): string[] {
	return fold(text).match(/[\p{L}\p{M}]+/gu) ?? [];
}

function namesIn(
	...lists: Array<(length: 'long' | 'short', options: { locale: string }) => string[]>
): Set<string> {
	const names = LOCALES.flatMap((locale) =>
		lists.flatMap((list) => [...list('long', { locale }), ...list('short', { locale })]),
	);
	return new Set(lettersIn(names.join(' ')));
}

const months = lazily(() => namesIn(Info.months, Info.monthsFormat).add('sept'));
const weekdays = lazily(() => namesIn(Info.weekdays));

function isDateText(text: string): boolean {
	if (text.length > LONGEST || !/\d\d/.test(text)) return false;
	if (FULL_DATE_FIRST.test(text)) return true;
	const words = lettersIn(text.replace(/[年月日년월일]|\(.*\)/g, '')).filter(
		(word) => !SMALL_WORDS.includes(word),
	);
	if (!words.length) return NUMERIC.test(text);
	if (!words.every((word) => months().has(word) || weekdays().has(word))) return false;
	return words.some((word) => months().has(word)) || NUMERIC.test(text.replace(/^\D+/, ''));
}

export function isDateLike(value: unknown): boolean {
	const cell = startOfRange(value);
	if (typeof cell === 'string') return isDateText(trim(cell));
	return isDate(cell) || typeof fieldOf(cell, 'toISO') === 'function';
}

/** A number that could be a day of these years. */
export function isSerialLike(value: unknown): boolean {
	const text = wordOf(value);
	if (!/^\d+(?:\.\d+)?$/.test(text)) return false;
	const days = Number(text);
	return (
		(days >= SERIALS.first && days <= SERIALS.last) ||
		days === SERIALS.noEnd ||
		COMPACT.test(text) ||
		EPOCH.test(text)
	);
}

/** A data table writes a day that was picked east of UTC as the evening before. */
function daysOf(moment: string, timeZone: string): string[] {
	const time = moment.endsWith('z') && Date.parse(moment.toUpperCase());
	return time ? [moment.slice(0, 10), dayAt(time, timeZone)] : [moment.slice(0, 10)];
}

function possibleDays(value: unknown, timeZone: string, order?: DateOrder): string[] {
	if (isDate(value) || fieldOf(value, 'isLuxonDateTime')) return [dayAt(Number(value), timeZone)];
	const written = wordOf(value);
	const seconds = ANY_EPOCH.exec(written)?.[1];
	if (seconds) return [dayAt(Number(seconds) * 1000, timeZone)];
	// Most dates are written so, and a cell may hold several. Any other number may prolong them.
	const moments = written.match(ISO);
	if (moments && /\d/.test(written.replace(ISO, ''))) return [];
	if (moments) return moments.flatMap((moment) => daysOf(moment, timeZone));

	const text = written.replace(ANY_COMPACT, '$1-$2-$3').replace(WEEKDAY_AND_ORDINAL, '');
	// A month alone lasts to its last day, and so does a year.
	const days = readingsOf(text, order).map(({ day, isPartial }) =>
		isPartial ? day.replace(/-01$/, '-31') : day,
	);
	const years = textOf(value).match(YEAR_IN_TEXT) ?? [];
	return days.length ? days : years.map((year) => `${year}-12-31`);
}

/** As YYYY-MM-DD, or undefined if not even the year can be told. */
export function latestDayIn(
	cell: unknown,
	timeZone: string,
	order?: DateOrder,
): string | undefined {
	return possibleDays(endOfRange(cell), timeZone, order).sort().at(-1);
}
