import { Problem } from '../base/problem';
import { trim } from '../base/text';
import { fieldOf, isRecord, show, textOf, unwrap } from '../base/values';
import { parseCell, parseText } from './cell';
import { parseEmail } from './email';
import { listOf } from './list';
import { oneOf, parseId } from './scalars';

/** With both `id` and `name`, the two must be of the same thing. */
export type NamedReference =
	| { id: number; name?: string; pickedAs?: string }
	| { id?: undefined; name: string; mayBeId?: boolean };

/** With both `id` and `email`, the two must be of the same person. */
export type PersonReference = { id: number; email?: string } | { id?: undefined; email: string };

// Digits with what a sheet's number format does to them, such as 1,234 or 1.2E+05.
const NUMBER_LIKE = /^[#+\-.']?\p{Nd}[\p{Nd}\s.,;'’]*(?:e[+-]?\d+)?$/iu;

/** A resource locator's parts. A bare value, as a hand-written workflow may hold, is an ID. */
export function openLocator(locator: unknown): { mode: unknown; value: unknown } {
	return isRecord(locator) && 'mode' in locator
		? { mode: locator.mode, value: locator.value }
		: { mode: 'id', value: locator };
}

/** What the editor showed for an entry that was picked From List. */
export function pickedName(locator: unknown): string {
	return openLocator(locator).mode === 'list' ? textOf(fieldOf(locator, 'cachedResultName')) : '';
}

function isWords(cell: unknown): cell is string {
	return typeof cell === 'string' && !NUMBER_LIKE.test(cell);
}

/** Dropping a column on a locator switches it to By ID, so there a name is a name too. */
export function parseNamedReference(locator: unknown, field: string): NamedReference {
	const { mode, value } = openLocator(locator);
	const cell = parseCell(value, field);
	if (mode === 'name' || isWords(cell)) return { name: parseText(cell, field) };
	const pickedAs = pickedName(locator);
	return { id: parseId(cell, field), ...(pickedAs && { pickedAs }) };
}

export function parsePersonReference(locator: unknown, field: string): PersonReference {
	const { mode, value } = openLocator(locator);
	const cell = parseCell(value, field);
	if (mode === 'email' || textOf(cell).includes('@')) return { email: parseEmail(cell, field) };
	if (!isWords(cell)) return { id: parseId(cell, field) };
	throw new Problem(
		`'${field}' is not a valid ID or email`,
		`It is ${show(cell)}. People are not looked up by name, because two can share one.`,
	);
}

/** The client company to act as, or undefined for the key's own account. */
export function parseAccount(
	account: unknown,
	companyLocator: () => unknown,
	labelPrefix = '',
): NamedReference | undefined {
	const isOwn = oneOf(['own', 'client'])(account, `${labelPrefix}Account`) === 'own';
	return isOwn ? undefined : parseNamedReference(companyLocator(), `${labelPrefix}Client`);
}

/** A company or campaign as the user named it, for errors. */
export function labelOf(reference: NamedReference): string {
	return show(reference.name ?? ('pickedAs' in reference ? reference.pickedAs : reference.id));
}

/** What a reference goes by, and its value as an error quotes it. */
export function describeReference(reference: NamedReference | PersonReference): {
	kind: string;
	sought: string;
} {
	if (reference.id !== undefined) return { kind: 'ID', sought: show(reference.id) };
	if ('email' in reference) return { kind: 'email', sought: show(reference.email) };
	return { kind: 'name', sought: show(reference.name) };
}

export const OWN_ID =
	"If that ID comes from your database and not from Woodpecker, leave it out or use 'Map Automatically'.";

/** Mailboxes by their addresses or IDs. */
export function parseMailboxes(value: unknown, field: string): PersonReference[] {
	return listOf(parsePersonReference)(value, field);
}

/** A cell or a locator as the user sees it, for an error to quote. */
export function asTyped(locator: unknown): string | undefined {
	const { mode, value } = openLocator(locator);
	const cell = unwrap((mode === 'list' && fieldOf(locator, 'cachedResultName')) || value);
	return trim(typeof cell === 'number' ? String(cell) : textOf(cell)) || undefined;
}
