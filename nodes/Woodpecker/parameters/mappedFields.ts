// Evaluating expressions is most of a large run (docs/maintainers/benchmark.md). Dragging a column onto a
// parameter gives the plainest kind, {{ $json.email }}, whose value is simply in the item.
import type { IDataObject } from 'n8n-workflow';

import { isRecord } from '../base/values';

export const NEEDS_ENGINE = Symbol('needs the expression engine');

const MAPPED_FIELD = /^=\{\{ *\$json([.[][^{}\n]+?) *\}\}$/;
const PATH_STEP = /\.([A-Za-z]\w*)|\['([^'\\]+)'\]|\["([^"\\]+)"\]|\[(0|[1-9]\d{0,8})\]/gy;

function isPlain(value: unknown): boolean {
	return ['string', 'number', 'boolean'].includes(typeof value);
}

function resolveExpression(expression: string, json: IDataObject): unknown {
	const path = MAPPED_FIELD.exec(expression)?.[1];
	if (!path) return NEEDS_ENGINE;
	let [value, followed]: [unknown, number] = [json, 0];
	for (const [step, dotted, single, double, index] of path.matchAll(PATH_STEP)) {
		const key = dotted ?? single ?? double ?? index;
		const canHold = index ? Array.isArray(value) : isRecord(value);
		if (!canHold || !Object.hasOwn(value as object, key)) return NEEDS_ENGINE;
		value = (value as IDataObject)[key];
		followed += step.length;
	}
	const isData = Array.isArray(value) ? value.every(isPlain) : isPlain(value);
	return followed === path.length && isData ? value : NEEDS_ENGINE;
}

/** A parameter's value, if it holds only fixed values and mapped fields that the item has. */
export function resolveMappedFields(stored: unknown, json: IDataObject): unknown {
	if (typeof stored === 'string' && stored.startsWith('=')) return resolveExpression(stored, json);
	if (!isRecord(stored) && !Array.isArray(stored)) return stored;
	const values = Object.values(stored).map((value) => resolveMappedFields(value, json));
	if (values.includes(NEEDS_ENGINE)) return NEEDS_ENGINE;
	return Array.isArray(stored)
		? values
		: Object.fromEntries(Object.keys(stored).map((key, index) => [key, values[index]]));
}
