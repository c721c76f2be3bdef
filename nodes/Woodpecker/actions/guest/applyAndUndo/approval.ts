// Whether everyone who was asked between the recorded run and this node has agreed.
import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { fieldOf } from '../../../base/values';
import { CHANGES_PREFIX } from '../record/changesText';
import type { EarlierNode, Link, Upstream } from '../upstream/upstream';

export interface Wiring {
	/** This node, and the link that its input came through. */
	name: string;
	arrivedBy: Link;
	/** What the field Changes stores. */
	field: string;
	mayFollowDecline: boolean;
}

const DECIDING = ['if', 'switch', 'filter'];

function waitsForPerson({ type, parameters }: EarlierNode): boolean {
	if (parameters.operation === 'sendAndWait' || parameters.waitUserReply === true) return true;
	if (type === 'form') return parameters.operation !== 'completion';
	return type === 'wait' && (parameters.resume === 'webhook' || parameters.resume === 'form');
}

function isGuestRun({ type, parameters, disabled }: EarlierNode): boolean {
	const isOurs = type === 'woodpecker' && !disabled;
	return isOurs && parameters.resource === 'guest' && parameters.operation !== 'getAll';
}

/** These nodes and all before them, but none behind an end. */
function nodesBackTo(
	{ inputsOf }: Upstream,
	starts: string[],
	isEnd: (name: string) => boolean,
): string[] {
	const reached = new Set(starts);
	for (const name of reached) {
		if (isEnd(name)) continue;
		for (const { node } of inputsOf(name).flat()) reached.add(node);
	}
	return [...reached];
}

/** A node that waits passes its input on when its time runs out. */
function answerOf({ inputsOf, firstItemOf }: Upstream, name: string): object | undefined {
	const output = firstItemOf({ node: name, index: 0 });
	const isOutput = (link: Link): boolean =>
		JSON.stringify(firstItemOf(link)) === JSON.stringify(output);
	return !output || 'error' in output || inputsOf(name).flat().some(isOutput) ? undefined : output;
}

/** The nodes that the changes come from: guest operations, or a page on which they were pasted. */
function sourcesOf(upstream: Upstream, { name, arrivedBy, field }: Wiring): string[] {
	const { nodeOf, inputsOf, firstItemOf } = upstream;
	const hasChanges = (item: unknown): boolean =>
		JSON.stringify(item ?? '').includes(CHANGES_PREFIX);
	const wasPastedInto = (one: string): boolean =>
		waitsForPerson(nodeOf(one)) &&
		hasChanges(firstItemOf({ node: one, index: 0 })) &&
		!inputsOf(one).flat().map(firstItemOf).some(hasChanges);
	const isSource = (one: string): boolean => one === name || isGuestRun(nodeOf(one));
	const named = nodesBackTo(upstream, [arrivedBy.node], () => false).filter(
		(one) => field.includes(`'${one}'`) || field.includes(`"${one}"`),
	);
	const starts = named.length ? named : [arrivedBy.node];
	const runs = nodesBackTo(upstream, starts, isSource).filter(isSource);
	const pages = runs.length ? [] : nodesBackTo(upstream, starts, isSource).filter(wasPastedInto);
	return [name, ...runs, ...pages];
}

/** The nodes whose items have come here, and only through an If, a Switch or a Filter. */
function nodesBehindDecision(upstream: Upstream, { name, arrivedBy }: Wiring): string[] {
	const { nodeOf, inputsOf, countOf } = upstream;
	const delivering: Upstream = {
		...upstream,
		inputsOf: (one) => inputsOf(one).map((links) => links.filter(countOf)),
	};
	const decides = (one: string): boolean =>
		DECIDING.includes(nodeOf(one).type) && !nodeOf(one).disabled;
	const all = nodesBackTo(delivering, [arrivedBy.node], (one) => one === name);
	const unchecked = nodesBackTo(
		delivering,
		[arrivedBy.node],
		(one) => one === name || decides(one),
	);
	return all.filter((one) => !unchecked.includes(one));
}

function declined(name: string): Problem {
	return new Problem(
		'The changes were declined',
		`The person who was asked in ${show(name)} did not approve them. Nothing was changed. To end the workflow without an error in that case, put an If node after that one, which tests "approved".`,
	);
}

function unanswered(name: string): Problem {
	return new Problem(
		'Nobody has said whether the changes were approved',
		`${show(name)} got no answer, as when its time runs out or it is deactivated. Nothing was changed.`,
	);
}

function unread(name: string): Problem {
	return new Problem(
		'Nothing checks whether the changes were approved',
		`This node cannot tell a yes from a no in the answer to ${show(name)}. Nothing was changed. Put an If node after that one, which tests the answer, and connect its "true" output to this node.`,
	);
}

export function objectionOfApprovers(upstream: Upstream, wiring: Wiring): Problem | undefined {
	const { nodeOf, countOf, firstItemOf } = upstream;
	const sources = sourcesOf(upstream, wiring);
	const behindDecision = nodesBehindDecision(upstream, wiring);
	const between = nodesBackTo(upstream, [wiring.arrivedBy.node], (one) => sources.includes(one));
	// From the first node on, because later ones may only have passed its answer on.
	for (const name of between.reverse()) {
		const link = { node: name, index: 0 };
		const isChecked = behindDecision.includes(name);
		const hasRun = countOf(link) !== undefined;
		if (!hasRun || sources.includes(name) || (isChecked && wiring.mayFollowDecline)) continue;
		const approved = fieldOf(fieldOf(firstItemOf(link), 'data'), 'approved');
		const node = nodeOf(name);
		// A sub-workflow may do the asking, and hand back its answer.
		if (node.type === 'executeWorkflow' && approved === false) return declined(name);
		if (!waitsForPerson(node)) continue;
		if (!answerOf(upstream, name)) return unanswered(name);
		if (approved === false) return declined(name);
		if (approved !== true && !isChecked) return unread(name);
	}
	return undefined;
}
