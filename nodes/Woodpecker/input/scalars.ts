import { Problem } from '../problem';
import { fold, isBlank, missing, show, trim } from './text';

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
	if (isBlank(value)) throw missing(field);
	const id = asPositiveInteger(value);
	if (id !== undefined) return id;
	throw new Problem(
		`'${field}' is not a valid ID`,
		`It is ${show(value)}. An ID is one whole number above zero, in digits only, such as 1234.`,
	);
}

export function parseCount(value: unknown, field: string): number {
	if (isBlank(value)) throw missing(field);
	const count = asPositiveInteger(value);
	if (count !== undefined) return count;
	throw new Problem(`'${field}' must be a whole number above zero`, `It is ${show(value)}.`);
}

/** Text such as "false" is truthy, so a switch that an expression sets must be parsed. */
export function parseFlag(value: unknown, field: string): boolean {
	if (typeof value === 'boolean') return value;
	if (isBlank(value)) throw missing(field);
	const isScalar = typeof value === 'string' || typeof value === 'number';
	const flag = isScalar ? FLAGS.get(fold(String(value))) : undefined;
	if (flag !== undefined) return flag;
	throw new Problem(`'${field}' must be true or false`, `It is ${show(value)}.`);
}

export function oneOf<Choice extends string>(
	choices: readonly Choice[],
): (value: unknown, field: string) => Choice {
	return (value, field) => {
		if (isBlank(value)) throw missing(field);
		const choice = choices.find(
			(known) => typeof value === 'string' && fold(known) === fold(value),
		);
		if (choice !== undefined) return choice;
		throw new Problem(
			`'${field}' is not one of its choices`,
			`It is ${show(value)}. The choices are: ${choices.join(', ')}.`,
		);
	};
}
