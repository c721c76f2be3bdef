import type { Finding } from '../../../base/finding';
import { mapLazily } from '../../../base/lazy';
import { getOrCreate } from '../../../base/maps';
import { show } from '../../../base/show';
import { bareAddress } from '../../../input/values/email';
import { formRows } from '../../../input/values/list';
import type { NamedReference, PersonReference } from '../../../input/values/reference';
import { readEntries } from '../../../runner/entries';
import type { Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { readOptions, type GuestOptions } from '../shared/options';
import type { Until } from '../shared/until';
import { givenIn, permissionsFrom, type Column, type Given, type GivenRules } from './given';
import type { GuestColumns, GuestList } from './guestColumns';
import { aboutRow, companyOf, guestOf, inviteeOf, type GuestRow } from './guestRow';
import { guestSources } from './sources';
import { laterStartOf, type LaterStart } from './start';
import { untilOf } from './until';
import { addressBehindEntra, UnusedColumns } from './unusedColumns';

/** A checked row, whose company and guest are not looked up yet. */
export interface GuestInput {
	company: NamedReference;
	guest: PersonReference & { name?: string };
	options: GuestOptions & GivenRules;
	given: Given;
	column: Column;
	until?: Until;
	/** Why the row is not to be applied yet. */
	laterStart?: LaterStart;
	/** Why it must not grant. */
	end?: Finding;
	/** Undefined if the person is to be left alone. It is settled once the whole column is read. */
	permissions?: string[];
}

function checkAddress(run: Run, email: string | undefined): void {
	const meant = email && addressBehindEntra(email);
	if (!meant) return;
	run.refuse({
		message: "This is Microsoft Entra's name for a guest, and not their email",
		cause: `It is ${show(email)}, which probably stands for ${show(meant)}.`,
		cure: 'Give that address, which Entra exports in the column "mail".',
		refusesFrom: 1.4,
	});
}

function expiredButEmpty({ text }: Until): Finding {
	return {
		message: 'An expired row has no permissions, and so is skipped',
		cause: `Its Until is ${text}.`,
		cure: 'To end the access, write "none" in that row.',
		refusesFrom: 1.4,
	};
}

function settledPermissions(run: Run, input: GuestInput): string[] | undefined {
	const { given, column, options, until, laterStart, end } = input;
	if (laterStart) return undefined;
	const permissions = permissionsFrom(given, column, options);
	if (until?.hasPassed) return permissions || run.heeds(expiredButEmpty(until)) ? [] : undefined;
	if (end && permissions?.length) run.refuse(end);
	return permissions;
}

/** One checked row for each guest of each item, whatever the input mode. */
export async function readGuests(run: Run, list: GuestList): Promise<Array<Row<GuestInput>>> {
	const { inputMode, guests: storedForm } = run.node.parameters;
	const unusedColumns = new UnusedColumns();
	const sourceOf = guestSources(run, list, unusedColumns);
	const { isTool, refuse } = run;
	const { needsExplicitNone, readsMoreDates } = run.features;
	const dates = { now: run.startedAt, timeZone: run.context.getTimezone(), readsMoreDates, refuse };
	const tables = new Map<GuestColumns, Column>();

	function inputOf(
		row: GuestRow,
		record: RowRecord,
		optionsOf: () => GuestInput['options'],
	): GuestInput {
		const column = getOrCreate(tables, row.columns, () => ({ rows: 0, isFilled: false }));
		column.rows++;
		record.about = aboutRow(row);
		// Naming the Email answers for the table's other columns, but not for what stands beside it.
		const { columns, unused } = row;
		const open = columns.isNamed('email')
			? unused.filter(({ header }) => !columns.headers.includes(header))
			: unused;
		unusedColumns.noteAddresses(open, bareAddress(record.about.email ?? ''));
		const company = companyOf(row);
		const options = optionsOf();
		const guest: GuestInput['guest'] = list.audience === 'guests' ? guestOf(row) : inviteeOf(row);
		checkAddress(run, guest.email);
		const given = givenIn(row, options);
		column.isFilled ||= Array.isArray(given);

		const rules = { ...dates, dateOrder: options.dateOrder };
		const until = untilOf(row, rules);
		const start = until?.hasPassed ? undefined : laterStartOf(row, rules);
		const revokes = Array.isArray(given) && !given.length;
		const laterStart =
			start && (start.isCertain || !revokes) && run.heeds(start) ? start : undefined;
		const end = unusedColumns.endOf(row.unused);
		return {
			company,
			guest,
			options,
			given,
			column,
			until,
			laterStart,
			end,
			permissions: undefined,
		};
	}

	const rows = await readEntries(run, {
		noun: 'guests',
		leastPerItem: inputMode === 'fields' ? formRows(storedForm, 'guest').length : 1,
		split: async (parameters) => {
			let options: GuestInput['options'] | undefined;
			const optionsFor = ({ source }: GuestRow): GuestInput['options'] => {
				options ??= {
					...readOptions(run, parameters, source === 'table'),
					mayBeAbsent: !!list.mayBeAbsent,
					needsExplicitNone,
					isTool,
				};
				return options;
			};
			return mapLazily(await sourceOf(parameters), ({ label, subject, open }) => ({
				label,
				subject,
				parse: (record: RowRecord): GuestInput => {
					const row = open();
					return inputOf(row, record, () => optionsFor(row));
				},
			}));
		},
	});
	const { finding } = unusedColumns;
	if (finding) refuse(finding);

	const settled: Array<Row<GuestInput>> = [];
	await run.each(rows, (value, record) => {
		value.permissions = settledPermissions(run, value);
		settled.push({ record, value });
	});
	return settled;
}
