import { Columns } from './columns';
import { matchHeader } from './headers';
import { GUEST_COLUMNS, type Vocabulary } from './vocabulary';

export type GuestField = keyof typeof GUEST_COLUMNS;
export type GuestColumns = Columns<GuestField>;
/** Someone who is a guest already has an ID, and an invitee needs a name. */
export type Audience = 'guests' | 'invitees';

function only(...fields: GuestField[]): Vocabulary<GuestField> {
	return Object.fromEntries(fields.map((field) => [field, GUEST_COLUMNS[field]]));
}

const PERMISSIONS = only('permissions', 'mailboxes');

function vocabularyFor(
	audience: Audience,
	headers: string[],
	isExtended: boolean,
): Vocabulary<GuestField> {
	if (audience === 'invitees')
		return { ...PERMISSIONS, ...only('email', 'name', 'firstName', 'lastName') };
	const known = { ...PERMISSIONS, ...only('email', 'guestId') };
	// Databases give every row an `id` of its own, so that is only the last resort.
	return new Columns(headers, known, isExtended).has('email', 'guestId')
		? known
		: { ...known, ...only('bareId') };
}

/** The columns of a table in which each row is one person. */
export function tableColumns(
	headers: string[],
	audience: Audience,
	withCompany: boolean,
	isExtended: boolean,
): GuestColumns {
	const company = withCompany ? only('company', 'companyName', 'companyId') : {};
	return new Columns(
		headers,
		{ ...vocabularyFor(audience, headers, isExtended), ...company },
		isExtended,
	);
}

/**
 * The keys of one guest in JSON. `id` is always the guest's, and a field's own key outranks its
 * synonyms, so that `permissions` can be set on a row that has Woodpecker's `guest_permissions`.
 */
export function jsonColumns(keys: string[], audience: Audience, isExtended: boolean): GuestColumns {
	const vocabulary = vocabularyFor(audience, keys, isExtended);
	if (audience === 'guests' && keys.includes('id')) {
		delete vocabulary.guestId;
		vocabulary.bareId = { always: ['id', ...GUEST_COLUMNS.guestId.always], ranks: [] };
	}
	for (const field of ['email', 'name', 'permissions'] as const) {
		const headers = GUEST_COLUMNS[field];
		if (keys.includes(field))
			vocabulary[field] &&= { ...headers, always: headers.always.slice(0, 1), ranks: [] };
	}
	if (keys.includes('permissions')) delete vocabulary.mailboxes;
	return new Columns(keys, vocabulary, isExtended);
}

export function isPermissionsHeader(header: string): boolean {
	return !!matchHeader(header, PERMISSIONS, true);
}

export function isCheckboxHeader(header: string): boolean {
	return matchHeader(header, PERMISSIONS, true)?.field === 'mailboxes';
}
