// n8n drops an expression that stands for a whole collection before the node sees it, and with it
// a Dry Run or a filter. Hidden fields of the same name keep it, so that it can be refused.
import { get } from 'lodash';
import type { INodeParameters, INodeProperties } from 'n8n-workflow';
import { Problem } from '../base/problem';
import { textOf } from '../base/values';

type Place = { path: string; displayName: string };

const AN_EXPRESSION = ['='];

function isCollection({ type }: INodeProperties): boolean {
	return type === 'collection' || type === 'fixedCollection';
}

/** Where an expression can stand: on the collection, on a group of its rows, or so on one inside it. */
function placesOf({ name, displayName, type, options = [] }: INodeProperties): Place[] {
	const inner =
		type === 'fixedCollection'
			? options.map((group) => ({ path: group.name, displayName }))
			: (options as INodeProperties[]).filter(isCollection).flatMap(placesOf);
	return [
		{ path: name, displayName },
		...inner.map((one) => ({ ...one, path: `${name}.${one.path}` })),
	];
}

export function keepingExpression(field: INodeProperties): INodeProperties[] {
	// 'Guests' refuses to be empty, with advice of its own.
	if (!isCollection(field) || field.name === 'guests') return [field];
	const { displayName, name, displayOptions } = field;
	const twin: INodeProperties = { displayName, name, type: 'hidden', default: '' };
	return [
		// Conditions see only simple fields. This one shows them the stored value, and then hides.
		{
			...twin,
			displayOptions: { ...displayOptions, hide: { [`/${name}`]: [{ _cnd: { exists: true } }] } },
		},
		field,
		// n8n takes a condition on an expression as met.
		...placesOf(field).map(({ path }) => ({
			...twin,
			displayOptions: { show: { [`/${path}`]: AN_EXPRESSION } },
		})),
	];
}

export function refuseWholeExpressions(fields: INodeProperties[], stored: INodeParameters): void {
	for (const { path, displayName } of fields.filter(isCollection).flatMap(placesOf)) {
		if (!textOf(get(stored, path)).startsWith('=')) continue;
		throw new Problem(
			`'${displayName}' cannot be filled by one expression`,
			`Add the entries of '${displayName}' one by one, which replaces that expression, and give each its own.`,
		);
	}
}
