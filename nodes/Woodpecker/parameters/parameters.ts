import type { IDataObject, IExecuteFunctions, INode, INodeParameters } from 'n8n-workflow';

import { toProblem } from '../base/problem';
import { isRecord } from '../base/values';
import type { Parser } from '../input/cell';
import type { Cells } from '../input/columns';
import { nestedTooDeeply } from '../input/json';
import { literalText } from '../input/mailText';
import { NEEDS_ENGINE, resolveMappedFields } from './mappedFields';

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
		private readonly node: INode,
		readonly item: number,
	) {}

	/** As the workflow stores them, with expressions unevaluated. */
	get stored(): INodeParameters {
		return this.node.parameters;
	}

	get timeZone(): string {
		return this.context.getTimezone();
	}

	private get json(): IDataObject {
		return this.context.getInputData()[this.item].json;
	}

	/** `path` is a parameter's name, or leads into one, as "steps.step.0.subject" does. */
	get(path: string): unknown {
		return this.resolve(this.storedAt(path), () =>
			this.context.getNodeParameter(path, this.item, undefined, { skipValidation: true }),
		);
	}

	/** As `get`, for text that may hold Woodpecker's own {{ }}. */
	mailText(path: string, field: string): unknown {
		return literalText(this.storedAt(path), field) ?? this.get(path);
	}

	private storedAt(path: string): unknown {
		return path
			.split('.')
			.reduce<unknown>((value, key) => (value as Cells | undefined)?.[key], this.stored);
	}

	collection(name: string): Collection {
		return new Collection(this.get(name));
	}

	evaluate(placeholder: string): unknown {
		return this.resolve(`=${placeholder}`, () =>
			this.context.evaluateExpression(placeholder, this.item),
		);
	}

	private resolve(stored: unknown, byEngine: () => unknown): unknown {
		// In a tool, $json need not be the node's own input.
		const value = resolveMappedFields(stored, this.node.type.endsWith('Tool') ? {} : this.json);
		if (value !== NEEDS_ENGINE) return value;
		try {
			return byEngine();
		} catch (error) {
			// The engine copies a value by recursion, and so meets deep nesting before any parser does.
			throw /call stack/.test(toProblem(error).message)
				? nestedTooDeeply("An expression's value")
				: toProblem(error);
		}
	}
}
