// Where one node cuts a list short, or may.
import { sum } from 'lodash';
import type { IDataObject } from 'n8n-workflow';

import { plural } from '../base/text';
import { show, textOf } from '../base/values';
import { looksUp, PASSING, TRIGGERS, usesItem, valueAt, type EarlierNode } from './earlierNode';
import type { Effect } from './knownNodes';
import { beginsList, limitReached, narrowingOf, takesFirstMatch } from './readers';
import { deliveringInputsOf, nodesBackTo, runsInto, type Upstream } from './upstream';

// Under Continue, a node that fails gives an error in place of a row, or passes its input on.

const ERROR_KEYS = ['error', 'message', 'details'];
const MOST_OUTPUTS = 5;

function isErrorItem(item: IDataObject): boolean {
	return !!item.error && Object.keys(item).every((key) => ERROR_KEYS.includes(key));
}

function gaveErrors(upstream: Upstream, { name, effect }: EarlierNode): boolean {
	const [first, ...others] = Array.from({ length: MOST_OUTPUTS }, (_, index) =>
		upstream.runsOf({ node: name, index }).flat(),
	);
	const inputs = runsInto(upstream, name).flat();
	// A sheet may have a column of that name.
	const cameWithError = inputs.some((row) => row.error);
	const isPassedOn = PASSING.includes(effect) && inputs.some(isErrorItem);
	return (
		(first.some(isErrorItem) && !isPassedOn) ||
		others.flat().some((item) => effect === 'reads' || (item.error && !cameWithError))
	);
}

function isSame(rows: IDataObject[], others: IDataObject[]): boolean {
	return rows.length === others.length && JSON.stringify(rows) === JSON.stringify(others);
}

function readerGaveNoRows(upstream: Upstream, node: EarlierNode): boolean {
	if (node.effect !== 'reads') return false;
	const outputs = upstream.runsOf({ node: node.name, index: 0 }).filter(({ length }) => length);
	// With Execute Once, the first item is all of a node's input.
	const inputs = runsInto(upstream, node.name).flatMap((rows) => [rows, rows.slice(0, 1)]);
	const passedInputOn = outputs.some((rows) => inputs.some((input) => isSame(rows, input)));
	const gaveEmptyItem = outputs.flat().some((row) => !Object.keys(row).length);
	return gaveEmptyItem || (passedInputOn && !looksUp(node));
}

/**
 * The form in which the list leaves a node. A file holds its own list, and `packed` is a list inside
 * one item, of which the number of items says nothing. A single `row` may be a mere submission.
 */
export type ListShape = 'file' | 'packed' | 'row' | 'rows';

/** Why a list is not whole, or may not be. Only one that is certainly cut has a cure. */
export interface Gap {
	cause: string;
	cure?: string;
}

/** A node that has run, with the number of rows that it got, and of those that it gave toward Sync. */
export interface CountedNode extends EarlierNode {
	got: number;
	gave: number;
	shape: ListShape;
	/** Whether a later reader gave more rows than it got, so that these rows may only have set it off. */
	onlySetsOffReader: boolean;
}

const KEEPING_START_ITEM: Effect[] = ['starts', ...PASSING];

function cut(cause: string, cure: string): Gap {
	return { cause, cure };
}

function unknown(cause: string): Gap {
	return { cause };
}

function lengthOf(value: unknown): number {
	return Array.isArray(value) ? value.length : 0;
}

/** The one item of a schedule is no row. */
function getsOnlyStartItem(upstream: Upstream, { name, got }: CountedNode): boolean {
	const [, ...earlier] = nodesBackTo(upstream, [name]).map(upstream.nodeOf);
	return got === 1 && earlier.every(({ effect }) => KEEPING_START_ITEM.includes(effect));
}

/** With Execute Once, a node that packs, unpacks or filters looks at its first item alone. */
export function passesAllOn(upstream: Upstream, node: CountedNode): boolean {
	const { name, effect, settings, got, gave } = node;
	const rowsAt = (index: number): IDataObject[] => upstream.runsOf({ node: name, index }).flat();
	if (effect === 'packs')
		return sum(rowsAt(0).map((row) => Math.max(0, ...Object.values(row).map(lengthOf)))) >= got;
	if (effect === 'unpacks') {
		const rows = runsInto(upstream, name).flat();
		return gave >= sum(rows.map((row) => lengthOf(valueAt(row, textOf(settings.listField)))));
	}
	if (effect === 'readsFile' || effect === 'writesFile' || effect === 'loops') return true;
	if (effect === 'filters') return gave + rowsAt(1).length >= got;
	if (effect === 'dropsDuplicates' && settings.compare === 'allFields') return true;
	if (PASSING.includes(effect)) return gave === got;
	return gave === got && node.shape !== 'packed' && !getsOnlyStartItem(upstream, node);
}

