import { parseCell } from '../values/cell';
import { wordOf } from '../values/scalars';
import type { Cell } from './columns';
import { plainKey } from './headers';
import type { Vocabulary } from './vocabulary';

const AGREES = /^(?:yes|allow(?:ed)?|grant(?:ed)?|enabled?|give|can|may|mailbox(?:es)?)\b/;
const REFUSES =
	/\b(?:no|not|none|never|without|cannot|off|deny|denied|remove|revoke|disable)d?\b|n['’]t\b/;

/**
 * A filled cell of a checkbox column. A form gives the list of ticked labels, of which only those
 * count that plainly agree, because a list may also hold "No access".
 */
export function readCheckbox({ header, value }: Cell, vocabulary: Vocabulary): boolean | undefined {
	if (!Array.isArray(value)) return vocabulary.asTick(parseCell(value, header.trim()));
	const ticks = new Set(
		value.map((label) => {
			const word = wordOf(label);
			const agrees =
				plainKey(word) === plainKey(header) || (AGREES.test(word) && !REFUSES.test(word));
			return vocabulary.asTick(label) ?? (agrees || undefined);
		}),
	);
	if (ticks.size > 1) return undefined;
	return ticks.size ? [...ticks][0] : false;
}
