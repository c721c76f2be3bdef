// The nodes that read a list, and the settings that make them read less.
import type { IDataObject, INodeExecutionData } from 'n8n-workflow';

import { groupBy } from '../base/collections';
import { plural } from '../base/text';
import { fieldOf, objectsIn, show, textOf } from '../base/values';
import type { Run } from '../runner/run';
import { isExpression, NEEDS_ENGINE, resolveMappedFields } from '../values/expressions';
import { asPositiveInteger } from '../values/scalars';
import { looksUp, PASSING, queryOf, TRIGGERS, usesItem, type EarlierNode } from './earlierNode';
import { ALL_MATCHES_SINCE, mayBeMaxRows, OUR_TYPE, PAIRS_BY_ROW } from './knownNodes';
import {
	arrivedBy,
	branchesInto,
	hasOneItem,
	nodesBackTo,
	runsInto,
	upstreamOf,
	type Upstream,
} from './upstream';

/** What a node gave for one of its input items. */
interface Read {
	rows: IDataObject[];
	/** Undefined if n8n does not show which item it was. */
	item?: IDataObject;
}

interface ReachedLimit {
	rows: number;
	cure: string;
}

const CANNOT_SEE = Symbol('cannot see');
const PARTIAL_QUERY = /\b(?:limit|top|offset|fetch (?:first|next)|rownum)\b/i;
const ENDS_AT_ROW = /:\$?[a-z]*\$?\d+\s*$|^=/i;
const OWN_ITEM = /\$(?:json|data|input|item|itemIndex|binary|prevNode)\b/;
const ITEM_OF_NODE = /\$\((['"])(.*?)\1\)\s*\.(?:item|pairedItem)|\$node\[(['"])(.*?)\3/g;

function inputIndexOf({ pairedItem }: INodeExecutionData): number {
	const [first] = [pairedItem].flat();
	return Number(fieldOf(first, 'item') ?? first ?? 0);
}

/** A reader runs once for each input item. */
function readsOf(upstream: Upstream, { name, type, settings }: EarlierNode): Read[] {
	const runs = upstream.itemsOf({ node: name, index: 0 });
	const senders = upstream.inputsOf(name).flat().filter(upstream.countOf);
	const inputs = runsInto(upstream, name).filter(({ length }) => length);
	const isInStep = senders.length === 1 && inputs.length === runs.length;
	const pairsByRow = type === PAIRS_BY_ROW.type && settings.operation === PAIRS_BY_ROW.operation;
	return runs.flatMap((items, run) => {
		const got = Math.max(0, ...(isInStep ? [inputs[run]] : inputs).map(({ length }) => length));
		const indexes = items.map(inputIndexOf);
		const isPaired = !pairsByRow && indexes.every((index) => index < got);
		// Rows that are paired with their own index begin a new read where that falls back.
		let restarts = 0;
		const readAt = isPaired
			? indexes
			: indexes.map((index, at) => (got > 1 && index < indexes[at - 1] ? ++restarts : restarts));
		// With All Clients, our own node reads once for each client too.
		const reads = groupBy([...items.keys()], (at) =>
			JSON.stringify([readAt[at], type === OUR_TYPE && items[at].json.client_id]),
		);
		return Array.from(reads.values(), (places) => ({
			rows: places.map((at) => items[at].json),
			item: isInStep && (isPaired || got === 1) ? inputs[run][readAt[places[0]]] : undefined,
		}));
	});
}

/** An expression about an item means that node's item, and n8n would evaluate it for ours. */
function valueFor(upstream: Upstream, stored: unknown, { item = {} }: Read): unknown {
	if (!isExpression(stored)) return stored;
	const column = resolveMappedFields(stored, item);
	if (column !== NEEDS_ENGINE) return column;
	const named = Array.from(stored.matchAll(ITEM_OF_NODE), (match) => match[2] ?? match[4]);
	if (OWN_ITEM.test(stored) || !named.every((name) => hasOneItem(upstream, name)))
		return CANNOT_SEE;
	return upstream.evaluate(stored) ?? CANNOT_SEE;
}

function limitReachedIn(
	upstream: Upstream,
	{ settings, pageSize }: EarlierNode,
	read: Read,
): ReachedLimit | 'unknown' | undefined {
	const valueOf = (stored: unknown): unknown => valueFor(upstream, stored, read);
	const returnsAll = valueOf(settings.returnAll ?? true);
	const limit = returnsAll && returnsAll !== CANNOT_SEE ? undefined : valueOf(settings.limit);
	for (const value of [limit, valueOf(settings.maxRows), valueOf(settings.queryLimit), pageSize]) {
		if (value === CANNOT_SEE) return 'unknown';
		const rows = asPositiveInteger(value);
		if (!rows || read.rows.length < rows) continue;
		if (returnsAll === CANNOT_SEE) return 'unknown';
		const cure = pageSize
			? 'That node cannot read more. Read views with fewer rows, and join them with a Merge node.'
			: "Turn on 'Return All' in that node, or remove its limit.";
		return { rows, cure };
	}
	return undefined;
}

export function limitReached(
	upstream: Upstream,
	node: EarlierNode,
): ReachedLimit | 'unknown' | undefined {
	const { returnAll, maxRows, queryLimit } = node.settings;
	// Most nodes have no limit, and may have very many rows.
	if ((returnAll ?? true) === true && !(maxRows || queryLimit || node.pageSize)) return undefined;
	const limits = readsOf(upstream, node).map((read) => limitReachedIn(upstream, node, read));
	return limits.find((limit) => typeof limit === 'object') ?? limits.find(Boolean);
}

/** Whether the node reads one list, whichever items it gets. */
export function beginsList(upstream: Upstream, node: EarlierNode): boolean {
	if (node.effect !== 'reads' || node.disabled || looksUp(node)) return false;
	if (!usesItem(node.parameters)) return true;
	// Only a trigger's items cannot be a list of documents, of which some may be missing.
	const [, ...earlier] = nodesBackTo(upstream, [node.name]).map(upstream.nodeOf);
	const followsTrigger = earlier.every(({ effect }) => [...TRIGGERS, ...PASSING].includes(effect));
	const hasBranches = [node, ...earlier].some(({ name }) => branchesInto(upstream, name));
	const lists = new Set(readsOf(upstream, node).map(({ rows }) => JSON.stringify(rows)));
	return followsTrigger && !hasBranches && lists.size <= 1;
}

/** The limits at which nodes have stopped since the list began. */
export function limitsReachedBefore(upstream: Upstream): Array<ReachedLimit & { name: string }> {
	const { start, nodeOf } = upstream;
	const [, ...earlier] = nodesBackTo(upstream, [start], (name) =>
		beginsList(upstream, nodeOf(name)),
	).map(nodeOf);
	return earlier.flatMap((node) => {
		const limit = !node.disabled && limitReached(upstream, node);
		return typeof limit === 'object' ? { ...limit, name: node.name } : [];
	});
}

/** A setting that may leave rows out, although the count cannot show it. */
export function narrowingOf(upstream: Upstream, node: EarlierNode): string | undefined {
	const { type, settings } = node;
	if (type === 'supabase' && readsOf(upstream, node).some(({ rows }) => mayBeMaxRows(rows.length)))
		return "its project's setting 'Max Rows', as it gave a round number of them";
	if (settings.useRange !== false && ENDS_AT_ROW.test(textOf(settings.range)))
		return 'a range that ends at a fixed row';
	if (settings.readsUntil === 'firstEmptyRow') return 'stopping at the first empty row';
	if (settings.skipsRows) return 'skipping rows';
	return PARTIAL_QUERY.test(queryOf(settings)) ? 'a query with a limit' : undefined;
}

export function takesFirstMatch({ version, settings }: EarlierNode): boolean {
	if (!objectsIn(settings.filters).length) return false;
	if (version >= ALL_MATCHES_SINCE) return !!settings.returnFirstMatch;
	return settings.returnAllMatches !== 'returnAllMatches';
}

/** Warns if a reader before this node has stopped at its limit. */
export function warnOfCutList(run: Run): void {
	if (!arrivedBy(run)) return;
	for (const { name, rows, cure } of limitsReachedBefore(upstreamOf(run))) {
		// A limit of one row is a look-up, and no list.
		if (rows === 1) continue;
		run.hint(
			`${show(name)} stopped at its limit of ${plural(rows, 'row')}, so some of the list may be missing.`,
			'warning',
			cure,
		);
	}
}
