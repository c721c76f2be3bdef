import { Columns } from '../../../input/tables/columns';
import { ALL_WORDS, type Vocabulary } from '../../../input/tables/vocabulary';
import { GUEST_COLUMNS, type Fields } from '../../../input/tables/words';

export type GuestField = keyof typeof GUEST_COLUMNS;
export type GuestColumns = Columns<GuestField>;
/** Someone who is a guest already has an ID, and an invitee needs a name. */
export type Audience = 'guests' | 'invitees';

/** What kind of list an operation takes. */
export interface GuestList {
	audience: Audience;
	mayBeAbsent?: boolean;
}

function only(...fields: GuestField[]): Fields<GuestField> {
	return Object.fromEntries(fields.map((field) => [field, GUEST_COLUMNS[field]]));
}

const PERMISSIONS = only('permissions', 'mailboxes');

function fieldsFor(
	audience: Audience,
	headers: string[],
	vocabulary: Vocabulary,
): Fields<GuestField> {
	if (audience === 'invitees')
		return { ...PERMISSIONS, ...only('until', 'email', 'name', 'firstName', 'lastName') };
	const known = { ...PERMISSIONS, ...only('until', 'email', 'guestId') };
	// Databases give every row an `id` of its own, so that is only the last resort.
	return new Columns(headers, known, vocabulary).has('email', 'guestId')
		? known
		: { ...known, ...only('bareId') };
}

/** The columns of a table in which each row is one person. */
export function tableColumns(
	headers: string[],
	audience: Audience,
	withCompany: boolean,
	vocabulary: Vocabulary,
): GuestColumns {
	const company = withCompany ? only('company', 'companyName', 'companyId') : {};
	return new Columns(
		headers,
		{ ...fieldsFor(audience, headers, vocabulary), ...company },
		vocabulary,
	);
}

/**
 * The keys of one guest in JSON. `id` is always the guest's, and a field's own key outranks its
 * synonyms, so that `permissions` can be set on a row that has Woodpecker's `guest_permissions`.
 */
export function jsonColumns(
	keys: string[],
	audience: Audience,
	vocabulary: Vocabulary,
): GuestColumns {
	const fields = fieldsFor(audience, keys, vocabulary);
	if (audience === 'guests' && keys.includes('id')) {
		delete fields.guestId;
		fields.bareId = { always: ['id', ...GUEST_COLUMNS.guestId.always], ranks: [] };
	}
	for (const field of ['email', 'name', 'permissions'] as const) {
		const headers = GUEST_COLUMNS[field];
		if (keys.includes(field))
			fields[field] &&= { ...headers, always: headers.always.slice(0, 1), ranks: [] };
	}
	if (keys.includes('permissions')) delete fields.mailboxes;
	return new Columns(keys, fields, vocabulary);
}

export function isPermissionsHeader(header: string): boolean {
	return !!ALL_WORDS.match(header, PERMISSIONS);
}

export function isUntilHeader(header: string): boolean {
	return !!ALL_WORDS.match(header, only('until'));
}
