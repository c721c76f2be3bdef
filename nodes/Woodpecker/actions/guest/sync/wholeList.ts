// Sync takes whoever is absent to have left, so it trusts only a list that it knows to be whole.

import { getOrCreate } from '../../../base/maps';
import { plural, show } from '../../../base/show';
import { isReader, narrowingOf, usesItem } from '../../readers';
import { LOOP, nodesBackTo, type Link, type Upstream } from '../../upstream';
import { failureAt, gap, lossAt, ONE_FOR_ONE, question, type Gap, type Passage } from './gaps';

/**
 * A file holds its own list, and `packed` is a list inside one item, of which the number of items
 * says nothing. A single row that is in no list may be a mere submission.
 */
export type ListShape = 'file' | 'packed' | 'row' | 'rows';

/** How the rows travel on from a node to Sync. */
interface Way {
	shape: ListShape;
	/** The first version that looks this far back. */
	since: number;
}

const STARTS = ['manualTrigger', 'scheduleTrigger', 'cron', 'interval'];
/** They change the number of items, and keep the list whole. Each has the shape of its input. */
const RESHAPING: Record<string, ListShape> = {
	splitOut: 'packed',
	itemLists: 'packed',
	extractFromFile: 'file',
	aggregate: 'rows',
	convertToFile: 'rows',
};
const ROUTING = ['filter', 'if', 'switch', 'merge', 'removeDuplicates', LOOP];
/** What the versions before 1.4 look through. */
const TRANSPARENT = [
	...ONE_FOR_ONE,
	...ROUTING,
	...'code function functionItem aiTransform aggregate form splitOut itemLists extractFromFile'.split(
		' ',
	),
];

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

function countThrough({ runsOf }: Upstream, links: Link[]): number {
	return links.flatMap(runsOf).reduce((sum, { length }) => sum + length, 0);
}

/** Whether the node gives the whole list if it gets the whole list. */
function passesOn(
	upstream: Upstream,
	{ link, node, got, gave }: Passage,
	shape: ListShape,
): boolean {
	const { type, parameters } = node;
	if (type in RESHAPING || type === LOOP) return true;
	// With Execute Once, a filter looks at the first row alone.
	if (type === 'filter') return gave + countThrough(upstream, [{ ...link, index: 1 }]) >= got;
	if (type === 'removeDuplicates' && parameters.compare === 'allFields') return true;
	return (
		gave === got && (shape !== 'packed' || ONE_FOR_ONE.includes(type) || ROUTING.includes(type))
	);
}

function questionAbout(upstream: Upstream, passage: Passage, shape: ListShape): Gap | undefined {
	const { link, node, got, gave } = passage;
	const name = show(link.node);
	if (isReader(node) || node.type === 'extractFromFile') {
		const narrowing = narrowingOf(node);
		return narrowing ? question(`${name} may leave rows out, because of ${narrowing}.`) : undefined;
	}
	if (STARTS.includes(node.type) || (got && passesOn(upstream, passage, shape))) return undefined;
	return question(
		got > gave
			? `${name} got ${plural(got, 'row')} and passed on ${gave.toLocaleString('en-US')}.`
			: `The rows come from ${name}, which is not known to give a whole list.`,
	);
}

/** The way from a node's input on, or undefined if the list begins at this node. */
function wayBefore(upstream: Upstream, passage: Passage, { shape, since }: Way): Way | undefined {
	const { node, gave } = passage;
	const isTransparent = TRANSPARENT.includes(node.type);
	const next = { shape, since: isTransparent ? since : 1.4 };
	if (node.type === 'convertToFile') return { ...next, shape: 'rows' };
	if (shape === 'file') return isTransparent ? next : undefined;
	// One row that is aggregated is still one row.
	if (node.type === 'aggregate' && shape === 'row') return next;
	if (node.type in RESHAPING) return { ...next, shape: RESHAPING[node.type] };
	if (isTransparent || (!isReader(node) && passesOn(upstream, passage, shape))) return next;
	return usesItem(node) ? { ...next, shape: gave > 1 ? 'rows' : shape } : undefined;
}

function branchesOf(links: Link[]): Gap {
	const branches = links.map(({ node }) => show(node)).join(' and ');
	return gap(
		1.3,
		`The rows of ${branches} arrive one branch at a time.`,
		'Join the branches with a Merge node.',
	);
}

/** Follows the rows back to where they were read. */
export function gapsBefore(upstream: Upstream, start: string, shapeAtStart: ListShape): Gap[] {
	const { nodeOf, inputsOf, countOf } = upstream;
	const everyLink = nodesBackTo(upstream, [start]).flatMap((name) => inputsOf(name).flat());
	function passageAt(link: Link): Passage {
		const outputs = new Set(
			everyLink.filter(({ node }) => node === link.node).map(({ index }) => index),
		);
		const got = countThrough(upstream, inputsOf(link.node).flat());
		const gave = countThrough(
			upstream,
			Array.from(outputs, (index) => ({ ...link, index })),
		);
		return { link, node: nodeOf(link.node), got, gave };
	}

	const gaps: Gap[] = [];
	function add(found: Gap | undefined, { since }: Way): void {
		if (found) gaps.push({ ...found, refusesFrom: Math.max(found.refusesFrom, since) });
	}

	function lookAt(link: Link, way: Way): Way | undefined {
		const passage = passageAt(link);
		const { node } = passage;
		if (node.disabled) return way;
		if (countOf(link) === undefined && isReader(node)) return undefined;
		if (countOf(link) === undefined)
			return TRANSPARENT.includes(node.type) ? way : { ...way, since: 1.4 };

		add(failureAt(upstream, passage), way);
		if (way.shape !== 'file') {
			const loss = lossAt(upstream, passage, way.shape === 'row');
			add(loss ?? questionAbout(upstream, passage, way.shape), way);
		}
		return wayBefore(upstream, passage, way);
	}

	const reached = new Map([['', { name: start, way: { shape: shapeAtStart, since: 1 } }]]);
	for (const { name, way } of reached.values()) {
		for (const input of inputsOf(name)) {
			const delivering = input.filter((link) => delivers(upstream, link));
			if (delivering.length > 1 && nodeOf(name).type !== LOOP) add(branchesOf(delivering), way);
			for (const link of input) {
				// A branch that gave nothing may have lost all of its rows.
				const next = lookAt(link, delivering.includes(link) ? way : { ...way, since: 1.4 });
				if (next)
					getOrCreate(reached, `${next.since} ${link.node}`, () => ({
						name: link.node,
						way: next,
					}));
			}
		}
	}
	return gaps;
}
