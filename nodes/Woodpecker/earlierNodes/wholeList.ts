// Sync takes whoever is absent to have left, so it follows its rows back to where they were read.

import { sumBy } from 'lodash';

import { getOrCreate } from '../base/collections';
import { show } from '../base/values';
import { usesItem, warningsOfNewerNodes, worksOnItsInput } from './earlierNode';
import { gapAt, passesAllOn, type CountedNode, type Gap, type ListShape } from './gaps';
import type { Effect } from './knownNodes';
import { beginsList } from './readers';
import { branchesInto, linksBefore, nodesBackTo, type Link, type Upstream } from './upstream';

export interface ListCheck {
	gaps: Gap[];
	warnings: string[];
}

const SHAPE_OF_INPUT: Partial<Record<Effect, ListShape>> = {
	packs: 'rows',
	unpacks: 'packed',
	readsFile: 'file',
};

function countsOf(upstream: Upstream, name: string): Pick<CountedNode, 'got' | 'gave'> {
	const rowsThrough = (links: Link[]): number => sumBy(links.flatMap(upstream.itemsOf), 'length');
	const used = linksBefore(upstream).filter(({ node }) => node === name);
	const outputs = new Map(used.map((link) => [link.index, link]));
	return {
		got: rowsThrough(upstream.inputsOf(name).flat()),
		gave: rowsThrough([...outputs.values()]),
	};
}

function readsMoreThanItGets(upstream: Upstream, name: string): boolean {
	if (upstream.nodeOf(name).effect !== 'reads') return false;
	const { got, gave } = countsOf(upstream, name);
	return gave > got;
}

/** The form in which the list enters a node, or undefined if it begins there. */
function shapeBefore(upstream: Upstream, node: CountedNode): ListShape | undefined {
	const { effect, shape } = node;
	if (node.disabled) return shape;
	if (effect === 'writesFile') return 'rows';
	if (shape === 'file') return worksOnItsInput(node) ? shape : undefined;
	// One row that is packed is still one row.
	if (effect === 'packs' && shape === 'row') return shape;
	if (worksOnItsInput(node)) return SHAPE_OF_INPUT[effect] ?? shape;
	if (effect !== 'reads' && passesAllOn(upstream, node)) return shape;
	if (!usesItem(node.parameters) || beginsList(upstream, node)) return undefined;
	return node.gave > 1 ? 'rows' : shape;
}

function gapOf(branches: Link[]): Gap {
	const names = branches.map(({ node }) => show(node)).join(' and ');
	return {
		cause: `The rows of ${names} arrive one branch at a time.`,
		cure: 'Join the branches with a Merge node.',
	};
}

export function checkList(upstream: Upstream, shapeAtStart: ListShape): ListCheck {
	const { start, nodeOf, inputsOf, countOf } = upstream;
	if (!upstream.showsConnections) {
		const cause = 'This version of n8n does not show Sync which nodes come before it.';
		return { gaps: [{ cause }], warnings: [] };
	}
	const givingRows = nodesBackTo(upstream, [start], (name) => readsMoreThanItGets(upstream, name));
	const gaps: Gap[] = [];
	const judged = new Set<string>();

	function judge(link: Link, shape: ListShape): ListShape | undefined {
		const { node: name } = link;
		const onlySetsOffReader = !givingRows.includes(name);
		const node = { ...nodeOf(name), ...countsOf(upstream, name), shape, onlySetsOffReader };
		const hasRun = countOf(link) !== undefined;
		if (!hasRun && !node.disabled) return node.effect === 'reads' ? undefined : shape;
		const gap = gapAt(upstream, node);
		if (gap) gaps.push(gap);
		judged.add(name);
		return shapeBefore(upstream, node);
	}

	const shapesInto = new Map([[start, shapeAtStart]]);
	for (const [name, shape] of shapesInto) {
		const branches = branchesInto(upstream, name);
		// First, because a node that has run for only one of them seems to have dropped rows.
		if (branches) gaps.unshift(gapOf(branches));
		// Also a branch that gave nothing, because it may have lost all of its rows.
		for (const link of inputsOf(name).flat()) {
			const before = judge(link, shape);
			if (before) getOrCreate(shapesInto, link.node, () => before);
		}
	}
	return { gaps, warnings: warningsOfNewerNodes([...judged].map(nodeOf)) };
}
