import { MissingValue, Problem } from '../../../base/problem';
import { show } from '../../../base/show';
import { isBlank, isRecord } from '../../../base/values';
import { headerKey } from '../../../input/tables/headers';
import { parseJson } from '../../../input/values/json';
import { openLocator } from '../../../input/values/reference';
import { isPermissionsHeader } from './guestColumns';

/** One guest as the user gave it, from a row of the form or from JSON. Nothing is checked yet. */
export type GuestEntry = Record<string, unknown>;

const JSON_FIELD = 'Guests (JSON)';
const JSON_EXAMPLE = '[{"email": "name@example.com", "permissions": ["mailboxes"]}]';

function isBlankRow(row: unknown): boolean {
	const { guestId, email, name } = asGuestEntry(row);
	return [openLocator(guestId).value, email, name].every(isBlank);
}

/** Takes the stored rows. n8n turns an expression on the collection into none, or blank ones. */
export function checkFormHasGuests(storedRows: unknown): void {
	if (Array.isArray(storedRows) && !storedRows.every(isBlankRow)) return;
	throw new Problem(
		"'Guests' has no guests",
		`Select 'Add Guest' and fill it in. n8n cannot fill the whole 'Guests' list from an expression: for that, set 'Input Mode' to 'JSON' and put the expression in '${JSON_FIELD}'.`,
	);
}

export function guestsFromJson(value: unknown): unknown[] {
	const parsed = isBlank(value) ? value : parseJson(value, JSON_FIELD);
	const guests = isRecord(parsed) ? withoutWrapper(parsed) : parsed;
	if (isBlank(guests)) {
		throw new MissingValue(
			`'${JSON_FIELD}' has no guests`,
			`Give at least one guest, such as ${JSON_EXAMPLE}. If it comes from a column, check the column's name and that this row has it filled in.`,
		);
	}
	if (Array.isArray(guests)) return guests;
	if (isRecord(guests)) return [guests];
	throw new Problem(
		`'${JSON_FIELD}' is not a list of guests`,
		`It is ${show(guests)}. Give one guest or a list, such as ${JSON_EXAMPLE}.`,
	);
}

function withoutWrapper(object: Record<string, unknown>): unknown {
	const keys = Object.keys(object);
	const isGuest = 'permissions' in object;
	const key =
		'guests' in object ? 'guests' : keys.find((key) => !isGuest && headerKey(key) === 'guests');
	if (key === undefined) return object;
	if (!keys.some(isPermissionsHeader)) return object[key];
	throw new Problem(
		`'${JSON_FIELD}' has both "guests" and "permissions" at its top`,
		`It could be one guest or a list. Give each guest their own permissions, such as ${JSON_EXAMPLE}.`,
	);
}

export function asGuestEntry(guest: unknown): GuestEntry {
	if (isRecord(guest)) return guest;
	throw new Problem(
		`An entry of '${JSON_FIELD}' is not a guest`,
		`It is ${show(guest)}. Each guest is an object, as in ${JSON_EXAMPLE}.`,
	);
}

export function guestWithoutIdentity(): Problem {
	return new MissingValue(
		`A guest in '${JSON_FIELD}' has neither "id" nor "email"`,
		`Give one of the two, as in ${JSON_EXAMPLE}.`,
	);
}

/** Tells a failed guest from the others of the same item. */
export function describeGuest(guest: unknown, position: number): string {
	const { id, email, guestId } = isRecord(guest) ? guest : ({} as GuestEntry);
	const known = [id, email, openLocator(guestId).value].find((value) => !isBlank(value));
	return `guest number ${position + 1} of the item${known === undefined ? '' : `, ${show(known)}`}`;
}
