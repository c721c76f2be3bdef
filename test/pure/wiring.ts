// Workflows in a few words, as n8n's context shows them to a node.
import { upstreamOf } from '../../nodes/Woodpecker/earlierNodes/upstream';
import { checkList } from '../../nodes/Woodpecker/earlierNodes/wholeList';

export const doing = (type, operation, more = {}) => ({ type, parameters: { operation, ...more } });
export const table = (parameters) => doing('dataTable', 'get', parameters);
export const OFF = { disabled: true };

/** By their names without a digit. Any other name is a type. */
const KNOWN = {
	start: { type: 'scheduleTrigger' },
	table: table({}),
	limited: table({ returnAll: false, limit: 50 }),
	lookUp: table({ value: '={{ $json.Email }}' }),
	named: table({ dataTableId: { __rl: true, value: '={{ $json.id }}' } }),
	off: { ...table({}), ...OFF },
	save: doing('dataTable', 'insert'),
	unseen: doing('removeDuplicates', 'removeItemsSeenInPreviousExecutions'),
	distinct: doing('removeDuplicates', 'removeDuplicateInputItems', { compare: 'allFields' }),
	aggregate: { gives: [[{ data: Array(12).fill({}) }]] },
	split: { type: 'splitOut', parameters: { fieldToSplitOut: 'data' } },
	itemLists: doing('itemLists', 'splitOutItems'),
	request: { type: 'httpRequest', parameters: { url: '={{ $json.url }}' } },
	splitInBatches: { typeVersion: 3 },
};

/** `itemsOf` gives, for a node's name, the items of each output in each run. */
export function upstreamFrom(start, nodes, inputs, itemsOf, context = {}) {
	function $items(name, index, run = -1) {
		const items = itemsOf(name).at(run)?.[index];
		if (!items) throw new Error('No data');
		return items;
	}
	return upstreamOf({
		node: { name: start },
		context: {
			getParentNodes: (_, { includeNodeParameters }) =>
				nodes.map((node) => (includeNodeParameters ? node : { ...node, parameters: undefined })),
			getConnections: ({ name }, type) => type === 'main' && (inputs[name] ?? []),
			getWorkflowDataProxy: () => ({ $items }),
			...context,
		},
	});
}

/**
 * `chains` are lines such as "table=50 > if.1=5 > merge<1=9 > sync": a name, perhaps an input or an
 * output, and the rows on that output. A node's settings may say what it `gives` on each output,
 * what it gave in `earlierRuns`, and by `pairing`, from which of its input items a row comes.
 */
export function workflow(chains: string, settings = {}, context = {}) {
	const [inputs, nodes] = [{}, {}];
	for (const chain of chains.split('; ')) {
		let link;
		for (const step of chain.split(' > ')) {
			const [, name, input = 0, index = 0, count] = /^(\w+)(?:<(\d))?(?:\.(\d))?(?:=(\d+))?$/.exec(
				step,
			);
			const type = name.replace(/\d$/, '');
			nodes[name] ??= { name, type, outputs: [], ...KNOWN[type], ...settings[name] };
			if (link) ((inputs[name] ??= [])[input] ??= []).push(link);
			link = { node: name, index: Number(index) };
			if (count) nodes[name].outputs[index] = Array(Number(count)).fill({ from: name });
		}
	}
	function itemsOf(name) {
		const { outputs, gives, earlierRuns = [], pairing = () => ({ item: 0 }) } = nodes[name];
		const last = outputs.length ? [Object.assign([[]], outputs.slice(), gives)] : [];
		return [...earlierRuns.map((rows) => [rows]), ...last].map((run) =>
			run.map((rows) => rows.map((json, row) => ({ json, pairedItem: pairing(row) }))),
		);
	}
	const stored = Object.values(nodes).map((node) => ({
		...node,
		type: `n8n-nodes-base.${node.type}`,
	}));
	return upstreamFrom('sync', stored, inputs, itemsOf, context);
}

/** The warnings, then each gap as "cut" with its cause and cure, or as "unknown" with its cause. */
export function gaps(chains, settings = {}, shape = 'rows', context = {}) {
	const found = checkList(workflow(chains, settings, context), shape);
	return [
		...found.warnings.map((text) => `warning: ${text}`),
		...found.gaps.map(({ cause, cure }) => (cure ? `cut: ${cause} ${cure}` : `unknown: ${cause}`)),
	];
}
