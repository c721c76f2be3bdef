// One node of the workflow, in the words of the table of known nodes.
import type { INodeParameters } from 'n8n-workflow';

import { fieldOf, show, textOf } from '../base/values';
import {
	COMMON_SETTINGS,
	KNOWN_NODES,
	type Effect,
	type KnownNode,
	type Setting,
} from './knownNodes';

interface StoredNode {
	name: string;
	type?: string;
	typeVersion?: number;
	disabled?: boolean;
	parameters?: INodeParameters;
}

export interface EarlierNode {
	name: string;
	/** Without its package. */
	type: string;
	version: number;
	checkedUpTo: number;
	disabled: boolean;
	effect: Effect;
	/** As they are stored, so each may be an expression. */
	settings: Partial<Record<Setting, unknown>>;
	parameters: INodeParameters;
	pageSize?: number;
}

const UNKNOWN_NODE: KnownNode = { checkedUpTo: Infinity, effect: 'unknown' };
const LEADING_COMMENTS = /^=?(?:\s|--.*|#.*|\/\*[^]*?\*\/)*/;
const READING_QUERY = /^(?:select|with)\b/i;
const ITEM = /\$(?:json|input|item|node|binary)\b|\$\(/;

/** They give only rows that they got, though perhaps not all of them. */
export const PASSING: Effect[] = [
	'editsRows',
	'limits',
	'filters',
	'branches',
	'switches',
	'merges',
	'dropsDuplicates',
	'dropsSeen',
	'loops',
];
export const TRIGGERS: Effect[] = ['starts', 'givesChanges', 'givesSubmission'];
const REWORKING: Effect[] = ['rewrites', 'packs', 'unpacks', 'readsFile', 'showsForm'];

export function valueAt(value: unknown, path: string): unknown {
	return path.split('.').reduce(fieldOf, value);
}

export function queryOf({ query }: EarlierNode['settings']): string {
	return textOf(query).replace(LEADING_COMMENTS, '');
}

function effectOf({ effect }: KnownNode, settings: EarlierNode['settings']): Effect {
	if (typeof effect === 'string') return effect;
	if (settings.query !== undefined && !READING_QUERY.test(queryOf(settings))) return 'unknown';
	return effect[textOf(settings.operation)] ?? 'unknown';
}

export function describeNode(stored: StoredNode): EarlierNode {
	const { name, typeVersion = 1, disabled = false, parameters = {} } = stored;
	const type = textOf(stored.type).replace(/.*\./, '');
	const known = KNOWN_NODES[type] ?? UNKNOWN_NODE;
	const settings: EarlierNode['settings'] = Object.fromEntries(
		Object.entries({ ...COMMON_SETTINGS, ...known.settings }).map(([setting, paths]) => [
			setting,
			[paths]
				.flat()
				.map((path) => valueAt(parameters, path))
				.find((value) => value !== undefined),
		]),
	);
	return {
		name,
		type,
		version: typeVersion,
		checkedUpTo: known.checkedUpTo,
		disabled,
		effect: effectOf(known, settings),
		settings,
		parameters,
		pageSize: known.pageSize?.[textOf(settings.operation)],
	};
}

/** Whether the node fetches no rows from elsewhere, so that the list begins before it. */
export function worksOnItsInput({ effect, disabled }: EarlierNode): boolean {
	return disabled || PASSING.includes(effect) || REWORKING.includes(effect);
}

export function usesItem(stored: unknown): boolean {
	return ITEM.test(JSON.stringify(stored));
}

/** Whether the item says which rows to give, and not only which document to read or how much of it. */
export function looksUp({ parameters }: EarlierNode): boolean {
	const { returnAll, limit } = COMMON_SETTINGS;
	const withoutPlaceAndLimit = JSON.stringify(parameters, (key, value: unknown) =>
		key === returnAll || key === limit || fieldOf(value, '__rl') ? undefined : value,
	);
	return ITEM.test(withoutPlaceAndLimit);
}

export function warningsOfNewerNodes(nodes: EarlierNode[]): string[] {
	return nodes
		.filter(({ version, checkedUpTo, disabled }) => version > checkedUpTo && !disabled)
		.map(
			({ name, version, checkedUpTo }) =>
				`${show(name)} is version ${version} of its node, which is newer than the Woodpecker node knows. It was taken to work as version ${checkedUpTo} does, so check the result with a dry run.`,
		);
}
