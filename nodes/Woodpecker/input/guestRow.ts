import { Problem } from '../base/problem';
import { show } from '../base/show';
import { fold, trim } from '../base/text';
import { isBlank, textOf, unwrap } from '../base/values';
import { missing, parseCell, parseMailedName, parseText, type Parser } from './cell';
import { agreed, type Cell, type Cells } from './columns';
import { parseEmail, parseRecipient } from './email';
import type { GuestColumns, GuestField } from './guestColumns';
import { headerKey } from './headers';
import {
	isEmptyValue,
	KNOWN_PERMISSIONS,
	parseCheckbox,
	parsePermissions,
	permissionsKey,
} from './permissions';
import {
	OWN_ID,
	parsePersonReference,
	type NamedReference,
	type PersonReference,
} from './reference';
import { asPositiveInteger, parseId } from './scalars';

const NEARLY_PERMISSIONS = /^(?:guest)?(?:p(?:er|re)m+is|perms$|mailbox(?:access)?$)/;

export interface Invitee {
	email: string;
	name?: string;
}

/** One person, as a row of a table or of the form, or as an object in JSON. */
export class GuestRow {
	constructor(
		private readonly cells: Cells,
		readonly columns: GuestColumns,
	) {}

	company(): NamedReference {
		const id = this.read('companyId', parseId);
		const name = this.read('companyName', parseText);
		const either = this.read('company', parseText);
		if (either === undefined) {
			if (id !== undefined) return { id, name };
			if (name === undefined) throw missing('Company');
			return { name };
		}
		if (id === undefined && name === undefined) return { name: either, mayBeId: true };
		const number = asPositiveInteger(either);
		if (number !== undefined && either !== name && number === (id ?? number)) {
			return { id: number, name };
		}
		const names = (['company', 'companyName'] as const)
			.flatMap((field) => this.columns.cells(this.cells, field))
			.filter(({ value }) => !isBlank(value))
			.map((cell) => ({ ...cell, parsed: parseText(cell.value, 'Company') }));
		const agreedName = agreed(names) ?? either;
		return id === undefined ? { name: agreedName } : { id, name: agreedName };
	}

	/** Undefined when the row has neither an ID nor an email. */
	reference(): PersonReference | undefined {
		const email = this.read('email', parseEmail);
		const idField = this.columns.has('bareId') ? 'bareId' : 'guestId';
		if (email === undefined) return this.read(idField, parsePersonReference);
		const id = this.read(idField, (value, field) => {
			const number = asPositiveInteger(parseCell(value, field));
			if (number !== undefined) return number;
			throw new Problem(
				`'${field}' is not a valid ID`,
				`It is ${show(value)}, beside the email ${show(email)}. ${OWN_ID}`,
			);
		});
		return id === undefined ? { email } : { id, email };
	}

	invitee(): Invitee {
		const email = this.read('email', parseRecipient);
		if (email === undefined) throw missing('Email');
		const fromParts = (): string =>
			[this.read('firstName', parseMailedName), this.read('lastName', parseMailedName)]
				.join(' ')
				.trim();
		return { email, name: this.read('name', parseMailedName) ?? (fromParts() || undefined) };
	}

	/** Undefined when the row has no cell for them at all. */
	permissions(allowUnlisted: boolean): string[] | undefined {
		const listed = this.listedCells().map((cell) => ({
			...cell,
			parsed: parsePermissions(cell.value, allowUnlisted),
		}));
		const ticked = this.columns.cells(this.cells, 'mailboxes').map((cell) => ({
			...cell,
			parsed: parseCheckbox(cell, this.columns.isExtended) ? ['mailboxes'] : [],
		}));
		return agreed([...listed, ...ticked], permissionsKey);
	}

	/** Whether all its cells for permissions are empty, and if so, whether they are unticked boxes. */
	emptiness(): 'empty' | 'unticked' | undefined {
		const [listed, ticked] = [this.listedCells(), this.columns.cells(this.cells, 'mailboxes')];
		const cells = [...listed, ...ticked];
		if (!cells.length || !cells.every(({ value }) => isEmptyValue(value))) return undefined;
		return listed.length || ticked.some(({ value }) => value === null) ? 'empty' : 'unticked';
	}

	/** As typed, whether or not it is valid. */
	about(): { company?: string; email?: string } {
		const typed = (...fields: GuestField[]): string | undefined =>
			fields
				.flatMap((field) => this.columns.cells(this.cells, field))
				.map(({ value }) => trim(textOf(unwrap(value))))
				.find(Boolean);
		return { company: typed('companyName', 'company'), email: typed('email') };
	}

	/** An ignored column that was probably meant to give the permissions. */
	strayPermissions(): string | undefined {
		return this.columns.ignored.find(
			(header) =>
				NEARLY_PERMISSIONS.test(headerKey(header)) ||
				KNOWN_PERMISSIONS.includes(fold(textOf(unwrap(this.cells[header])))),
		);
	}

	private listedCells(): Cell[] {
		// Woodpecker's own examples give null for an invitee without permissions.
		return this.columns
			.cells(this.cells, 'permissions')
			.filter(({ header, value }) => header !== 'guest_permissions' || value !== null);
	}

	private read<Value>(field: GuestField, parse: Parser<Value>): Value | undefined {
		return this.columns.read(this.cells, field, parse);
	}
}
