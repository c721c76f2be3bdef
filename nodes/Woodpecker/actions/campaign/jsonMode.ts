import type { IDataObject, INodeProperties } from 'n8n-workflow';

import { Problem } from '../../base/problem';
import { isBlank, isRecord, objectOf, show, unwrap } from '../../base/values';
import { choiceField, shownWhen } from '../../form/fields';
import { missing } from '../../values/cell';
import { parseJson } from '../../values/json';
import type { Parameters } from '../../values/parameters';
import { oneOf } from '../../values/scalars';

/** The choice between `form` and one JSON field that holds Woodpecker's own body. */
export function formOrJson(
	form: INodeProperties[],
	name: string,
	label: string,
	hint: string,
): INodeProperties[] {
	return [
		choiceField('inputMode', 'Input Mode', { fields: 'Fields', json: 'JSON' }),
		...form.map((field) => shownWhen({ inputMode: ['fields'] }, field)),
		shownWhen(
			{ inputMode: ['json'] },
			{ displayName: label, name, type: 'json', default: '{}', hint },
		),
	];
}

/** Undefined when the form is used. */
export function readJsonBody(
	parameters: Parameters,
	name: string,
	field: string,
): IDataObject | undefined {
	if (oneOf(['fields', 'json'])(parameters.get('inputMode'), 'Input Mode') === 'fields')
		return undefined;
	const value = parameters.mailJson(name, field);
	if (isBlank(value)) throw missing(field);
	const body = unwrap(parseJson(value, field));
	if (isRecord(body)) return objectOf(body);
	throw new Problem(`'${field}' is not one object`, `It is ${show(body)}.`);
}
