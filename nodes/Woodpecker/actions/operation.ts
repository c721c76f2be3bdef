import type { INodeProperties, INodePropertyOptions } from 'n8n-workflow';

import { keepingExpression } from '../form/wholeExpressions';
import type { Aftermath } from '../runner/output';
import type { Run } from '../runner/run';

export interface Operation extends Aftermath {
	option: INodePropertyOptions & { value: string; action: string };
	fields: INodeProperties[];
	/** Whether it refuses a list that was cut short, so that no warning is needed. */
	needsWholeList?: boolean;
	execute: (run: Run) => Promise<void>;
}

export interface Resource {
	option: INodePropertyOptions & { value: string };
	defaultOperation: Operation;
	operations: Operation[];
}

/** The resource's dropdown of operations, and each operation's fields, shown only with it. */
export function resourceProperties(resource: Resource): INodeProperties[] {
	const forResource = { resource: [resource.option.value] };
	const dropdown: INodeProperties = {
		displayName: 'Operation',
		name: 'operation',
		type: 'options',
		noDataExpression: true,
		displayOptions: { show: forResource },
		options: resource.operations.map(({ option }) => option),
		default: '',
	};
	return [
		{ ...dropdown, default: resource.defaultOperation.option.value },
		...resource.operations.flatMap(({ option, fields }) =>
			fields.flatMap(keepingExpression).map((field) => ({
				...field,
				// n8n shows a field as soon as a condition meets an expression, so these two come first.
				displayOptions: {
					...field.displayOptions,
					show: { ...forResource, operation: [option.value], ...field.displayOptions?.show },
				},
			})),
		),
	];
}
