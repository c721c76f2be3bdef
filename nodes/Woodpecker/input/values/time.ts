import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { fold, singleSpaced } from '../../base/text';
import { unwrap } from '../../base/values';
import { parseText } from './cell';
import { DAY_MS, parseDate } from './date';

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

function offsetMs(time: number, timeZone: string): number {
	const onTheWall = new Date(time).toLocaleString('sv-SE', { timeZone });
	return Date.parse(`${onTheWall.replace(' ', 'T')}Z`) - time;
}

/** When clocks change, a time on the wall comes twice or not at all. Nobody is contacted early. */
function latestReading(onTheWall: number, timeZone: string): number {
	const readings = [-DAY_MS, DAY_MS].map(
		(shift) => onTheWall - offsetMs(onTheWall + shift, timeZone),
	);
	const exact = readings.filter((time) => time + offsetMs(time, timeZone) === onTheWall);
	return Math.max(...(exact.length ? exact : readings));
}

/** A date and time. Without an offset it is read in `timeZone`. */
export function parseMoment(value: unknown, field: string, timeZone: string): Date {
	const [, day, hours = '0', minutes = '00', seconds = '00', offset] =
		MOMENT.exec(parseText(value, field)) ?? [];
	const written =
		day && `${parseDate(day, field, timeZone)}T${hours.padStart(2, '0')}:${minutes}:${seconds}`;
	const time = Date.parse(`${written}${offset ?? 'Z'}`);
	if (!day || Number.isNaN(time)) {
		throw new Problem(
			`'${field}' is not a date that can be read without guessing`,
			`It is ${show(value)}. Put the year first, such as 2026-02-28 09:00.`,
		);
	}
	return new Date(offset ? time : latestReading(time, timeZone));
}
