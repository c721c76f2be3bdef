// A guest as a row that any spreadsheet keeps as text, and that Sync reads back unchanged.
import type { IDataObject } from 'n8n-workflow';

import type { Company } from '../../../api/companies';
import type { User } from '../../../api/guests';
import type { Roster } from '../../../api/roster';
import { trim } from '../../../base/text';
import { parseText } from '../../../values/cell';
import { permissionsKey } from './permissions';

// What a spreadsheet would take for a formula, a number, a date or a truth value.
const NOT_TEXT = /^['=+@-]|^[\P{L}e]+$|^(?:true|false)$/iu;

function asText(cell: string): string {
	const text = trim(cell);
	return NOT_TEXT.test(text) ? `'${text}` : text;
}

/** A client's name or, if that would not lead back to this client alone, its ID. */
export function clientCell({ id, name }: Company, clients: Roster<Company>): string {
	// Google Sheets takes the apostrophe away, and a file keeps it.
	const leadsBack = (cell: string): boolean => {
		try {
			const matches = clients.matching({ name: parseText(cell, 'Client'), mayBeId: true });
			return matches.map((match) => match.id).join() === String(id);
		} catch {
			return false;
		}
	};
	return [name, asText(name)].every(leadsBack) ? asText(name) : String(id);
}

export function sheetRow(
	Client: string,
	{ email, name, guest_permissions }: Pick<User, 'email' | 'name' | 'guest_permissions'>,
): IDataObject {
	return {
		Client,
		Email: asText(email),
		Name: asText(name),
		Permissions: permissionsKey(guest_permissions),
	};
}
