import { get } from 'lodash';
import type { IDataObject, IExecuteFunctions, INode, INodeParameters } from 'n8n-workflow';

import { getOrCreate } from '../base/collections';
import { toProblem } from '../base/problem';
import { fieldOf, isRecord, objectOf } from '../base/values';
import type { Parser } from './cell';
import {
	isExpression,
	isLone,
	isSameForAllItems,
	NEEDS_ENGINE,
	resolveMappedFields,
	splitTemplate,
} from './expressions';
import { nestedTooDeeply } from './json';
import { fillTemplate, holeInTemplate, type Hole } from './mailText';
import { openLocator } from './reference';

/** The values of a collection such as 'Options'. */
export class Collection {
	private readonly values = new Map<string, unknown>();

	constructor(
		private readonly added: unknown,
		private readonly evaluate = (name: string): unknown => fieldOf(added, name),
		/** Values that count as if their field had not been added. */
		private readonly isLeftOut: (value: unknown) => boolean = () => false,
	) {}

	has(name: string): boolean {
		return isRecord(this.added) && name in this.added;
	}

	/**
	 * Undefined when the user has not added the field. One that was added but whose expression gave
	 * nothing goes to the parser, so that a misspelt 'Dry Run' cannot turn into a real run.
	 */
	optional<Value>(name: string, field: string, parse: Parser<Value>): Value | undefined {
		if (!this.has(name)) return undefined;
		const value = getOrCreate(this.values, name, () => this.evaluate(name));
		return this.isLeftOut(value) ? undefined : parse(value, field);
	}
}

const NODE = String.raw`(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")`;
const EARLIER_ITEM = new RegExp(
	String.raw`(?:\$\(${NODE}\)\.(?:item|first\(\)|last\(\))|\$node\[${NODE}\])\.json`,
	'g',
);

export function isTool({ type }: INode): boolean {
	return type.endsWith('Tool');
}

/** The node's parameters for one input item. Expressions are costly, so read each only once. */
export class Parameters {
	constructor(
		private readonly context: IExecuteFunctions,
		private readonly node: INode,
		readonly item: number,
		/** By their stored text, the values that are the same for all items. */
		private readonly shared: Map<string, unknown>,
	) {}

	/** As the workflow stores them, with expressions unevaluated. */
	get stored(): INodeParameters {
		return this.node.parameters;
	}

	get timeZone(): string {
		return this.context.getTimezone();
	}

	get json(): IDataObject {
		return this.context.getInputData()[this.item].json;
	}

	/** `path` is a parameter's name, or leads into one, as "steps.step.0.subject" does. */
	get(path: string): unknown {
		return this.resolve(this.storedAt(path), () =>
			this.context.getNodeParameter(path, this.item, undefined, { skipValidation: true }),
		);
	}

	/** As `get`, for text that is mailed. */
	mailText(path: string, field: string): unknown {
		const stored = this.storedAt(path);
		if (typeof stored !== 'string') return this.get(path);
		return fillTemplate(stored, field, (placeholder) => this.evaluate(placeholder));
	}

	/** As `mailText`, for JSON, which one expression may also give as an object. */
	mailJson(path: string, field: string): unknown {
		const stored = this.storedAt(path);
		return isExpression(stored) && isLone(splitTemplate(stored))
			? this.get(path)
			: this.mailText(path, field);
	}

	holeIn(path: string): Hole | undefined {
		return holeInTemplate(this.storedAt(path), (placeholder) => this.evaluate(placeholder));
	}

	/** Whether the node has this parameter. */
	has(path: string): boolean {
		return this.storedAt(path) !== undefined;
	}

	private storedAt(path: string): unknown {
		return get(this.stored, path);
	}

	collection(name: string, isLeftOut?: (value: unknown) => boolean): Collection {
		return new Collection(this.stored[name], (key) => this.get(`${name}.${key}`), isLeftOut);
	}

	/** A model fills in "" for a filter that it does not want. */
	filters(): Collection {
		return this.collection(
			'filters',
			(value) => isTool(this.node) && openLocator(value).value === '',
		);
	}

	evaluate(placeholder: string): unknown {
		return this.resolve(`=${placeholder}`, () =>
			this.context.evaluateExpression(placeholder, this.item),
		);
	}

	/** The items of earlier nodes that an expression reads, each with the code that gives it. */
	earlierItems(expression: string): Array<{ json: IDataObject; source: string }> {
		return [...new Set(expression.match(EARLIER_ITEM))].flatMap((source) => {
			try {
				return { json: objectOf(this.evaluate(`{{ ${source} }}`)), source };
			} catch {
				// The value came from another branch of the expression.
				return [];
			}
		});
	}

	private resolve(stored: unknown, byEngine: () => unknown): unknown {
		// In a tool, $json need not be the node's own input.
		const value = resolveMappedFields(stored, isTool(this.node) ? {} : this.json);
		if (value !== NEEDS_ENGINE) return value;
		try {
			const isShared = isExpression(stored) && isSameForAllItems(stored);
			return isShared ? getOrCreate(this.shared, stored, byEngine) : byEngine();
		} catch (error) {
			// The engine copies a value by recursion, and so meets deep nesting before any parser does.
			throw /call stack/.test(toProblem(error).message)
				? nestedTooDeeply("An expression's value")
				: toProblem(error);
		}
	}
}
