import type { User } from '../../../api/guests';
import { MissingValue, Problem } from '../../../base/problem';
import { fold } from '../../../base/text';
import { isBlank, show, textOf, unwrap } from '../../../base/values';
import { asTick } from '../../../table/checkbox';
import { parseCell } from '../../../values/cell';
import { splitList } from '../../../values/list';

export const KNOWN_PERMISSIONS = ['mailboxes'];

const FIELD = 'Permissions';
const NONE = 'none';
const SEPARATOR = /[,;|\t\r\n]/;
// What an expression turns into when it builds text from a missing value.
const MISSING_AS_TEXT = ['undefined', 'null', 'nan'];
// A space is no separator and no part of a name, so that "no mailboxes" can never grant them.
const PERMISSION_NAME = /^[a-z][a-z0-9_.:-]{0,99}$/;
const HOW_TO_SAY_NONE = 'To remove all permissions on purpose, write "none".';

export function missingPermissions(
	nodeAdvice = "If it comes from a column, check the column's name and that this row has it.",
): Problem {
	return new MissingValue(
		`'${FIELD}' has no value`,
		`A missing value never removes access. ${HOW_TO_SAY_NONE}`,
		nodeAdvice,
	);
}

function split(value: unknown): unknown[] {
	const names = splitList(value, FIELD, SEPARATOR);
	const text = unwrap(value);
	const isOnlySeparators = !names.length && typeof text === 'string' && !text.includes('[');
	if (isOnlySeparators) throw missingPermissions();
	return names;
}

function parsePermission(value: unknown, allowUnlisted: boolean): string {
	if (isBlank(value)) throw missingPermissions();
	const cell = parseCell(value, FIELD);
	if (asTick(cell) !== undefined)
		throw new Problem(
			`'${FIELD}' holds a checkbox's value instead of a permission`,
			`It is ${show(cell)}. Give "mailboxes" or "none". Or name that column "Mailboxes".`,
			"Columns are found by their names if 'Input Mode' is 'Map Automatically' or 'File'.",
		);
	const name = fold(textOf(cell));
	if (MISSING_AS_TEXT.includes(name)) throw missingPermissions();
	if (name === NONE || KNOWN_PERMISSIONS.includes(name)) return name;
	const couldBeNew = PERMISSION_NAME.test(name);
	if (couldBeNew && allowUnlisted) return name;
	const ifNew = couldBeNew
		? "If Woodpecker has added it, turn on the option 'Allow Unlisted Permissions'."
		: '';
	throw new Problem(
		`'${FIELD}' holds an unknown permission`,
		`It is ${show(value)}. Valid permissions: ${KNOWN_PERMISSIONS.join(', ')}. ${HOW_TO_SAY_NONE}`,
		ifNew,
	);
}

/** An empty result removes all access, so only `[]`, `""` and `none` give one. */
export function parsePermissions(value: unknown, allowUnlisted: boolean): string[] {
	if (value === '') return [];
	const names = new Set(Array.from(split(value), (name) => parsePermission(name, allowUnlisted)));
	if (!names.has(NONE)) return [...names];
	if (names.size === 1) return [];
	throw new Problem(
		`'${FIELD}' holds both "none" and a permission`,
		'Give either "none" or the permissions that the guest should hold.',
	);
}

/** Equal for the same permissions in any order. */
export function permissionsKey(permissions: readonly string[]): string {
	return (
		(permissions.length > 1
			? [...new Set(permissions.map(fold))].sort().join(', ')
			: fold(permissions.join())) || NONE
	);
}

export function isSameAccess(one: string[], other: string[]): boolean {
	return permissionsKey(one) === permissionsKey(other);
}

export function holdsPermission({ guest_permissions }: User): boolean {
	return guest_permissions.length > 0;
}

export function lacking(wanted: string[], held: string[]): string[] {
	if (!held.length) return wanted;
	return wanted.filter((permission) => !held.some((one) => fold(one) === fold(permission)));
}
