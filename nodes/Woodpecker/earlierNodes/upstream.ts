import type { IConnection, IDataObject, INodeExecutionData } from 'n8n-workflow';

import { getOrCreate } from '../base/collections';
import type { Run } from '../runner/run';
import { describeNode, worksOnItsInput, type EarlierNode } from './earlierNode';
import { DONE_FIRST_SINCE } from './knownNodes';

// What n8n lets the node see of the workflow and the execution before it.

/** One output of a node. */
export interface Link {
	node: string;
	index: number;
}

/** The nodes before ours, as far as they have run. */
export interface Upstream {
	/** Our own node's name. */
	start: string;
	showsConnections: boolean;
	nodeOf: (name: string) => EarlierNode;
	/** The links into each of a node's inputs. */
	inputsOf: (name: string) => Link[][];
	/** Undefined if the node has not run. */
	countOf: (link: Link) => number | undefined;
	/** The items of each time that the node has run. */
	itemsOf: (link: Link) => INodeExecutionData[][];
	/** The same, as their JSON. */
	runsOf: (link: Link) => IDataObject[][];
	/** For our own first item. Undefined if the expression fails. */
	evaluate: (expression: string) => unknown;
}

/** n8n has this on every node's context, but not in its types. */
interface WithConnections {
	getConnections: (node: { name: string }, type: 'main') => Array<IConnection[] | null>;
}

type ReadItems = (name: string, output: number, runIndex?: number) => INodeExecutionData[];

function attempt<Value>(read: () => Value): Value | undefined {
	try {
		return read();
	} catch {
		return undefined;
	}
}

export function upstreamOf({ context, node }: Pick<Run, 'context' | 'node'>): Upstream {
	const parents = context.getParentNodes(node.name, { includeNodeParameters: true });
	const nodes = new Map([...parents, node].map((one) => [one.name, describeNode(one)]));
	const readItems = context.getWorkflowDataProxy(0).$items as ReadItems;
	// n8n throws for a node that has not run, and for an output that got nothing.
	const outputOf = (link: Link, runIndex?: number): INodeExecutionData[] | undefined =>
		attempt(() => readItems(link.node, link.index, runIndex));

	function readAllRuns(link: Link): INodeExecutionData[][] {
		const runs: INodeExecutionData[][] = [];
		while (outputOf({ ...link, index: 0 }, runs.length))
			runs.push(outputOf(link, runs.length) ?? []);
		return runs;
	}

	function inputsOf(name: string): Link[][] {
		const inputs = attempt(() =>
			(context as unknown as WithConnections).getConnections({ name }, 'main'),
		);
		return Array.from(inputs ?? [], (links) => links ?? []);
	}

	const outputs = new Map<string, INodeExecutionData[][]>();
	const itemsOf = (link: Link): INodeExecutionData[][] =>
		getOrCreate(outputs, `${link.index} ${link.node}`, () => readAllRuns(link));
	return {
		start: node.name,
		showsConnections: !parents.length || inputsOf(node.name).flat().length > 0,
		nodeOf: (name) => nodes.get(name) ?? describeNode({ name }),
		inputsOf,
		countOf: (link) => outputOf(link)?.length ?? (outputOf({ ...link, index: 0 }) && 0),
		itemsOf,
		runsOf: (link) => itemsOf(link).map((items) => items.map(({ json }) => json)),
		evaluate: (expression) => attempt(() => context.evaluateExpression(expression.slice(1), 0)),
	};
}

/** The link that this run's input came through. An AI agent's tool has none. */
export function arrivedBy({ context, isTool }: Run): Link | undefined {
	const source = isTool ? undefined : attempt(() => context.getInputSourceData());
	return source && { node: source.previousNode, index: source.previousNodeOutput ?? 0 };
}

/** The rows of each time that a node before this one has run. */
export function runsInto({ inputsOf, runsOf }: Upstream, name: string): IDataObject[][] {
	return inputsOf(name).flat().flatMap(runsOf);
}

export function hasOneItem({ itemsOf }: Upstream, node: string): boolean {
	return [0, 1].flatMap((index) => itemsOf({ node, index }).flat()).length === 1;
}

/** These nodes and all before them, but none behind an end. */
export function nodesBackTo(
	{ inputsOf }: Pick<Upstream, 'inputsOf'>,
	starts: string[],
	isEnd: (name: string) => boolean = () => false,
): string[] {
	const reached = new Set(starts);
	for (const name of reached) {
		if (isEnd(name)) continue;
		for (const { node } of inputsOf(name).flat()) reached.add(node);
	}
	return [...reached];
}

/** The links that lead to our node, but none that lead into `end`. */
export function linksBefore(upstream: Upstream, end?: string): Link[] {
	return nodesBackTo(upstream, [upstream.start], (name) => name === end)
		.filter((name) => name !== end)
		.flatMap((name) => upstream.inputsOf(name).flat());
}

/** Whether rows have come through a link, or are still to come. */
function delivers({ countOf, inputsOf }: Upstream, link: Link): boolean {
	const waiting = new Map([[link.node, link]]);
	for (const one of waiting.values()) {
		const count = countOf(one);
		if (count) return true;
		if (count !== undefined) continue;
		for (const before of inputsOf(one.node).flat())
			waiting.set(`${before.index} ${before.node}`, before);
	}
	return false;
}

/** For each of a node's inputs, the links that bring rows. */
export function deliveringInputsOf(upstream: Upstream, name: string): Link[][] {
	return upstream.inputsOf(name).map((links) => links.filter((link) => delivers(upstream, link)));
}

/** Branches that meet in one input of a node, which makes it run once for each. */
export function branchesInto(upstream: Upstream, name: string): Link[] | undefined {
	if (upstream.nodeOf(name).effect === 'loops') return undefined;
	return deliveringInputsOf(upstream, name).find(({ length }) => length > 1);
}

function isSource({ start, nodeOf }: Upstream, name: string): boolean {
	return name !== start && !worksOnItsInput(nodeOf(name));
}

/** How often each node has run that gives us rows, and that our own output leads back to. */
export function runsOfSourcesInCycle(upstream: Upstream): Record<string, number> {
	const { start, itemsOf } = upstream;
	const counts = nodesBackTo(upstream, [start], (name) => isSource(upstream, name))
		.filter((name) => isSource(upstream, name) && nodesBackTo(upstream, [name]).includes(start))
		.map((node) => [node, itemsOf({ node, index: 0 }).length] as const);
	return Object.fromEntries(counts.filter(([, runs]) => runs));
}

/** Whether a branch from a loop's Loop output leads to our node. */
export function isInsideLoop(upstream: Upstream): boolean {
	return linksBefore(upstream).some((link) => {
		const { effect, version, disabled } = upstream.nodeOf(link.node);
		const loopOutput = version >= DONE_FIRST_SINCE ? 1 : 0;
		if (effect !== 'loops' || disabled || link.index !== loopOutput) return false;
		// A route that leads through the loop itself comes from its 'done' output.
		return linksBefore(upstream, link.node).some(
			({ node, index }) => node === link.node && index === link.index,
		);
	});
}

/** Only a loop, or branches that meet, make a node run more than once. */
export function mayRunAgain(upstream: Upstream): boolean {
	const { start, showsConnections, inputsOf } = upstream;
	const hasJunction = (name: string): boolean => inputsOf(name).some(({ length }) => length > 1);
	return !showsConnections || nodesBackTo(upstream, [start]).some(hasJunction);
}
