import { isBlank, isEmptyList, unwrap } from '../base/values';
import { parseCell } from '../values/cell';
import { asFlag, wordOf } from '../values/scalars';
import type { Cell } from './columns';
import { plainKey } from './headers';
import { NO, YES } from './knownColumns';

function wordSet(list: string): Set<string> {
	return new Set(list.split(' '));
}

// A label is a yes if it has a word of the first list, and no word that is in neither.
const AGREEING = wordSet(
	'yes allow allowed allows grant granted grants enable enabled enables give gives let lets permit permitted can may mailbox mailboxes',
);
const HARMLESS = wordSet(
	'access permission permissions right rights full manage managing management add adding connect connecting use using have has set up email e mail emails account accounts inbox inboxes sending guest guests person user them him her me they he she i we their his my own this the a an to for of in and is are be should please woodpecker',
);
// Removing is harmless only as part of what the permission allows.
const ADD_AND_REMOVE = /\b(?:add|connect)(?: and | or | & | ?\/ ?)(?:remove|disconnect)\b/g;
const BETWEEN_WORDS = / [-–] |[\s,.:!?()✓✔☑✅]|(?<=\p{L})[-_](?=\p{L})/u;

const MARKS = new Map([
	...['x', '✓', '✔', '☑', '✅', 'checked'].map((mark) => [mark, true] as const),
	['☐', false],
]);
const OTHER_LANGUAGES = new Map([
	...YES.map((word) => [plainKey(word), true] as const),
	...NO.map((word) => [plainKey(word), false] as const),
]);

/** Whether a checkbox's cell is ticked, or undefined if it holds something else. */
export function asTick(cell: unknown): boolean | undefined {
	const word = wordOf(cell);
	const isPlainWord = /^\p{L}{1,10}$/u.test(word);
	return (
		asFlag(cell) ??
		MARKS.get(word) ??
		(isPlainWord ? OTHER_LANGUAGES.get(plainKey(word)) : undefined)
	);
}

export function fitsCheckbox({ value }: Cell): boolean {
	return (isBlank(value) && !isEmptyList(value)) || asTick(unwrap(value)) !== undefined;
}

function agrees(label: string, header: string): boolean {
	const words = label.replace(ADD_AND_REMOVE, 'manage').split(BETWEEN_WORDS).filter(Boolean);
	// Signs such as ❌ are no part of a header's key, so they are looked for first.
	if (words.every((word) => /^\p{L}+$/u.test(word)) && plainKey(label) === plainKey(header))
		return true;
	return (
		words.some((word) => AGREEING.has(word)) &&
		words.every((word) => AGREEING.has(word) || HARMLESS.has(word))
	);
}

/**
 * A filled cell of a checkbox column, or undefined if it is not understood whole. A form gives the
 * list of ticked labels, which may also say "No access" or "Can only view".
 */
export function readCheckbox({ header, value }: Cell): boolean | undefined {
	if (!Array.isArray(value)) return asTick(parseCell(value, header.trim()));
	const [first = false, ...others] = value.map(
		(label) => asTick(label) ?? (agrees(wordOf(label), header) || null),
	);
	return others.every((tick) => tick === first) ? (first ?? undefined) : undefined;
}
