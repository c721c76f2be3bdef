import { isUndefined, omitBy } from 'lodash';
import type { IDataObject } from 'n8n-workflow';

import { shorten, trim } from './text';

/** Airtable and Notion give a looked-up cell as a list, with one element or none. */
export function unwrap(value: unknown): unknown {
	return Array.isArray(value) && value.length <= 1 ? (value[0] as unknown) : value;
}

export function isBlank(value: unknown): boolean {
	const cell = unwrap(value);
	return cell === undefined || cell === null || (typeof cell === 'string' && !trim(cell));
}

export function isEmptyList(value: unknown): boolean {
	return Array.isArray(value) && !value.length;
}

/** Not `instanceof`, because an expression's Date comes from another realm. */
export function isDate(value: unknown): value is Date {
	const isOfType = Object.prototype.toString.call(value) === '[object Date]';
	return isOfType && !Number.isNaN(Number(value));
}

export function isRecord(value: unknown): value is Record<string, unknown> {
	return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function fieldOf(value: unknown, key: string): unknown {
	return isRecord(value) ? value[key] : undefined;
}

export function textOf(value: unknown): string {
	return typeof value === 'string' ? value : '';
}

export function objectOf(value: unknown): IDataObject {
	return isRecord(value) ? (value as IDataObject) : {};
}

/** The objects of a list in an answer, and none if it is no list. */
export function objectsIn(list: unknown): IDataObject[] {
	return Array.isArray(list) ? (list.filter(isRecord) as IDataObject[]) : [];
}

/** Without the keys whose value is undefined. */
export function defined(object: IDataObject): IDataObject {
	return omitBy(object, isUndefined);
}

const LONGEST_SHOWN = 100;

/** A user's value as an error quotes it. */
export function show(value: unknown): string {
	if (typeof value === 'string') return `"${shorten(value, LONGEST_SHOWN)}"`;
	if (isDate(value)) return value.toISOString();
	if (Array.isArray(value))
		return value.length === 1 && !Array.isArray(value[0]) ? show(value[0]) : 'a list';
	return isRecord(value) ? 'an object' : String(value);
}
