// n8n drops an expression that stands for a whole collection before the node sees it, and with it
// a Dry Run or a filter. Hidden fields of the same name keep it, so that it can be refused.
import type { INodeParameters, INodeProperties } from 'n8n-workflow';
import { Problem } from '../base/problem';
import { objectOf, textOf } from '../base/values';

const AN_EXPRESSION = ['='];

function isCollection({ type }: INodeProperties): boolean {
	return type === 'collection' || type === 'fixedCollection';
}

/** Where an expression can stand: on the collection, or on one of its groups of rows. */
function pathsOf({ name, type, options = [] }: INodeProperties): string[] {
	const groups = type === 'fixedCollection' ? options.map((group) => `/${name}.${group.name}`) : [];
	return [`/${name}`, ...groups];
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
		...pathsOf(field).map((path) => ({
			...twin,
			displayOptions: { show: { [path]: AN_EXPRESSION } },
		})),
	];
}

export function refuseWholeExpressions(fields: INodeProperties[], stored: INodeParameters): void {
	for (const { name, displayName, type } of fields.filter(isCollection)) {
		const groups = type === 'fixedCollection' ? Object.values(objectOf(stored[name])) : [];
		if (![stored[name], ...groups].some((value) => textOf(value).startsWith('='))) continue;
		throw new Problem(
			`'${displayName}' cannot be filled by one expression`,
			`Add the entries of '${displayName}' one by one, which replaces that expression, and give each its own.`,
		);
	}
}
