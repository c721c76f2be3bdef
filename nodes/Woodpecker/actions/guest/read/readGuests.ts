import { mapLazily, once } from '../../../base/once';
import { formRows } from '../../../input/values/list';
import type { NamedReference, PersonReference } from '../../../input/values/reference';
import { readEntries } from '../../../runner/entries';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import type { Wish } from '../plan/outcome';
import { givenIn, permissionsFrom, type Column, type GivenRules } from './given';
import type { Audience, GuestColumns } from './guestColumns';
import { aboutRow, companyOf, guestOf, inviteeOf } from './guestRow';
import { readOptions, type GuestOptions } from './options';
import { guestSources } from './sources';
import { untilOf } from './until';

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
	const clock = { now: Date.now(), timeZone: run.context.getTimezone() };
	const tables = new Map<GuestColumns, Column>();
	const rows = await readEntries(run, {
		noun: 'guests',
		leastPerItem: inputMode === 'fields' ? formRows(storedForm, 'guest').length : 1,
		split: async (parameters) => {
			let options: (GuestOptions & GivenRules) | undefined;
			return mapLazily(await sourceOf(parameters), ({ label, subject, open }) => ({
				label,
				subject,
				parse: (record: RowRecord) => {
					const row = open();
					const column = once(tables, row.columns, () => ({ rows: 0, isFilled: false }));
					column.rows++;
					record.about = aboutRow(row);
					const company = companyOf(row);
					options ??= {
						...readOptions(run, parameters, row.source === 'table'),
						mayBeAbsent: !!list.mayBeAbsent,
						needsExplicitNone,
						isTool,
					};
					const guest: PersonReference & { name?: string } =
						list.audience === 'guests' ? guestOf(row) : inviteeOf(row);

					const given = givenIn(row, options);
					column.isFilled ||= Array.isArray(given);
					return { company, guest, options, given, column, until: untilOf(row, clock) };
				},
			}));
		},
	});
	return await run.map(rows, ({ company, guest, options, given, column, until }, { origin }) => {
		const permissions = permissionsFrom(given, column, options);
		return {
			item: origin.item,
			company,
			guest,
			email: guest.email,
			name: guest.name,
			options,
			until,
			permissions: (!until?.hasPassed && permissions) || [],
			whySkipped: permissions ? undefined : 'The permissions are empty.',
		};
	});
}
