import { Columns } from '../../../table/columns';
import { matchHeader, type ColumnChoices } from '../../../table/headers';
import { GUEST_COLUMNS, type Fields } from '../../../table/knownColumns';
import type { ColumnField } from '../shared/options';

export type GuestField = keyof typeof GUEST_COLUMNS;
export type GuestColumns = Columns<GuestField>;
/** Someone who is a guest already has an ID, and an invitee needs a name. */
type Audience = 'guests' | 'invitees';

/** What kind of list an operation takes. */
export interface GuestList {
	audience: Audience;
	mayBeAbsent?: boolean;
}

function only(...fields: GuestField[]): Fields<GuestField> {
	return Object.fromEntries(fields.map((field) => [field, GUEST_COLUMNS[field]]));
}

const PERMISSIONS = only('permissions', 'mailboxes');
const ACCESS = { ...PERMISSIONS, ...only('until', 'start') };
const ALIKE: GuestField[][] = [
	['company', 'companyName', 'companyId'],
	['permissions', 'mailboxes'],
	['email', 'guestId', 'bareId'],
];

type GuestChoices = ColumnChoices<GuestField>;

function guestField(stored: ColumnField): GuestField {
	if (stored === 'client') return 'company';
	return stored === 'clientId' ? 'companyId' : stored;
}

export function guestChoices({ ignored, named }: ColumnChoices<ColumnField>): GuestChoices {
	return {
		ignored,
		named: named.map(({ field, header }) => ({ field: guestField(field), header })),
		alike: ALIKE,
	};
}

/** Its `id` numbers its own rows. */
export function isOfDataTable(headers: string[]): boolean {
	return ['id', 'createdAt', 'updatedAt'].every((header) => headers.includes(header));
}

function fieldsFor(audience: Audience, headers: string[]): Fields<GuestField> {
	if (audience === 'invitees')
		return { ...ACCESS, ...only('email', 'name', 'firstName', 'lastName') };
	const known = { ...ACCESS, ...only('email', 'guestId') };
	// Databases give every row an `id` of its own, so that is only the last resort.
	return isOfDataTable(headers) || new Columns(headers, known).has('email', 'guestId')
		? known
		: { ...known, ...only('bareId') };
}

/** The columns of a table in which each row is one person. */
export function tableColumns(
	headers: string[],
	audience: Audience,
	withCompany: boolean,
	choices?: GuestChoices,
): GuestColumns {
	const company = withCompany ? only('company', 'companyName', 'companyId') : {};
	return new Columns(headers, { ...fieldsFor(audience, headers), ...company }, choices);
}

/**
 * The keys of one guest in JSON. `id` is the guest's, and a field's own key outranks its
 * synonyms, so that `permissions` can be set on a row that has Woodpecker's `guest_permissions`.
 */
export function jsonColumns(
	keys: string[],
	audience: Audience,
	choices?: GuestChoices,
): GuestColumns {
	const fields = fieldsFor(audience, keys);
	if (audience === 'guests' && keys.includes('id') && !isOfDataTable(keys)) {
		delete fields.guestId;
		fields.bareId = { names: ['id', ...GUEST_COLUMNS.guestId.names], ranks: [] };
	}
	for (const field of ['email', 'name', 'permissions'] as const) {
		const headers = GUEST_COLUMNS[field];
		if (keys.includes(field))
			fields[field] &&= { ...headers, names: headers.names.slice(0, 1), ranks: [] };
	}
	if (keys.includes('permissions')) delete fields.mailboxes;
	return new Columns(keys, fields, choices);
}

export function isPermissionsHeader(header: string): boolean {
	return !!matchHeader(header, PERMISSIONS);
}

export function isStartHeader(header: string): boolean {
	return !!matchHeader(header, only('start'));
}

export function isUntilHeader(header: string): boolean {
	return !!matchHeader(header, only('until'));
}
