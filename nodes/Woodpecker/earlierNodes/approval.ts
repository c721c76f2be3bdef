// Whether everyone who was asked between the recorded run and this node has agreed.
import type { IDataObject } from 'n8n-workflow';

import { Problem } from '../base/problem';
import { sentences } from '../base/text';
import { fieldOf, show, textOf } from '../base/values';
import { warningsOfNewerNodes, type EarlierNode } from './earlierNode';
import { ASKING, OUR_TYPE, type Effect } from './knownNodes';
import { linksBefore, nodesBackTo, runsInto, type Link, type Upstream } from './upstream';

export interface Wiring {
	/** The link that our node's input came through. */
	arrivedBy?: Link;
	/** Whether this output of a guest operation has any of the changes in question. */
	holdsChanges: (items: IDataObject[]) => boolean;
	/** How the text of any changes starts. */
	changesPrefix: string;
	mayFollowDecline: boolean;
}

interface ApprovalCheck {
	problem?: Problem;
	warnings: string[];
}

const DECIDING: Effect[] = ['branches', 'switches', 'filters'];

function waitsForPerson({ effect, settings }: EarlierNode): boolean {
	if (settings.operation === ASKING.operation || settings.waitsForReply === true) return true;
	if (effect === 'showsForm') return settings.operation !== ASKING.closingPage;
	return ASKING.resumes.includes(textOf(settings.resume));
}

function isGuestRun({ type, settings, disabled }: EarlierNode): boolean {
	const isOurs = type === OUR_TYPE && !disabled;
	return isOurs && settings.resource === 'guest' && settings.operation !== 'getAll';
}

function lastItemOf({ runsOf }: Upstream, link: Link): IDataObject | undefined {
	return runsOf(link).at(-1)?.[0];
}

/** A node that waits passes its input on when its time runs out. */
function isAnswer(upstream: Upstream, name: string, output?: IDataObject): boolean {
	if (!output || 'error' in output) return false;
	const inputs = runsInto(upstream, name);
	return !inputs.some(([first]) => JSON.stringify(first) === JSON.stringify(output));
}

/** The nodes that the changes come from: guest operations, or a page on which they were pasted. */
function sourcesAmong(
	upstream: Upstream,
	names: string[],
	{ holdsChanges, changesPrefix }: Wiring,
): string[] {
	const { nodeOf, inputsOf, runsOf } = upstream;
	const runs = names.filter(
		(node) => isGuestRun(nodeOf(node)) && runsOf({ node, index: 0 }).some(holdsChanges),
	);
	if (runs.length) return runs;

	const hasText = (link: Link): boolean =>
		JSON.stringify(lastItemOf(upstream, link) ?? '').includes(changesPrefix);
	return names.filter(
		(node) =>
			waitsForPerson(nodeOf(node)) &&
			hasText({ node, index: 0 }) &&
			!inputsOf(node).flat().some(hasText),
	);
}

/** From the first node on, because later ones may only have passed its answer on. */
function nodesSinceSource(upstream: Upstream, sender: string, wiring: Wiring): string[] {
	const isOurs = (name: string): boolean => name === upstream.start;
	const before = nodesBackTo(upstream, [sender], isOurs).reverse();
	const sources = sourcesAmong(upstream, before, wiring);
	if (!sources.length) return before;
	return before.filter((name) => {
		const [, ...earlier] = nodesBackTo(upstream, [name], isOurs);
		return earlier.some((one) => sources.includes(one));
	});
}

/** The nodes whose items have come here, and only through an If, a Switch or a Filter. */
function nodesBehindDecision(upstream: Upstream, sender: string): string[] {
	const { start, nodeOf, inputsOf, countOf } = upstream;
	const delivering: Upstream = {
		...upstream,
		inputsOf: (one) => inputsOf(one).map((links) => links.filter(countOf)),
	};
	const links = linksBefore(upstream);
	function decides(one: string): boolean {
		const { effect, disabled } = nodeOf(one);
		const own = links.filter(({ node }) => node === one);
		// With Always Output Data, a no gives an empty item.
		const givesEmptyItem = own.some((link) => JSON.stringify(lastItemOf(upstream, link)) === '{}');
		const passesAll = effect === 'branches' && new Set(own.map(({ index }) => index)).size > 1;
		return DECIDING.includes(effect) && !disabled && !givesEmptyItem && !passesAll;
	}
	const all = nodesBackTo(delivering, [sender], (one) => one === start);
	const unchecked = nodesBackTo(delivering, [sender], (one) => one === start || decides(one));
	return all.filter((one) => !unchecked.includes(one));
}

