import { getOrCreate, mapLazily } from '../../../base/collections';
import { Problem } from '../../../base/problem';
import { listed } from '../../../base/text';
import { show } from '../../../base/values';
import { readEntries } from '../../../runner/entries';
import type { About, Row, RowRecord } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { fitsCheckbox } from '../../../table/checkbox';
import { dayAt, type DateOrder } from '../../../values/date';
import { latestDayIn } from '../../../values/dateLike';
import { bareAddress } from '../../../values/email';
import { formRows } from '../../../values/list';
import type { NamedReference, PersonReference } from '../../../values/reference';
import { readOptions, type GuestOptions } from '../shared/options';
import type { RequestedChange, Until } from '../shared/requestedChange';
import { doubtOf, type DateQuestion, type RowQuestions } from './dateColumns';
import { givenIn, permissionsFrom, type Column, type Given, type GivenRules } from './given';
import type { GuestColumns, GuestList } from './guestColumns';
import { aboutRow, companyOf, guestOf, inviteeOf, type GuestRow } from './guestRow';
import { laterStartOf, NO_END, untilOf, type LaterStart } from './period';
import { guestSources } from './sources';
import { addressBehindEntra, UnusedColumns } from './unusedColumns';

/** A checked row, whose company and guest are not looked up yet. */
export interface GuestInput extends RowQuestions {
	company: NamedReference;
	guest: PersonReference & { name?: string };
	options: GuestOptions & GivenRules;
	given: Given;
	column: Column;
	until?: Until;
	/** Why the row is not to be applied yet. */
	laterStart?: LaterStart;
	/** Undefined if the person is to be left alone. It is settled once the whole column is read. */
	permissions?: string[];
	doubt?: RequestedChange['doubt'];
}

export interface GuestRows<Value> {
	rows: Array<Row<Value>>;
	/** About the columns of dates that are not read. */
	question?: Problem;
}

function checkAddress(email: string | undefined): void {
	const meant = email && addressBehindEntra(email);
	if (!meant) return;
	throw new Problem(
		"This is Microsoft Entra's name for a guest, and not their email",
		`It is ${show(email)}, which probably stands for ${show(meant)}. Give that address, which Entra exports in the column "mail".`,
	);
}

/** A model may have the year wrong, and the row would then revoke. */
function grantHasExpired({ text }: Until): Problem {
	return new Problem(
		"'Until' has passed already",
		`It is ${text}. To grant access, give a day that is still to come, and check the year. To remove it, give the permissions "none".`,
	);
}

function noteAddresses(
	unusedColumns: UnusedColumns,
	row: GuestRow,
	{ email }: About = aboutRow(row),
): void {
	// Naming the Email answers for the table's other columns, but not for what stands beside it.
	const { columns, unused } = row;
	const open = columns.isNamed('email')
		? unused.filter(({ header }) => !columns.headers.includes(header))
		: unused;
	unusedColumns.noteAddresses(open, bareAddress(email ?? ''));
}

function isNone(given: Given): boolean {
	return Array.isArray(given) && !given.length;
}

/** Throws if it is not sure who is meant. */
async function dateQuestionOf(
	run: Run,
	rows: Array<Row<GuestInput>>,
	unusedColumns: UnusedColumns,
): Promise<DateQuestion | undefined> {
	await run.each(rows, ({ unused, given, options, until, laterStart }) => {
		const gives = options.mayBeAbsent || (Array.isArray(given) && given.length > 0);
		unusedColumns.dates.noteRow(unused, gives && !until?.hasPassed && !laterStart);
	});
	const { question, hasSecondAddress, dates } = unusedColumns;
	if (dates.events.length)
		run.hint(
			`The dates under ${listed(dates.events.map(show), 20)} are all past, so they are taken to say when something happened, and end nobody's access.`,
		);
	if (!question) return undefined;
	if (hasSecondAddress) throw question;
	return { headers: [...dates.questioned.keys()], problem: question };
}

function settledPermissions(run: Run, input: GuestInput): string[] | undefined {
	const { given, column, options, until, laterStart } = input;
	if (laterStart) return undefined;
	const permissions = permissionsFrom(given, column, options);
	if (until?.hasPassed && run.isTool && permissions?.length) throw grantHasExpired(until);
	return until?.hasPassed ? [] : permissions;
}

