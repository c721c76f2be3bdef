import { DateTime } from 'luxon';

export interface Until {
	/** The day, or the moment in UTC, as the output shows it. */
	text: string;
	hasPassed: boolean;
}

export interface Clock {
	now: number;
	timeZone: string;
}

export function isDay(text: string): boolean {
	return text.length === 'YYYY-MM-DD'.length;
}

/** The first moment without access, which lasts through the whole of a day. */
export function endOf(text: string, timeZone: string): number {
	if (!isDay(text)) return Date.parse(text) + 1;
	return DateTime.fromISO(text, { zone: timeZone }).plus({ days: 1 }).startOf('day').toMillis();
}

export function untilAt(text: string, { now, timeZone }: Clock): Until {
	return { text, hasPassed: now >= endOf(text, timeZone) };
}
