// Evaluating expressions is most of a large run (docs/benchmark.md). Dragging a column onto a
// parameter gives the plainest kind, {{ $json.email }}, whose value is simply in the item.
import type { IDataObject } from 'n8n-workflow';

import { isRecord } from '../base/values';

export const NEEDS_ENGINE = Symbol('needs the expression engine');

const MAPPED_FIELD = /^=\{\{ *\$json(?:\.([A-Za-z]\w*)|\['([^'\\{}\n]+)'\]) *\}\}$/;
const PLAIN_TYPES = ['string', 'number', 'boolean'];

function resolveExpression(expression: string, json: IDataObject): unknown {
	const [, dotted, quoted] = MAPPED_FIELD.exec(expression) ?? [];
	const field = dotted ?? quoted;
	const isPlain = field && Object.hasOwn(json, field) && PLAIN_TYPES.includes(typeof json[field]);
	return isPlain ? json[field] : NEEDS_ENGINE;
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
