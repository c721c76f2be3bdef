import { parseEmail } from './email';
import { oneOf, parseId } from './scalars';
import { isRecord, parseText, show } from './text';

export type NamedReference = { id: number } | { name: string };
export type PersonReference = { id: number } | { email: string };

/** A resource locator's parts. A bare value, as a hand-written workflow may hold, is an ID. */
export function openLocator(locator: unknown): { mode: unknown; value: unknown } {
	return isRecord(locator) && 'mode' in locator
		? { mode: locator.mode, value: locator.value }
		: { mode: 'id', value: locator };
}

export function parseNamedReference(locator: unknown, field: string): NamedReference {
	const { mode, value } = openLocator(locator);
	return mode === 'name' ? { name: parseText(value, field) } : { id: parseId(value, field) };
}

export function parsePersonReference(locator: unknown, field: string): PersonReference {
	const { mode, value } = openLocator(locator);
	return mode === 'email' ? { email: parseEmail(value, field) } : { id: parseId(value, field) };
}

/** The client company to act as, or undefined for the key's own account. */
export function parseAccount(
	account: unknown,
	companyLocator: () => unknown,
): NamedReference | undefined {
	const isOwn = oneOf(['own', 'client'])(account, 'Account') === 'own';
	return isOwn ? undefined : parseNamedReference(companyLocator(), 'Company');
}

/** What a reference goes by, and its value as an error quotes it. */
export function describeReference(reference: NamedReference | PersonReference): {
	kind: string;
	sought: string;
} {
	if ('name' in reference) return { kind: 'name', sought: show(reference.name) };
	if ('email' in reference) return { kind: 'email', sought: show(reference.email) };
	return { kind: 'ID', sought: show(reference.id) };
}
