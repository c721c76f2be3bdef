import { formRows } from '../../../input/values/list';
import type { NamedReference, PersonReference } from '../../../input/values/reference';
import { readEntries } from '../../../runner/entries';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { Wish } from '../plan/outcome';
import { givenIn, permissionsFrom, type GivenRules } from './given';
import type { Audience, GuestColumns } from './guestColumns';
import { aboutRow, companyOf, guestOf, inviteeOf } from './guestRow';
import { readOptions, type GuestOptions } from './options';
import { guestSources } from './sources';

/** What kind of list an operation takes. */
export interface GuestList {
	audience: Audience;
	mayBeAbsent?: boolean;
}

/** A checked row, whose company and guest are not looked up yet. */
export interface GuestInput extends Omit<Wish, 'company'> {
	company: NamedReference;
	guest: PersonReference;
}

/** One checked row for each guest of each item, whatever the input mode. */
export async function readGuests(run: Run, list: GuestList): Promise<Array<Row<GuestInput>>> {
	const { inputMode, guests: storedForm } = run.node.parameters;
	const sourceOf = guestSources(run, list);
	const {
		isTool,
		features: { needsExplicitNone },
	} = run;
	const filledColumns = new Set<GuestColumns>();
	const rows = await readEntries(run, {
		noun: 'guests',
		leastPerItem: inputMode === 'fields' ? formRows(storedForm, 'guest').length : 1,
		split: async (parameters) => {
			let options: (GuestOptions & GivenRules) | undefined;
			return (await sourceOf(parameters)).map(({ label, subject, open }) => ({
				label,
				subject,
				parse: (record: RowRecord) => {
					const row = open();
					record.about = aboutRow(row);
					const company = companyOf(row);
					record.about.company ??= company.name;
					options ??= {
						...readOptions(run, parameters, row.source === 'table'),
						mayBeAbsent: !!list.mayBeAbsent,
						needsExplicitNone,
						isTool,
					};
					const guest: PersonReference & { name?: string } =
						list.audience === 'guests' ? guestOf(row) : inviteeOf(row);
					record.about.email ??= guest.email;
					const given = givenIn(row, options);
					if (Array.isArray(given)) filledColumns.add(row.columns);
					return { company, guest, options, given, columns: row.columns };
				},
			}));
		},
	});
	return await run.map(rows, ({ company, guest, options, given, columns }, { origin }) => {
		const permissions = permissionsFrom(given, filledColumns.has(columns), options);
		return {
			item: origin.item,
			company,
			guest,
			email: guest.email,
			name: guest.name,
			options,
			permissions: permissions ?? [],
			whySkipped: permissions ? undefined : 'The permissions are empty.',
		};
	});
}
