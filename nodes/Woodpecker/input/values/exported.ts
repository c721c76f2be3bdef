// What exports write in place of a value. Case matters, because Null is a surname.
import { trim } from '../../base/text';
import { isBlank, textOf, unwrap } from '../../base/values';

const NOTHING = new Set(['NULL', 'null', '(null)', '\\N', 'N/A', 'n/a', 'undefined', '=""']);
// Keeps a spreadsheet from reading the text as a number.
const TEXT_FORMULA = /^="((?:[^"]|""){1,1000})"$/;

export function withoutTextFormula(text: string): string {
	return TEXT_FORMULA.exec(text)?.[1].replaceAll('""', '"') ?? text;
}

/** Only for text that may be mailed. In a cell that decides access, these fail the row. */
export function isNothing(value: unknown): boolean {
	return isBlank(value) || NOTHING.has(withoutTextFormula(trim(textOf(unwrap(value)))));
}
