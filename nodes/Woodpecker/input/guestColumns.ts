import {
	Columns,
	EMAIL_HEADERS,
	FIRST_NAME_HEADERS,
	LAST_NAME_HEADERS,
	type Vocabulary,
} from './columns';

const COMPANY_COLUMNS = {
	company: ['Company', 'Client', 'Client Company'],
	companyName: ['Company Name', 'Client Name'],
	companyId: ['Company ID', 'Client ID'],
};
const ID_COLUMNS = { guestId: ['Guest ID'], bareId: ['ID'] };
const NAME_COLUMNS = {
	name: ['Name', 'Full Name', 'Guest Name'],
	firstName: FIRST_NAME_HEADERS,
	lastName: LAST_NAME_HEADERS,
};
const COMMON_COLUMNS = {
	email: [...EMAIL_HEADERS, 'Guest Email'],
	permissions: ['Permissions', 'Permission', 'Guest Permissions'],
	mailboxes: ['Mailboxes'],
};

export const GUEST_COLUMNS = {
	...COMPANY_COLUMNS,
	...ID_COLUMNS,
	...NAME_COLUMNS,
	...COMMON_COLUMNS,
};

export type GuestField = keyof typeof GUEST_COLUMNS;
export type GuestColumns = Columns<GuestField>;
/** Someone who is a guest already has an ID, and an invitee needs a name. */
export type Audience = 'guests' | 'invitees';

function vocabularyFor(audience: Audience, headers: string[]): Vocabulary<GuestField> {
	if (audience === 'invitees') return { ...COMMON_COLUMNS, ...NAME_COLUMNS };
	const known = { ...COMMON_COLUMNS, guestId: ID_COLUMNS.guestId };
	// Databases give every row an `id` of its own, so that is only the last resort.
	return new Columns(headers, known).has('email', 'guestId') ? known : { ...known, ...ID_COLUMNS };
}

/** The columns of a table in which each row is one person. */
export function tableColumns(
	headers: string[],
	audience: Audience,
	withCompany: boolean,
): GuestColumns {
	const vocabulary = { ...vocabularyFor(audience, headers), ...(withCompany && COMPANY_COLUMNS) };
	return new Columns<GuestField>(headers, vocabulary);
}

/**
 * The keys of one guest in JSON. `id` is always the guest's, and a field's own key outranks its
 * synonyms, so that `permissions` can be set on a row that has Woodpecker's `guest_permissions`.
 */
export function jsonColumns(keys: string[], audience: Audience): GuestColumns {
	const vocabulary = vocabularyFor(audience, keys);
	if (audience === 'guests' && keys.includes('id')) {
		delete vocabulary.guestId;
		vocabulary.bareId = ['id', ...ID_COLUMNS.guestId];
	}
	for (const field of ['email', 'name', 'permissions'] as const) {
		if (keys.includes(field)) vocabulary[field] &&= GUEST_COLUMNS[field].slice(0, 1);
	}
	if (keys.includes('permissions')) delete vocabulary.mailboxes;
	return new Columns(keys, vocabulary);
}

export function isPermissionsHeader(header: string): boolean {
	return new Columns([header], COMMON_COLUMNS).has('permissions', 'mailboxes');
}
