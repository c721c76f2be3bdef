import { VERSIONS } from '../../nodes/Woodpecker/form/storedParameters';

export const NODE_TYPE = 'n8n-nodes-woodpecker.woodpecker';
export const TRIGGER_TYPE = 'n8n-nodes-woodpecker.woodpeckerTrigger';
export const START_TYPE = 'n8n-nodes-base.manualTrigger';

export const to = (node: string, type = 'main') => [{ node, type, index: 0 }];

export function builtIn(name: string, type: string, typeVersion: number, parameters = {}) {
	return { name, type: `n8n-nodes-base.${type}`, typeVersion, parameters };
}

/** A workflow in which each node feeds the next. A node without a type is the newest Woodpecker node. */
export function inLine(...steps) {
	const nodes = steps.map((step, index) => ({
		name: `Step ${index}`,
		type: NODE_TYPE,
		typeVersion: step.type === TRIGGER_TYPE ? 1 : VERSIONS.at(-1),
		position: [index * 240, 0],
		...step,
	}));
	const links = nodes.slice(1).map(({ name }, index) => [nodes[index].name, { main: [to(name)] }]);
	return { nodes, connections: Object.fromEntries(links) };
}

/** A manual trigger, then `steps`, which are named "Step 1" and so on. */
export const chain = (...steps) => inLine(builtIn('Start', 'manualTrigger', 1), ...steps);

/** Two nodes that turn `rows` into items. */
export const rowsFrom = (rows) => [
	builtIn('Rows', 'set', 3.4, { mode: 'raw', jsonOutput: JSON.stringify({ rows }) }),
	builtIn('Split', 'splitOut', 1, { fieldToSplitOut: 'rows' }),
];

/** Two nodes that turn the `rows` of a POST to /webhook/`path` into items. */
export const rowsPostedTo = (path: string) => [
	builtIn('Webhook', 'webhook', 2, { httpMethod: 'POST', path }),
	builtIn('Split', 'splitOut', 1, { fieldToSplitOut: 'body.rows' }),
];

/** A node that gives the file of a POST to /webhook/`path`. */
export const filePostedTo = (path: string) =>
	builtIn('Webhook', 'webhook', 2, { httpMethod: 'POST', path });

export function httpRequest(parameters) {
	const credential = {
		authentication: 'predefinedCredentialType',
		nodeCredentialType: 'woodpeckerApi',
	};
	return builtIn('HTTP Request', 'httpRequest', 4.2, { ...credential, ...parameters });
}
