// Whom a row is about.
import { Problem, raise } from '../../../base/problem';
import { sentences } from '../../../base/text';
import { isBlank, show } from '../../../base/values';
import type { About } from '../../../runner/row';
import { agreed } from '../../../table/columns';
import type { TableRow } from '../../../table/readTables';
import { isNothing, missing, parseCell, parseMailedName, parseText } from '../../../values/cell';
import { parseEmail, parseRecipient } from '../../../values/email';
import {
	asTyped,
	OWN_ID,
	parseNamedReference,
	parsePersonReference,
	type NamedReference,
	type PersonReference,
} from '../../../values/reference';
import { asPositiveInteger, parseId } from '../../../values/scalars';
import type { GuestField } from './guestColumns';
import { guestWithoutIdentity } from './guestsJson';

/** One person, as every source gives them. Nothing is checked yet. */
export interface GuestRow extends TableRow<GuestField> {
	source: 'form' | 'json' | 'table';
	absentCellAdvice?: string;
	/** The locator of a company that was chosen for all rows. */
	chosen?: { company: unknown };
	/** Whether the form's Permissions were left at "Select". */
	isUntouched?: boolean;
	/** The values of the `{{ }}` that a field was written from. */
	templateValues?: (field: 'permissions' | 'until') => unknown[];
}

export function companyOf({ cells, columns, chosen }: GuestRow): NamedReference {
	if (chosen) return parseNamedReference(chosen.company, 'Client');
	const id = columns.read(cells, 'companyId', parseId);
	const name = columns.read(cells, 'companyName', parseText);
	const either = columns.read(cells, 'company', parseText);
	if (either === undefined)
		return id === undefined ? { name: name ?? raise(missing('Client')) } : { id, name };
	if (id === undefined && name === undefined) return { name: either, mayBeId: true };
	const number = asPositiveInteger(either);
	if (number !== undefined && either !== name && number === (id ?? number))
		return { id: number, name };
	agreed(
		(['company', 'companyName'] as const)
			.flatMap((field) => columns.cells(cells, field))
			.filter(({ value }) => !isBlank(value))
			.map((cell) => ({ ...cell, parsed: parseText(cell.value, 'Client') })),
	);
	return { id, name: either };
}

export function guestOf({ cells, columns, source }: GuestRow): PersonReference {
	if (source === 'form') return parsePersonReference(cells.guestId, 'Guest');
	const email = columns.read(cells, 'email', parseEmail);
	const idField = columns.has('bareId') ? 'bareId' : 'guestId';
	if (email === undefined)
		return (
			columns.read(cells, idField, parsePersonReference) ??
			raise(source === 'json' ? guestWithoutIdentity() : missing('Email'))
		);
	const id = columns.read(cells, idField, (value, field) => {
		const number = asPositiveInteger(parseCell(value, field));
		if (number !== undefined) return number;
		throw new Problem(
			`'${field}' is not a valid ID`,
			`It is ${show(value)}, beside the email ${show(email)}.`,
			OWN_ID,
		);
	});
	return { id, email };
}

// The apostrophe that keeps a name from being read as a formula.
const FORMULA_GUARD = /^'(?=[=+@-])/;

export function inviteeOf({ cells, columns }: GuestRow): { email: string; name?: string } {
	const email = columns.read(cells, 'email', parseRecipient) ?? raise(missing('Email'));
	const read = (field: GuestField): string | undefined =>
		columns
			.read(cells, field, parseMailedName, ({ value }) => !isNothing(value))
			?.replace(FORMULA_GUARD, '')
			// A full name may have been joined from its parts.
			.split(' ')
			.filter((word) => !isNothing(word))
			.join(' ') || undefined;
	return {
		email,
		name: read('name') ?? (sentences(read('firstName'), read('lastName')) || undefined),
	};
}

/** As typed, whether or not it is valid. */
export function aboutRow({ cells, columns, chosen }: GuestRow): About {
	const typed = (...fields: GuestField[]): string | undefined =>
		fields
			.flatMap((field) => columns.cells(cells, field))
			.map(({ value }) => asTyped(value))
			.find(Boolean);
	const person = typed('email', 'guestId', 'bareId');
	return {
		company: chosen ? asTyped(chosen.company) : typed('companyName', 'company', 'companyId'),
		email: asPositiveInteger(person) ? `guest ${person}` : person,
	};
}
