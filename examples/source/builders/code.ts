// A Code node: a function from ../code, and where each of its arguments comes from.
import { builtIn } from './nodes';
import type { Node } from './workflow';

export const first = (node: string): string => `$('${node}').first().json`;
export const all = (node: string): string => `$('${node}').all().map((item) => item.json)`;

/** Undefined if the execution has passed that node by. */
export const ifRun = (node: string, read = first): string =>
	`$('${node}').isExecuted ? ${read(node)} : undefined`;

/** `run` gives the fields of one item, or a list of them. `reads` are JavaScript. */
export function code<Given>(
	name: string,
	run: (given: Given) => object,
	reads: NoInfer<Record<keyof Given, string>>,
): Node {
	return { ...builtIn(name, 'code', 2), call: { run, reads } };
}
