import { Problem } from '../problem';
import { parseEmail } from './email';
import { parseJson } from './json';
import { openLocator, parsePersonReference, type PersonReference } from './reference';
import { parseId } from './scalars';
import { isBlank, isRecord, show } from './text';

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
	const parsed =
		typeof value === 'string' && !isBlank(value) ? parseJson(value, JSON_FIELD) : value;
	const guests = isRecord(parsed) && 'guests' in parsed ? unwrap(parsed) : parsed;
	if (isBlank(guests) || (Array.isArray(guests) && !guests.length)) {
		throw new Problem(
			`'${JSON_FIELD}' has no guests`,
			`Give at least one guest, such as ${JSON_EXAMPLE}. If it is an expression, check the field's name and that this item has it.`,
		);
	}
	if (Array.isArray(guests)) return guests;
	if (isRecord(guests)) return [guests];
	throw new Problem(
		`'${JSON_FIELD}' is not a list of guests`,
		`It is ${show(guests)}. Give one guest or a list, such as ${JSON_EXAMPLE}.`,
	);
}

function unwrap(wrapper: Record<string, unknown>): unknown {
	if (!('permissions' in wrapper)) return wrapper.guests;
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

export function parseGuestReference(guest: GuestEntry, fromForm: boolean): PersonReference {
	if (fromForm) return parsePersonReference(guest.guestId, 'Guest');
	if (!isBlank(guest.id)) return { id: parseId(guest.id, 'id') };
	if (!isBlank(guest.email)) return { email: parseEmail(guest.email, 'email') };
	throw new Problem(
		`A guest in '${JSON_FIELD}' has neither "id" nor "email"`,
		`Give one of the two, with the key in lower case, as in ${JSON_EXAMPLE}.`,
	);
}

/** An invitee's permissions, also under the key that Woodpecker's own examples give them. */
export function inviteePermissions(guest: GuestEntry): unknown {
	return 'permissions' in guest ? guest.permissions : guest.guest_permissions;
}

/** Tells a failed guest from the others of the same item. */
export function describeGuest(guest: unknown, position: number): string {
	const { id, email, guestId } = isRecord(guest) ? guest : ({} as GuestEntry);
	const known = [id, email, openLocator(guestId).value].find((value) => !isBlank(value));
	return `guest number ${position + 1} of the item${known === undefined ? '' : `, ${show(known)}`}`;
}
