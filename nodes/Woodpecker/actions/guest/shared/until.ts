import { DAY_MS } from '../../../input/values/date';
import { parseMoment } from '../../../input/values/time';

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

/** Access lasts through the whole of a day. */
export function untilAt(text: string, { now, timeZone }: Clock): Until {
	if (!isDay(text)) return { text, hasPassed: now > Date.parse(text) };
	const nextDay = new Date(Date.parse(text) + DAY_MS).toISOString().slice(0, 10);
	return { text, hasPassed: now >= parseMoment(nextDay, 'Until', timeZone).getTime() };
}
