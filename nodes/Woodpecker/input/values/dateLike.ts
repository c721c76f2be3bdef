// Whether a cell holds a date, in any language. Which day it is does not matter here.

import { Info } from 'luxon';

import { lazily } from '../../base/lazy';
import { fold, trim } from '../../base/text';
import { fieldOf, isDate } from '../../base/values';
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
	// Notion gives a date as its start and end.
	const cell = fieldOf(value, 'start') ?? value;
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