/** One checked row for each guest of each item, whatever the input mode. */
export async function readGuests(run: Run, list: GuestList): Promise<GuestRows<GuestInput>> {
	const { inputMode, guests: storedForm } = run.node.parameters;
	const { isTool } = run;
	const { clock } = run;
	const today = dayAt(clock.now, clock.timeZone);
	const dayOf = (value: unknown, order?: DateOrder): string =>
		latestDayIn(value, clock.timeZone, order) ?? NO_END.text;
	// An extension lasts through its last day, but a row that says none need not wait for that.
	const isOver = (cell: unknown, { given, options }: GuestInput): boolean =>
		isNone(given)
			? dayOf(cell, options.dateOrder) <= today
			: dayOf(cell, options.dateOrder) < today;
	// Exports write the time of an event in UTC, where it may be tomorrow already.
	const todayInUtc = dayAt(clock.now, 'UTC');
	const unusedColumns = new UnusedColumns(
		(value) => dayOf(value) <= (todayInUtc > today ? todayInUtc : today),
	);
	let lacksColumn = false;
	const sourceOf = guestSources(run, list, unusedColumns, (unread) => {
		lacksColumn = true;
		for (const row of unread) {
			// Naming the Email answers for the other addresses.
			if (row.columns.has('email')) noteAddresses(unusedColumns, { ...row, source: 'table' });
			unusedColumns.dates.noteRow(row.unused, true);
		}
		return unusedColumns.question;
	});
	const tables = new Map<GuestColumns, Column>();

	function inputOf(
		row: GuestRow,
		record: RowRecord,
		optionsOf: () => GuestInput['options'],
	): GuestInput {
		const { columns, cells } = row;
		const column = getOrCreate(tables, columns, (): Column => ({ rows: 0, isFilled: false }));
		column.rows++;
		column.isNoCheckbox ||=
			columns.isNamed('permissions') && !columns.cells(cells, 'permissions').every(fitsCheckbox);
		record.about = aboutRow(row);
		noteAddresses(unusedColumns, row, record.about);
		const company = companyOf(row);
		const options = optionsOf();
		const guest: GuestInput['guest'] = list.audience === 'guests' ? guestOf(row) : inviteeOf(row);
		checkAddress(guest.email);
		const given = givenIn(row, options);
		column.isFilled ||= Array.isArray(given);

		let timeZone: Problem | undefined;
		const ask = (problem: Problem): void => {
			// A row that says none revokes in any time zone.
			if (!isNone(given)) timeZone = problem;
		};
		const rules = { ...clock, dateOrder: options.dateOrder, ask };
		const until = untilOf(row, rules);
		const start = until?.hasPassed ? undefined : laterStartOf(row, rules);
		const laterStart = start && (start.isCertain || !isNone(given)) ? start : undefined;
		return {
			company,
			guest,
			options,
			given,
			column,
			until,
			laterStart,
			unused: row.unused,
			timeZone,
			permissions: undefined,
		};
	}

	const rows = await readEntries(run, {
		noun: 'guests',
		leastPerItem: inputMode === 'fields' ? formRows(storedForm, 'guest').length : 1,
		split: async (parameters) => {
			let options: GuestInput['options'] | undefined;
			const optionsOf = (): GuestInput['options'] =>
				(options ??= { ...readOptions(parameters), mayBeAbsent: !!list.mayBeAbsent, isTool });
			return mapLazily(await sourceOf(parameters), ({ label, subject, open }) => ({
				label,
				subject,
				parse: (record: RowRecord): GuestInput => inputOf(open(), record, optionsOf),
			}));
		},
	});
	// The error about a missing column has asked already.
	if (lacksColumn && !rows.length) return { rows };
	const question = await dateQuestionOf(run, rows, unusedColumns);

	const settled: Array<Row<GuestInput>> = [];
	await run.each(rows, (value, record) => {
		value.permissions = settledPermissions(run, value);
		const end = value.permissions?.length ? unusedColumns.endOf(value.unused) : undefined;
		if (end) value.end = end;
		const doubt = doubtOf(value, question, (cell) => isOver(cell, value));
		if (doubt) value.doubt = doubt;
		settled.push({ record, value });
	});
	return { rows: settled, question: question?.problem };
}
