// Sync takes whoever is absent to have left, so it must never be given part of a list.
import { plural, show } from '../../../base/show';
import type { Refusal } from '../shared/refusal';
import { LOOP, type Link, type Upstream } from '../upstream/upstream';

/** A file holds its own list, and a single row that is in no list may be a mere submission. */
export type ListShape = 'file' | 'row' | 'rows';

/** Version 1.2 only warns of a gap that is not certain. */
export type Gap = Refusal & { isCertain: boolean };

const UNPACKING: Record<string, ListShape> = {
	splitOut: 'rows',
	itemLists: 'rows',
	extractFromFile: 'file',
};
const PASSING =
	`set filter if switch merge sort limit removeDuplicates renameKeys dateTime crypto noOp wait code function functionItem aiTransform aggregate executionData respondToWebhook form ${LOOP}`.split(
		' ',
	);
const CHANGES_ONLY =
	'googleSheets airtable notion seaTable postgres hubspot pipedrive salesforce woodpecker'
		.split(' ')
		.map((app) => `${app}Trigger`);
const SUBMISSIONS =
	'webhook form formTrigger executeWorkflowTrigger typeformTrigger jotFormTrigger'.split(' ');

export const DANGER = 'Everyone who is left out would lose their permissions.';
const OVERRIDE = "If the list really is whole, add the option 'List Is Whole'.";

function gap(isCertain: boolean, cause: string, cure: string): Gap {
	return {
		isCertain,
		message: 'Sync would get only a part of the list',
		cause: `${cause} ${DANGER}`,
		cure: `${cure} ${OVERRIDE}`,
	};
}

/** Whether a branch from a loop's Loop output leads to `start`. */
export function isInsideLoop({ nodeOf, inputsOf }: Upstream, start: string): boolean {
	function linksBefore(end?: string): Link[] {
		const reached = new Set([start]);
		for (const name of reached)
			for (const { node } of inputsOf(name).flat()) if (node !== end) reached.add(node);
		return [...reached].flatMap((name) => inputsOf(name).flat());
	}
	return linksBefore().some((link) => {
		const { type, typeVersion, disabled } = nodeOf(link.node);
		const isLoopOutput = type === LOOP && !disabled && link.index === (typeVersion >= 3 ? 1 : 0);
		// A way that leads through the loop itself comes from its 'done' output.
		return (
			isLoopOutput &&
			linksBefore(link.node).some(({ node, index }) => node === link.node && index === link.index)
		);
	});
}

/** Looks for the nodes that the rows come from, through those that only pass on or reshape them. */
export function gapsBefore(
	{ nodeOf, inputsOf, countOf }: Upstream,
	start: string,
	shapeAtStart: ListShape,
): Gap[] {
	/** Whether rows have come through a link, or are still to come. */
	function delivers(link: Link): boolean {
		const waiting = new Map([[link.node, link]]);
		for (const one of waiting.values()) {
			const count = countOf(one);
			if (count) return true;
			if (count === undefined)
				for (const before of inputsOf(one.node).flat())
					waiting.set(`${before.index} ${before.node}`, before);
		}
		return false;
	}

	function gapAt(link: Link, shape: ListShape): Gap | undefined {
		const { type, limit = Infinity } = nodeOf(link.node);
		const [name, count] = [show(link.node), countOf(link) ?? 0];
		if (CHANGES_ONLY.includes(type))
			return gap(
				true,
				`${name} gives only the rows that are new or changed.`,
				'Put a node that reads all rows between it and Sync.',
			);
		if (count >= limit)
			return gap(
				true,
				`${name} stopped at its limit of ${plural(limit, 'row')}.`,
				"Turn on 'Return All' in that node, or remove its limit.",
			);
		if (
			type === 'limit' &&
			inputsOf(link.node)
				.flat()
				.some((before) => (countOf(before) ?? 0) > count)
		)
			return gap(true, `${name} dropped some of the rows.`, 'Remove that node.');
		if (shape === 'row' && SUBMISSIONS.includes(type))
			return gap(
				false,
				`${name} gave a single row.`,
				"To change one guest, use 'Update Guest Permissions'.",
			);
		return undefined;
	}

	const gaps: Array<Gap | undefined> = [];
	const reached = new Map([[start, shapeAtStart]]);
	for (const [name, shape] of reached) {
		for (const links of inputsOf(name).map((input) => input.filter(delivers))) {
			if (links.length > 1 && nodeOf(name).type !== LOOP) {
				const branches = links.map(({ node }) => show(node)).join(' and ');
				gaps.push(
					gap(
						false,
						`The rows of ${branches} arrive one branch at a time.`,
						'Join the branches with a Merge node.',
					),
				);
			}
			for (const link of links) {
				const { type, disabled } = nodeOf(link.node);
				if (!disabled && shape !== 'file') gaps.push(gapAt(link, shape));
				if (reached.has(link.node)) continue;
				if (disabled || PASSING.includes(type)) reached.set(link.node, shape);
				else if (type in UNPACKING)
					reached.set(link.node, shape === 'file' ? shape : UNPACKING[type]);
			}
		}
	}
	return gaps.filter((one) => !!one);
}
