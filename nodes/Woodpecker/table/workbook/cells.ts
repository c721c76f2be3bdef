// From what a workbook stores for a cell to what a person sees in it.
import { raise } from '../../base/problem';
import { FormattedCell, isFormulaError, UnreadableCell } from '../../values/cell';
import { DAY_MS } from '../../values/date';
import { damagedWorkbook } from './archive';
import { format, get_table, is_date } from './libraries';
import type { Style, Workbook } from './workbook';
import { isOn, unescaped, type RichText } from './xml';

export interface StoredCell {
	type: string;
	style?: Style;
	/** Undefined if no result is stored. */
	value?: string;
	hasFormula: boolean;
	inline?: RichText;
}

const LONGEST_FORMAT = 255;
// A number has only 15 digits in a spreadsheet.
const LEAST_ROUNDED = 1e15;
const BUILT_IN: Record<number, string | undefined> = get_table();
// These follow the reader's country, which the file does not record. The year first is clear everywhere.
const LOCAL_DATES: Record<number, string> = { 14: 'yyyy-mm-dd', 22: 'yyyy-mm-dd hh:mm' };
const LITERALS = /"[^"]*"|\[[^\]]*\]|\\./g;
const FOREIGN_NAMES = /\[\$-(?!F[48]00\]|x-sys|en|[\da-f]*09\]).*(?:mmm|ddd)/i;

function codeOf(numberFormat: string | number): string {
	if (typeof numberFormat === 'string')
		return numberFormat.length > LONGEST_FORMAT ? 'General' : numberFormat;
	const isAsianDate =
		(numberFormat >= 27 && numberFormat <= 36) || (numberFormat >= 50 && numberFormat <= 58);
	return LOCAL_DATES[isAsianDate ? 14 : numberFormat] ?? BUILT_IN[numberFormat] ?? 'General';
}

/** In a date's format, a dot is a decimal point only after seconds. */
function withPlainDots(code: string): string {
	if (!is_date(code)) return code;
	return code.replace(/"[^"]*"|\\.|s\]?\.0+|\[(?!s+\]\.0)[^\]]*\]|\./gi, (found) =>
		found === '.' ? '\\.' : found,
	);
}

function formatted(code: string, number: number, date1904: boolean): string | UnreadableCell {
	try {
		const text = !FOREIGN_NAMES.test(code) && format(withPlainDots(code), number, { date1904 });
		if (text !== false && (text || !is_date(code))) return text;
	} catch {
		// Said below.
	}
	return new UnreadableCell(
		'has a number format that the node cannot show',
		'Choose a simpler format, or type the cell as text.',
	);
}

function ofNumber(stored: string, { style }: StoredCell, { is1904 }: Workbook): unknown {
	const number = Number(stored);
	if (!Number.isFinite(number)) return stored;
	const code = codeOf(style?.numberFormat ?? 0);
	const value = Math.abs(number) < LEAST_ROUNDED ? number : stored;
	if (/^(?:general|@)$/i.test(code) && Number.isInteger(number)) return value;
	const asDate = (): unknown =>
		formatted(number % 1 ? 'yyyy-mm-dd hh:mm:ss' : 'yyyy-mm-dd', number, is1904);
	return new FormattedCell(
		() => formatted(code, number, is1904),
		() => (is_date(code) && number >= 1 ? asDate() : value),
		() => is_date(code) && !/d/i.test(code.replace(LITERALS, '')),
	);
}

/** Strict workbooks store a date as text. */
function ofDate(stored: string, cell: StoredCell, book: Workbook): unknown {
	const time = Date.parse(stored.includes('T') ? `${stored.replace(/Z$/, '')}Z` : stored);
	if (Number.isNaN(time) || !is_date(codeOf(cell.style?.numberFormat ?? 0))) return stored;
	const epoch = book.is1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
	return ofNumber(String((time - epoch) / DAY_MS), cell, book);
}

export function cellOf(cell: StoredCell, book: Workbook): unknown {
	const { type, hasFormula, inline, value } = cell;
	if (inline) return inline.text;
	const isText = type === 'str' || type === 'inlineStr';
	const stored = value?.trim();
	const isStored = isText
		? value !== undefined
		: stored && !(stored === '0' && book.isUncalculated);
	if (hasFormula && !isStored)
		return new UnreadableCell(
			'holds a formula that was never calculated',
			'Open the workbook in a spreadsheet program, and save it again.',
		);
	if (isText) return unescaped(value ?? '');
	if (type === 'e')
		return stored && isFormulaError(stored)
			? stored
			: new UnreadableCell("holds a spreadsheet formula's error", 'Mend the formula in the sheet.');
	if (!stored) return '';
	if (type === 's') return book.strings[Number(stored)] ?? raise(damagedWorkbook());
	if (type === 'b') return isOn(stored) ? 'TRUE' : 'FALSE';
	return type === 'd' ? ofDate(stored, cell, book) : ofNumber(stored, cell, book);
}
