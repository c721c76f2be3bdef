import type { IExecuteFunctions, INodeParameters } from 'n8n-workflow';

import { isRecord } from '../input/text';

export type Parser<Value> = (value: unknown, field: string) => Value;

function holdsExpression(value: unknown): boolean {
	if (typeof value === 'string') return value.startsWith('=');
	return typeof value === 'object' && value !== null && Object.values(value).some(holdsExpression);
}

/** The values of a collection such as 'Options'. */
export class Collection {
	private readonly values: Record<string, unknown>;

	constructor(values: unknown) {
		this.values = isRecord(values) ? values : {};
	}

	/**
	 * Undefined when the user has not added the field. One that was added but whose expression gave
	 * nothing goes to the parser, so that a misspelt 'Dry Run' cannot turn into a real run.
	 */
	optional<Value>(name: string, field: string, parse: Parser<Value>): Value | undefined {
		return name in this.values ? parse(this.values[name], field) : undefined;
	}
}

/** The node's parameters for one input item. Expressions are costly, so read each only once. */
export class Parameters {
	constructor(
		private readonly context: IExecuteFunctions,
		/** As the workflow stores them, with expressions unevaluated. */
		readonly stored: INodeParameters,
		readonly item: number,
	) {}

	get(name: string): unknown {
		const stored = this.stored[name];
		return holdsExpression(stored)
			? this.context.getNodeParameter(name, this.item, undefined, { skipValidation: true })
			: stored;
	}

	collection(name: string): Collection {
		return new Collection(this.get(name));
	}

	evaluate(placeholder: string): unknown {
		return this.context.evaluateExpression(placeholder, this.item);
	}
}
