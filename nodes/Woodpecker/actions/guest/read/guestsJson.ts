import { MissingValue, Problem } from '../../../base/problem';
import { isBlank, isEmptyList, isRecord, show } from '../../../base/values';
import { headerKey } from '../../../table/headers';
import { replacePlaceholdersOfKey } from '../../../values/expressions';
import { parseJson } from '../../../values/json';
import { openLocator } from '../../../values/reference';
import { isPermissionsHeader } from './guestColumns';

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

/** One guest as the user gave it, from a row of the form or from JSON. Nothing is checked yet. */
export function asGuestEntry(guest: unknown): Record<string, unknown> {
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

// Digits are valid both inside a text and alone in a list.
const MARK = /73519(\d{5})/g;

/**
 * For each guest of a JSON template, the blank `{{ }}` values that went into the keys that
 * `isWanted`. They leave no trace, so the template is filled once more with marks in their place.
 */
export function blanksByGuest(
	stored: unknown,
	isWanted: (key: string) => boolean,
	evaluate: (template: string) => unknown,
): (position: number) => unknown[] {
	const blanks: unknown[] = [];
	const marked = replacePlaceholdersOfKey(stored, isWanted, (placeholder) => {
		const value = evaluate(placeholder);
		const isMarked = isBlank(value) && !isEmptyList(value);
		return isMarked ? `73519${String(blanks.push(value) - 1).padStart(5, '0')}` : placeholder;
	});
	try {
		const guests = blanks.length ? guestsFromJson(evaluate(marked)) : [];
		return (position) =>
			Array.from(
				JSON.stringify(guests[position] ?? '').matchAll(MARK),
				([, index]) => blanks[Number(index)],
			);
	} catch {
		// A blank that stood for JSON of its own could be anyone's.
		return () => blanks;
	}
}
