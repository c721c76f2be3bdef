// Walks back over the workflow's connections.

import { worksOnItsInput } from './earlierNode';
import { DONE_FIRST_SINCE } from './knownNodes';
import type { Link, Upstream } from './upstream';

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
