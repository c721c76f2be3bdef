import { Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { trim } from '../../../base/text';
import { fieldOf, isBlank, isDate, textOf, unwrap } from '../../../base/values';
import { readCheckbox } from '../../../input/tables/checkbox';
import type { Cell, Cells, Columns } from '../../../input/tables/columns';
import { plainKey } from '../../../input/tables/headers';
import { ALL_WORDS } from '../../../input/tables/vocabulary';
import { OPTED_OUT } from '../../../input/tables/words';

const OPTED_OUT_KEYS = OPTED_OUT.map(plainKey);
// Which day it is does not matter here, so any order of its parts will do.
const DATE =
	/^(?!0000)(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|(?:\d{1,2}\.?[ -]\p{L}{3,}\.?,?|\p{L}{3,}\.? \d{1,2},?)[ -]\d{2,4})(?!\d)/u;

function saysOptedOut(value: unknown): boolean {
	const key = plainKey(textOf(value));
	return OPTED_OUT_KEYS.some((start) => key.startsWith(start));
}

function isSet(cell: Cell): boolean | undefined {
	const value = unwrap(cell.value);
	if (isBlank(value)) return false;
	// Notion gives a date as its start and end.
	const isDated = isDate(value) || DATE.test(trim(textOf(fieldOf(value, 'start') ?? value)));
	return isDated || saysOptedOut(value) || readCheckbox(cell, ALL_WORDS);
}

/** Why a row's person must not be mailed, if its own columns say so. */
export function optOutOf(cells: Cells, columns: Columns<string>): string | undefined {
	const flags = columns.cells(cells, 'optOut');
	const found =
		columns.cells(cells, 'status').find(({ value }) => [value].flat().some(saysOptedOut)) ??
		flags.find(isSet);
	if (found) return `The column ${show(found.header)} says ${show(found.value)}.`;
	const unclear = flags.find((cell) => isSet(cell) === undefined);
	if (!unclear) return undefined;
	throw new Problem(
		'An opt-out column holds something that is neither yes nor no',
		`${show(unclear.header)} is ${show(unclear.value)}. Write yes or a date to leave the person out, and no or nothing to include them.`,
	);
}
