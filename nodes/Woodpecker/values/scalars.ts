import { Problem, raise } from '../base/problem';
import { fold, trim } from '../base/text';
import { show, unwrap } from '../base/values';
import { parseCell, type Parser } from './cell';

// Three zeros are left out: "1.000" is one thousand in much of Europe.
const WHOLE_NUMBER = /^(\d+)(?:\.00?)?$/;

const FLAGS = new Map([
	['true', true],
	['yes', true],
	['1', true],
	['false', false],
	['no', false],
	['0', false],
]);

/** The value as one positive safe integer, or undefined. Never rounds and never cuts short. */
export function asPositiveInteger(value: unknown): number | undefined {
	const number = typeof value === 'string' ? Number(WHOLE_NUMBER.exec(trim(value))?.[1]) : value;
	return typeof number === 'number' && Number.isSafeInteger(number) && number > 0
		? number
		: undefined;
}

export function parseId(value: unknown, field: string): number {
	const id = asPositiveInteger(parseCell(value, field));
	if (id !== undefined) return id;
	throw new Problem(
		`'${field}' is not a valid ID`,
		`It is ${show(value)}. An ID is one whole number above zero, in digits only, such as 1234.`,
	);
}

export function parseCount(value: unknown, field: string): number {
	const count = asPositiveInteger(parseCell(value, field));
	if (count !== undefined) return count;
	throw new Problem(`'${field}' must be a whole number above zero`, `It is ${show(value)}.`);
}

export function wordOf(cell: unknown): string {
	const isScalar = ['string', 'number', 'boolean'].includes(typeof cell);
	// Phones add a variation selector to a check mark.
	return isScalar ? fold(String(cell)).replace('\ufe0f', '') : '';
}

export function asFlag(cell: unknown): boolean | undefined {
	return FLAGS.get(wordOf(cell));
}

/** Text such as "false" is truthy, so a switch that an expression sets must be parsed. */
export function parseFlag(value: unknown, field: string): boolean {
	const flag = asFlag(parseCell(value, field));
	if (flag !== undefined) return flag;
	throw new Problem(`'${field}' must be true or false`, `It is ${show(value)}.`);
}

export function upTo(most: number): Parser<number> {
	return (value, field) => {
		const count = parseCount(value, field);
		if (count <= most) return count;
		throw new Problem(`'${field}' must be from 1 to ${most}`, `It is ${count}.`);
	};
}

/** People write MAYBE_LATER as "Maybe later". */
function spaced(word: string): string {
	return word.replace(/[\s_-]+/g, ' ');
}

export function oneOf<Choice extends string>(
	choices: readonly Choice[],
): (value: unknown, field: string) => Choice {
	return (value, field) => {
		const word = spaced(wordOf(parseCell(value, field)));
		const choice = choices.find((known) => spaced(fold(known)) === word);
		if (choice !== undefined) return choice;
		throw new Problem(
			`'${field}' is not one of its choices`,
			`It is ${show(value)}. The choices are: ${choices.join(', ')}.`,
		);
	};
}

/** A count that may be zero. */
export function parseLimit(value: unknown, field: string): number {
	const limit = wordOf(parseCell(value, field)) === '0' ? 0 : asPositiveInteger(unwrap(value));
	return (
		limit ??
		raise(new Problem(`'${field}' must be 0 or a higher whole number`, `It is ${show(value)}.`))
	);
}

export function parsePercent(value: unknown, field: string): number {
	const percent = parseLimit(
		typeof value === 'string' ? value.replace(/ ?%\s*$/, '') : value,
		field,
	);
	return percent <= 100
		? percent
		: raise(new Problem(`'${field}' must be from 0 to 100`, `It is ${percent}.`));
}