function declined(name: string): Problem {
	return new Problem(
		'The changes were declined',
		`The person who was asked in ${show(name)} did not approve them. Nothing was changed. To end the workflow without an error in that case, put an If node after that one, which tests "approved".`,
	);
}

function unanswered(name: string, hasEarlierApproval: boolean): Problem {
	return new Problem(
		'Nobody has said whether the changes were approved',
		sentences(
			`${show(name)} gave no answer of its own, as when its time runs out or it is deactivated. Nothing was changed.`,
			hasEarlierApproval &&
				'Two approvals in a row can look the same, so put an Edit Fields node between them.',
		),
	);
}

function unread(name: string): Problem {
	return new Problem(
		'Nothing checks whether the changes were approved',
		`This node cannot tell a yes from a no in the answer to ${show(name)}. Nothing was changed. Put an If node after that one, which tests the answer, and connect only its "true" output to this node. Leave its setting 'Always Output Data' off.`,
	);
}

function hidden(): Problem {
	return new Problem(
		'This node cannot see whether the changes were approved',
		'This version of n8n does not show it which nodes come before it. Nothing was changed. Update the Woodpecker node, or use the operation of the dry run with Dry Run turned off.',
	);
}

function approvalIn(item: IDataObject | undefined): unknown {
	return fieldOf(fieldOf(item, 'data'), 'approved');
}

function problemInRun(
	upstream: Upstream,
	name: string,
	items: IDataObject[],
	isChecked: boolean,
): Problem | undefined {
	const node = upstream.nodeOf(name);
	const isDeclined = items.some((item) => approvalIn(item) === false);
	// A sub-workflow may do the asking, and hand back its answer.
	if (node.effect === 'runsWorkflow') return isDeclined ? declined(name) : undefined;

	const isApproved = approvalIn(items[0]) === true;
	if (!isAnswer(upstream, name, items[0])) return unanswered(name, isApproved);
	if (isDeclined) return declined(name);
	return isApproved || isChecked ? undefined : unread(name);
}

function problemAmong(
	upstream: Upstream,
	names: string[],
	sender: string,
	wiring: Wiring,
): Problem | undefined {
	const { nodeOf, runsOf } = upstream;
	const behindDecision = nodesBehindDecision(upstream, sender);
	const inThisRound = nodesBackTo(upstream, [sender], (name) => nodeOf(name).effect === 'loops');
	for (const name of names) {
		const node = nodeOf(name);
		const isChecked = behindDecision.includes(name);
		if (!waitsForPerson(node) && node.effect !== 'runsWorkflow') continue;
		if (isChecked && wiring.mayFollowDecline) continue;

		// A loop hands on what all of its rounds gave.
		const runs = runsOf({ node: name, index: 0 });
		for (const items of inThisRound.includes(name) ? runs.slice(-1) : runs) {
			const problem = problemInRun(upstream, name, items, isChecked);
			if (problem) return problem;
		}
	}
	return undefined;
}

export function checkApprovers(upstream: Upstream, wiring: Wiring): ApprovalCheck {
	if (!upstream.showsConnections)
		return { problem: wiring.mayFollowDecline ? undefined : hidden(), warnings: [] };
	const sender = wiring.arrivedBy?.node;
	if (sender === undefined) return { warnings: [] };
	const names = nodesSinceSource(upstream, sender, wiring);
	return {
		problem: problemAmong(upstream, names, sender, wiring),
		warnings: warningsOfNewerNodes(names.map(upstream.nodeOf)),
	};
}
