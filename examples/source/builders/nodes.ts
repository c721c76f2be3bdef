// Triggers, branches, and the nodes that any example may use.
import type { IDataObject } from 'n8n-workflow';

import type { Node, NodeSettings, Step } from './workflow';

export function builtIn(
	name: string,
	type: string,
	typeVersion: number,
	parameters: IDataObject = {},
	settings: NodeSettings = {},
): Node {
	return { name, type: `n8n-nodes-base.${type}`, typeVersion, parameters, ...settings };
}

export const GOES_ON: NodeSettings = { onError: 'continueRegularOutput' };

/** For a node that reads: it runs once, and gives an item even if it finds nothing or fails. */
export const READS_ONCE: NodeSettings = { alwaysOutputData: true, executeOnce: true, ...GOES_ON };

export function woodpecker(
	name: string,
	parameters: IDataObject,
	settings: NodeSettings = {},
): Node {
	return {
		name,
		type: 'n8n-nodes-woodpecker.woodpecker',
		typeVersion: 1.4,
		parameters,
		...settings,
	};
}

export function by(mode: 'id' | 'name' | 'email', value: string): IDataObject {
	return { __rl: true, mode, value };
}

/** The expression for a field of an earlier node's first item. */
export function valueOf(node: string, field: string): string {
	return `={{ $('${node}').first().json.${field} }}`;
}

export const start = builtIn('Start', 'manualTrigger', 1);

export function schedule(name: string, interval: IDataObject = {}): Node {
	return builtIn(name, 'scheduleTrigger', 1.2, { rule: { interval: [interval] } });
}

export function fields(
	name: string,
	values: Record<string, string | number | boolean>,
	settings?: NodeSettings,
): Node {
	const assignments = Object.entries(values).map(([field, value]) => ({
		id: field.toLowerCase(),
		name: field,
		type: typeof value,
		value,
	}));
	return builtIn(name, 'set', 3.4, { assignments: { assignments }, options: {} }, settings);
}

/**
 * n8n swaps a message that holds a code such as ECONNRESET for its own. So `message` is our own
 * words alone, and a cause or a name goes into `details`, which is JavaScript. n8n shows it as HTML.
 */
export function stop(name: string, message: string, details?: string): Node {
	if (!details) return builtIn(name, 'stopAndError', 1, { errorMessage: message });
	const description = `${details}.replaceAll('<', '&lt;')`;
	return builtIn(name, 'stopAndError', 1, {
		errorType: 'errorObject',
		errorObject: `={{ JSON.stringify({ message: ${JSON.stringify(message)}, description: ${description} }) }}`,
	});
}

export function wait(name: string, amount: number, unit: 'seconds' | 'days'): Node {
	return builtIn(name, 'wait', 1.1, { amount, unit }, { executeOnce: true });
}

export function splitOut(name: string, fieldToSplitOut: string): Node {
	return builtIn(name, 'splitOut', 1, { fieldToSplitOut, options: {} });
}

function ifNode(name: string, condition: string, settings?: NodeSettings): Node {
	const operator = { type: 'boolean', operation: 'true', singleValue: true };
	return builtIn(
		name,
		'if',
		2.2,
		{
			conditions: {
				options: { caseSensitive: true, leftValue: '', typeValidation: 'strict', version: 2 },
				conditions: [{ id: 'check', leftValue: `={{ ${condition} }}`, rightValue: '', operator }],
				combinator: 'and',
			},
			options: {},
		},
		settings,
	);
}

/** Goes on if the condition holds, and takes the other path if not. */
export function check(
	name: string,
	condition: string,
	otherwise: Step[] = [],
	settings?: NodeSettings,
): Step {
	return { node: ifNode(name, condition, settings), onward: 0, side: otherwise };
}

/** Takes these steps if the condition holds, and goes on either way. */
export function onlyIf(name: string, condition: string, steps: Step[]): Step {
	return { node: ifNode(name, condition), onward: 1, side: steps, rejoins: true };
}

export function onError(node: Node, steps: Step[]): Step {
	return { node: { ...node, onError: 'continueErrorOutput' }, onward: 0, side: steps };
}

export function goTo(name: string): Step {
	return { goTo: name };
}

/** Starts this workflow's `started` path with all items, and does not wait for it. */
export function startItself(name: string): Node {
	return builtIn(name, 'executeWorkflow', 1.2, {
		workflowId: by('id', '={{ $workflow.id }}'),
		options: { waitForSubWorkflow: false },
	});
}

/** The same, once for each item. n8n 3 has no mode for that. */
export function startForEach(loopName: string, name: string): Step {
	const node = builtIn(loopName, 'splitInBatches', 3, { batchSize: 1, options: {} });
	return { node, onward: 0, side: [startItself(name), goTo(loopName)] };
}

export function started(name: string): Node {
	return builtIn(name, 'executeWorkflowTrigger', 1.1, { inputSource: 'passthrough' });
}
