// A date as people and spreadsheets write it, to the same with its year first.

import { DateTime, Info } from 'luxon';

import { fold } from '../../base/text';
import { DAY_MS, dayIn } from './date';

export const DATE_ORDERS = ['dayFirst', 'monthFirst'] as const;

export type DateOrder = (typeof DATE_ORDERS)[number];

const ENGLISH = { zone: 'utc', locale: 'en-US' };
const MONTHS = Info.months('long', ENGLISH).map(fold);
const TIME = /[T ]\d{1,2}:\d{2}.*$/;
const TIME_WITH_HALF = /(?:,| at)?\s(\d{1,2})(:\d{2})?(:\d{2})?\s?([ap])\.?m\.?$/i;
const SERIAL = /^\d{1,7}(?:\.\d+)?$/;
const SERIAL_ZERO = DateTime.utc(1899, 12, 30);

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

/** Each way to read the text, with its time as it stands. */
export function readingsOf(text: string, order?: DateOrder): string[] {
	if (dayIn(text)) return [text];
	const [time = ''] = TIME.exec(text) ?? [];
	const date = text.slice(0, text.length - time.length);
	return daysIn(date, ['yyyy M d', ...formatsFor('yyyy', order)]).map((day) => day + time);
}

/** The days that a text with a short year, or without a day, may begin on. */
export function looseReadingsOf(text: string, order?: DateOrder): string[] {
	const formats = [...formatsFor('yy', order), 'MMMM yyyy', 'M yyyy', 'yyyy M'];
	return daysIn(text.replace(TIME, ''), formats);
}

/** Writes out a spreadsheet's serial number, and a time with AM or PM. */
export function inPlainForm(text: string): string {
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
