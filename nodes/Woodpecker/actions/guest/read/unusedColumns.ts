// A column that the node does not use is judged by what it holds, unless the user has set it aside.

import { getOrCreate } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { fold, listed, sentences, trim } from '../../../base/text';
import { show, textOf } from '../../../base/values';
import type { Cell } from '../../../table/columns';
import { plainKey } from '../../../table/headers';
import {
	kindOfHeader,
	saysEnded,
	valuesIn,
	type HeaderKind,
} from '../../../table/unusedColumnKinds';
import { startOfRange } from '../../../values/date';
import { addressesInCell, isAddress } from '../../../values/email';
import { DateColumns } from './dateColumns';
import { namesPermission } from './given';
import { isStartHeader, type GuestColumns, type GuestField } from './guestColumns';

const MOST_NAMED = 20;
const ENTRA_GUEST = /^(.+)_([^_]+)#EXT#@/i;
// As a cell, it begins a second table.
const HEADER_OF_IDS = /^\s*guest ?id\s*$/i;
const DATES = 'A column of dates is not read, and may say when access ends';
const ADDRESSES = 'A second column holds email addresses, and may say who is meant';
const IGNORE = "If a column decides nothing, name it in the option 'Columns to Ignore'.";

interface Seen {
	kind: HeaderKind;
	isStart: boolean;
	address?: string;
}

function addressesIn(value: unknown): string[] {
	return valuesIn(value).flatMap(addressesInCell).filter(isAddress);
}

/** The address that Microsoft Entra has made this name from, if it is one. */
export function addressBehindEntra(name: string): string | undefined {
	const [, person, domain] = ENTRA_GUEST.exec(name) ?? [];
	return person && `${person}@${domain}`;
}

function examples(columns: Array<[header: string, example: unknown]>): string {
	const each = columns.map(
		([header, example]) => `${show(trim(header))} (${show(startOfRange(example))})`,
	);
	return `This is about ${listed(each, MOST_NAMED)}.`;
}

export class UnusedColumns {
	private readonly seen = new Map<string, Seen>();

	readonly dates: DateColumns;

	constructor(isPast: (value: unknown) => boolean) {
		this.dates = new DateColumns(isPast);
	}

	/** Takes a filled cell, and says whether its row has to keep it. */
	readonly notice = (cell: Cell): boolean => {
		const { header, value } = cell;
		const seen = this.about(header);
		const { kind, isStart } = seen;
		if (isStart || valuesIn(value).some((one) => saysEnded(one, kind) || namesPermission(one)))
			return true;
		if (kind.isNote) return false;
		if (HEADER_OF_IDS.test(textOf(value))) seen.address ??= textOf(value);
		if (this.dates.notice(cell, kind)) return true;
		return !kind.isRole && seen.address === undefined && addressesIn(value).length > 0;
	};

	/** A second table beside the first shows in the header, as a person's row or as the same fields again. */
	noteHeaders({ headers, unknown, fieldOf: fields }: GuestColumns): void {
		const under = (...wanted: GuestField[]): string[] =>
			headers.filter((header) => wanted.some((field) => fields.get(header) === field));
		const [first, ...later] = under('email');
		const again = under('permissions').length > 1 || under('mailboxes').length > 1 ? later : [];
		// Under the very same header, two people in one row disagree, and fail it.
		for (const header of again.filter((one) => !plainKey(one).startsWith(plainKey(first))))
			this.about(header).address ??= trim(header);
		this.noteAddresses(
			unknown.map((header) => ({ header, value: header })),
			undefined,
		);
	}

	/** The row's own address a second time says nothing new. */
	noteAddresses(unused: readonly Cell[], own: string | undefined): void {
		for (const { header, value } of unused) {
			const seen = this.about(header);
			if (seen.kind.isNote || seen.kind.isRole) continue;
			seen.address ??= addressesIn(value).find(
				(address) => fold(addressBehindEntra(address) ?? address) !== fold(own ?? ''),
			);
		}
	}

	/** For a row that grants. */
	endOf(unused: readonly Cell[]): Problem | undefined {
		const cell = unused.find(({ header, value }) =>
			valuesIn(value).some((one) => saysEnded(one, this.about(header).kind)),
		);
		return (
			cell &&
			new Problem(
				'This row grants access to someone who may have left',
				`The column ${show(trim(cell.header))} says ${show(valuesIn(cell.value))}. If the person has left, give them "none". Otherwise correct that cell.`,
				"If the column is about something else, name it in the option 'Columns to Ignore'.",
			)
		);
	}

	/** Then it is not even sure who is meant. */
	get hasSecondAddress(): boolean {
		return [...this.seen.values()].some(({ address }) => address);
	}

	/** What is wrong with the table as a whole, once all its rows were noted. */
	get question(): Problem | undefined {
		const dates = [...this.dates.questioned];
		const addresses = [...this.seen].flatMap(([header, { address }]): Array<[string, unknown]> =>
			address ? [[header, address]] : [],
		);
		const asked = [dates, addresses].filter(({ length }) => length);
		if (!asked.length) return undefined;
		return new Problem(
			dates.length ? DATES : ADDRESSES,
			asked.map(examples).join(`\n${ADDRESSES}. `),
			`Say which column is which in the option 'Column Names'. ${IGNORE}`,
			sentences(
				dates.length && 'Name the column that says when access ends "Until".',
				addresses.length && 'Name the column with the guests\' addresses "Email".',
				'Remove any other such column.',
			),
		);
	}

	private about(header: string): Seen {
		return getOrCreate(this.seen, header, () => ({
			kind: kindOfHeader(header),
			isStart: isStartHeader(header),
		}));
	}
}
