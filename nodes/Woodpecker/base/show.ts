import { shorten } from './text';
import { isDate, isRecord } from './values';

const LONGEST_SHOWN = 100;

/** A user's value as an error quotes it. */
export function show(value: unknown): string {
	if (typeof value === 'string') return `"${shorten(value, LONGEST_SHOWN)}"`;
	if (isDate(value)) return value.toISOString();
	if (Array.isArray(value)) return value.length === 1 ? show(value[0]) : 'a list';
	return isRecord(value) ? 'an object' : String(value);
}

export function plural(count: number, one: string, many = `${one}s`): string {
	return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}