function failureOf(upstream: Upstream, node: EarlierNode): Gap | undefined {
	if (gaveErrors(upstream, node))
		return cut(
			`${show(node.name)} failed for some or all of the rows.`,
			"Mend what made it fail, and set 'On Error' in its settings to 'Stop Workflow'.",
		);
	if (readerGaveNoRows(upstream, node))
		return cut(
			`${show(node.name)} gave no rows of its own, so it may have failed.`,
			"In its settings, set 'On Error' to 'Stop Workflow' and turn off 'Always Output Data'.",
		);
	return undefined;
}

/** A deactivated node passes its first input on, so a reader gives a Merge no rows of its own. */
function deactivatedAt(upstream: Upstream, { name, disabled }: EarlierNode): Gap | undefined {
	const inputs = deliveringInputsOf(upstream, name);
	const cure = 'Activate that node, or disconnect what is no longer needed.';
	if (disabled && inputs.slice(1).flat().length)
		return cut(`${show(name)} is deactivated, so it passes on only its first input.`, cure);
	for (const link of inputs.length > 1 ? inputs.flat() : []) {
		const others = inputs.flat().flatMap(({ node }) => (node === link.node ? [] : node));
		const shared = nodesBackTo(upstream, others);
		const sources = nodesBackTo(upstream, [link.node])
			.filter((one) => !shared.includes(one))
			.map(upstream.nodeOf)
			.filter(({ effect }) => !PASSING.includes(effect) && !TRIGGERS.includes(effect));
		const source = sources.filter((one) => !looksUp(one)).at(-1);
		if (!source?.disabled) continue;
		const active = sources.filter((one) => !one.disabled);
		const cause = `${show(source.name)} is deactivated, so ${show(name)} gets no rows from it.`;
		if (!active.length) return source.effect === 'reads' ? cut(cause, cure) : unknown(cause);
		// A node after it, such as Code, may only map its rows or be a source itself.
		if (source.effect === 'reads' && active.every(({ effect }) => effect !== 'reads'))
			return unknown(cause);
	}
	return undefined;
}

function lossAt(upstream: Upstream, node: CountedNode): Gap | undefined {
	const { effect, settings, got, gave } = node;
	const name = show(node.name);
	if (node.shape === 'row' && (effect === 'givesSubmission' || effect === 'showsForm'))
		return cut(
			`${name} gave a single row.`,
			"To change one guest, use 'Update Guest Permissions'.",
		);
	// One match is all that a look-up for each row needs.
	if (takesFirstMatch(node) && (!usesItem(settings.filters) || getsOnlyStartItem(upstream, node)))
		return cut(`${name} gives only the first row that matches.`, 'Have it return all matches.');
	if (gave >= got) return undefined;

	const dropped = `${name} dropped some of the rows.`;
	if (effect === 'limits') return cut(dropped, 'Remove that node.');
	if (effect === 'dropsSeen')
		return cut(`${name} drops the rows that it has seen before.`, 'Remove that node.');
	if (effect === 'editsRows') return cut(dropped, "Turn off 'Execute Once' in its settings.");
	return undefined;
}

function unknownAt(upstream: Upstream, node: CountedNode): Gap | undefined {
	const { effect, got, gave } = node;
	const name = show(node.name);
	if (effect === 'reads' || effect === 'readsFile') {
		const narrowing = narrowingOf(upstream, node);
		if (narrowing) return unknown(`${name} may leave rows out, because of ${narrowing}.`);
		// A look-up for each row drops those that it does not find.
		if (gave >= got || beginsList(upstream, node)) return undefined;
	}
	if (effect === 'starts' || (got && passesAllOn(upstream, node))) return undefined;
	return unknown(
		got > gave
			? `${name} got ${plural(got, 'row')} and passed on ${gave.toLocaleString('en-US')}.`
			: `The rows come from ${name}, which is not known to give a whole list.`,
	);
}

export function gapAt(upstream: Upstream, node: CountedNode): Gap | undefined {
	const deactivated = deactivatedAt(upstream, node);
	if (node.disabled) return deactivated;
	// A file is whole however it was found.
	if (node.shape === 'file') return failureOf(upstream, node) ?? deactivated;

	const name = show(node.name);
	if (node.effect === 'givesChanges' && !node.onlySetsOffReader)
		return cut(
			`${name} gives only the rows that are new or changed.`,
			'Put a node that reads all rows between it and Sync.',
		);
	const limit = limitReached(upstream, node);
	if (typeof limit === 'object')
		return cut(`${name} stopped at its limit of ${plural(limit.rows, 'row')}.`, limit.cure);
	return (
		failureOf(upstream, node) ??
		lossAt(upstream, node) ??
		deactivated ??
		(limit && unknown(`The limit of ${name} is an expression whose value Sync cannot see.`)) ??
		unknownAt(upstream, node)
	);
}
