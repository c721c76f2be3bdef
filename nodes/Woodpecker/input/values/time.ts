import { DateTime } from 'luxon';

import { Problem, raise } from '../../base/problem';
import { show } from '../../base/show';
import { fold, singleSpaced } from '../../base/text';
import { unwrap } from '../../base/values';
import { parseText } from './cell';
import { dayIn, unreadableDate } from './date';

const CLOCK = /^(\d{1,2})(?:[:.](\d{2})(?::00)?)? ?(am|pm)?$/;
const MOMENT =
	/^(\d{4}[-/.]\d{1,2}[-/.]\d{1,2})(?:[T ](\d{1,2}):(\d{2})(?::(\d{2})(?:\.\d+)?)? ?(Z|[+-]\d{2}:?\d{2})?)?$/;

/** A time of day as HH:mm. */
export function parseClock(value: unknown, field: string): string {
	// A number could be hours, or a sheet's fraction of a day.
	const text = typeof unwrap(value) === 'number' ? '' : fold(parseText(value, field));
	const [, hours, minutes, half] = CLOCK.exec(singleSpaced(text)) ?? [];
	const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
	if ((minutes || half) && Number(hours) < (half ? 13 : 24) && Number(minutes ?? 0) < 60) {
		return `${String(hour).padStart(2, '0')}:${minutes ?? '00'}`;
	}
	throw new Problem(
		`'${field}' is not a time of day`,
		`It is ${show(value)}. Give one such as 09:00 or 17:30.`,
	);
}

/** The time of a text that has its year first. Without an offset it is read in `zone`. */
export function momentIn(text: string, zone: string): number | undefined {
	const [, date = '', hours = '0', minutes = '00', seconds = '00', offset = ''] =
		MOMENT.exec(text) ?? [];
	const written = `${dayIn(date)}T${hours.padStart(2, '0')}:${minutes}:${seconds}${offset}`;
	const moment = DateTime.fromISO(written, { zone });
	if (!moment.isValid) return undefined;
	// When clocks go back, a time comes twice. With the later, nobody is contacted or revoked early.
	return Math.max(...(offset ? [moment] : moment.getPossibleOffsets()).map(Number));
}

export function parseMoment(value: unknown, field: string, timeZone: string): Date {
	const time = momentIn(parseText(value, field), timeZone);
	return new Date(time ?? raise(unreadableDate(value, field)));
}
