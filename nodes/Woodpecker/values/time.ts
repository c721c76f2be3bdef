// A time of day and a time zone, as a campaign's schedule has them.
import { lazily } from '../base/collections';
import { Problem } from '../base/problem';
import { fold, singleSpaced } from '../base/text';
import { show, unwrap } from '../base/values';
import { parseName, parseText } from './cell';

const CLOCK = /^(\d{1,2})(?:[:.](\d{2})(?::00)?)? ?(am|pm)?$/;

// Node.js lists these zones by their former names.
const PRESENT_NAMES: Record<string, string> = {
	'Africa/Asmera': 'Africa/Asmara',
	'America/Buenos_Aires': 'America/Argentina/Buenos_Aires',
	'America/Catamarca': 'America/Argentina/Catamarca',
	'America/Coral_Harbour': 'America/Atikokan',
	'America/Cordoba': 'America/Argentina/Cordoba',
	'America/Godthab': 'America/Nuuk',
	'America/Indianapolis': 'America/Indiana/Indianapolis',
	'America/Jujuy': 'America/Argentina/Jujuy',
	'America/Louisville': 'America/Kentucky/Louisville',
	'America/Mendoza': 'America/Argentina/Mendoza',
	'Asia/Calcutta': 'Asia/Kolkata',
	'Asia/Katmandu': 'Asia/Kathmandu',
	'Asia/Rangoon': 'Asia/Yangon',
	'Asia/Saigon': 'Asia/Ho_Chi_Minh',
	'Atlantic/Faeroe': 'Atlantic/Faroe',
	'Europe/Kiev': 'Europe/Kyiv',
	'Pacific/Enderbury': 'Pacific/Kanton',
	'Pacific/Ponape': 'Pacific/Pohnpei',
	'Pacific/Truk': 'Pacific/Chuuk',
};

export const timeZones = lazily(() => [
	...new Set([
		...Intl.supportedValuesOf('timeZone').map((zone) => PRESENT_NAMES[zone] ?? zone),
		'UTC',
	]),
]);

export function cityOf(zone: string): string {
	return zone.slice(zone.lastIndexOf('/') + 1).replaceAll('_', ' ');
}

/** A zone's name, or its city. A name that is not on the list, such as a former one, is kept. */
export function parseTimeZone(value: unknown, field: string): string {
	const text = parseName(value, field);
	const name = text.replaceAll(' ', '_');
	const listed = timeZones().filter(
		(zone) => fold(zone) === fold(name) || fold(cityOf(zone)) === fold(text),
	);
	if (listed.length === 1) return listed[0];
	try {
		const { timeZone } = new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions();
		if (name.includes('/')) return fold(timeZone) === fold(name) ? timeZone : name;
	} catch {
		// Refused below.
	}
	throw new Problem(
		`'${field}' is not a time zone`,
		`It is ${show(value)}. Give one such as Europe/Warsaw.`,
	);
}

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
