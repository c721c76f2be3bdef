import { Problem } from '../problem';
import { splitList } from './list';
import { fold, isBlank, show } from './text';

export const KNOWN_PERMISSIONS = ['mailboxes'];

const FIELD = 'Permissions';
const NONE = 'none';
const SEPARATOR = /[,;|\t\r\n]/;
// What an expression turns into when it builds text from a missing value.
const MISSING_AS_TEXT = ['undefined', 'null', 'nan'];
// A space is no separator and no part of a name, so that "no mailboxes" can never grant them.
const PERMISSION_NAME = /^[a-z][a-z0-9_.:-]{0,99}$/;
const HOW_TO_SAY_NONE = 'To remove all permissions on purpose, give "none" or an empty list [].';

export function missingPermissions(): Problem {
	return new Problem(
		`'${FIELD}' has no value`,
		`A missing value never removes access. If it comes from an expression, check the field's name and that this item has it. ${HOW_TO_SAY_NONE}`,
	);
}

function split(value: unknown): unknown[] {
	const names = splitList(value, FIELD, SEPARATOR);
	const isOnlySeparators = !names.length && typeof value === 'string' && !value.includes('[');
	if (isOnlySeparators) throw missingPermissions();
	return names;
}

function parseName(value: unknown, allowUnlisted: boolean): string {
	const name = typeof value === 'string' ? fold(value) : '';
	if (isBlank(value) || MISSING_AS_TEXT.includes(name)) throw missingPermissions();
	if (name === NONE || KNOWN_PERMISSIONS.includes(name)) return name;
	const couldBeNew = PERMISSION_NAME.test(name);
	if (couldBeNew && allowUnlisted) return name;
	const ifNew = couldBeNew
		? " If Woodpecker has added it, turn on the option 'Allow Unlisted Permissions'."
		: '';
	throw new Problem(
		`'${FIELD}' holds an unknown permission`,
		`It is ${show(value)}. Valid permissions: ${KNOWN_PERMISSIONS.join(', ')}. ${HOW_TO_SAY_NONE}${ifNew}`,
	);
}

/** An empty result removes all access, so only `[]`, `""` and `none` give one. */
export function parsePermissions(value: unknown, allowUnlisted: boolean): string[] {
	if (value === '') return [];
	const names = new Set(Array.from(split(value), (name) => parseName(name, allowUnlisted)));
	if (!names.has(NONE)) return [...names];
	if (names.size === 1) return [];
	throw new Problem(
		`'${FIELD}' holds both "none" and a permission`,
		'Give either "none" or the permissions that the guest should hold.',
	);
}

/** Equal for the same permissions in any order. */
export function permissionsKey(permissions: readonly string[]): string {
	return [...new Set(permissions.map(fold))].sort().join(', ') || NONE;
}
