import { mapLazily } from '../../../base/lazy';
import { getOrCreate } from '../../../base/maps';
import { formRows } from '../../../input/values/list';
import type { NamedReference, PersonReference } from '../../../input/values/reference';
import { readEntries } from '../../../runner/entries';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { readOptions, type GuestOptions } from '../shared/options';
import type { Until } from '../shared/until';
import { givenIn, permissionsFrom, type Column, type Given, type GivenRules } from './given';
import type { GuestColumns, GuestList } from './guestColumns';
import { aboutRow, companyOf, guestOf, inviteeOf } from './guestRow';
import { guestSources } from './sources';
import { untilOf } from './until';

/** A checked row, whose company and guest are not looked up yet. */
export interface GuestInput {
	company: NamedReference;
	guest: PersonReference & { name?: string };
	options: GuestOptions & GivenRules;
	given: Given;
	column: Column;
	until?: Until;
	/** Undefined if the person is to be left alone. It is settled once the whole column is read. */
	permissions?: string[];
}

/** One checked row for each guest of each item, whatever the input mode. */
export async function readGuests(run: Run, list: GuestList): Promise<Array<Row<GuestInput>>> {
	const { inputMode, guests: storedForm } = run.node.parameters;
	const sourceOf = guestSources(run, list);
	const {
		isTool,
		features: { needsExplicitNone },
	} = run;
	const clock = { now: run.startedAt, timeZone: run.context.getTimezone() };
	const tables = new Map<GuestColumns, Column>();
	const rows = await readEntries(run, {
		noun: 'guests',
		leastPerItem: inputMode === 'fields' ? formRows(storedForm, 'guest').length : 1,
		split: async (parameters) => {
			let options: (GuestOptions & GivenRules) | undefined;
			return mapLazily(await sourceOf(parameters), ({ label, subject, open }) => ({
				label,
				subject,
				parse: (record: RowRecord): GuestInput => {
					const row = open();
					const column = getOrCreate(tables, row.columns, () => ({ rows: 0, isFilled: false }));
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
					return {
						company,
						guest,
						options,
						given,
						column,
						until: untilOf(row, clock),
						permissions: undefined,
					};
				},
			}));
		},
	});
	const settled: Array<Row<GuestInput>> = [];
	await run.each(rows, (value, record) => {
		value.permissions = permissionsFrom(value.given, value.column, value.options);
		settled.push({ record, value });
	});
	return settled;
}
