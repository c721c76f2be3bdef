import type { IDataObject } from 'n8n-workflow';

import type { Parameters } from '../values/parameters';
import { parseFlag } from '../values/scalars';
import { switchField } from './fields';

export const simplifyField = switchField(
	'simplify',
	'Simplify',
	'Whether to return a simplified version of the response instead of the raw data',
);

export type Shape = (row: IDataObject) => IDataObject;

/** Cuts rows down to `keys` when 'Simplify' is on. */
export function readShape(
	parameters: Parameters,
	keys: string[],
	flatten: Shape = (row) => row,
): Shape {
	if (!parseFlag(parameters.get('simplify'), 'Simplify')) return (row) => row;
	return (row) => {
		const flat = flatten(row);
		return Object.fromEntries(keys.map((key) => [key, flat[key] ?? null]));
	};
}

/** n8n, and users' If nodes, take an `error` field to mean that the row failed. */
export function withErrorRenamed({ error, ...row }: IDataObject): IDataObject {
	return { ...row, error_message: error || null };
}

/** A row of unknown shape, as it came, but never looking like a failed one. */
export function passedOn(row: IDataObject): IDataObject {
	return 'error' in row ? withErrorRenamed(row) : row;
}
