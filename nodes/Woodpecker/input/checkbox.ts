import { parseCell } from './cell';
import type { Cell } from './columns';
import { plainKey } from './headers';
import { asFlag, wordOf } from './scalars';
import { NO, YES } from './vocabulary';

const MARKS = new Map([
	...['x', '✓', '✔', '☑', '✅', 'checked'].map((mark) => [mark, true] as const),
	['☐', false],
]);
const OTHER_LANGUAGES = new Map([
	...YES.map((word) => [plainKey(word), true] as const),
	...NO.map((word) => [plainKey(word), false] as const),
]);
const AGREES = /^(?:yes|allow(?:ed)?|grant(?:ed)?|enabled?|give|can|may|mailbox(?:es)?)\b/;
const REFUSES =
	/\b(?:no|not|none|never|without|cannot|off|deny|denied|remove|revoke|disable)d?\b|n['’]t\b/;

/** Whether a checkbox's cell is ticked, or undefined if it holds something else. */
export function asTick(cell: unknown, isExtended = false): boolean | undefined {
	const word = wordOf(cell);
	const isPlainWord = isExtended && /^\p{L}{1,10}$/u.test(word);
	return (
		asFlag(cell) ??
		MARKS.get(word) ??
		(isPlainWord ? OTHER_LANGUAGES.get(plainKey(word)) : undefined)
	);
}

/**
 * A filled cell of a checkbox column. A form gives the list of ticked labels, of which only those
 * count that plainly agree, because a list may also hold "No access".
 */
export function readCheckbox({ header, value }: Cell, isExtended: boolean): boolean | undefined {
	if (!Array.isArray(value)) return asTick(parseCell(value, header.trim()), isExtended);
	const ticks = new Set(
		value.map((label) => {
			const word = wordOf(label);
			const agrees =
				plainKey(word) === plainKey(header) || (AGREES.test(word) && !REFUSES.test(word));
			return asTick(label, isExtended) ?? (agrees || undefined);
		}),
	);
	if (ticks.size > 1) return undefined;
	return ticks.size ? [...ticks][0] : false;
}
