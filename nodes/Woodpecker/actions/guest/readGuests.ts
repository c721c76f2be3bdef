import { MissingValue, raise, type Problem } from '../../base/problem';
import { sentences } from '../../base/show';
import { fieldOf, textOf } from '../../base/values';
import type { Audience, GuestColumns } from '../../input/guestColumns';
import type { GuestRow } from '../../input/guestRow';
import { describeGuest } from '../../input/guests';
import { formRows } from '../../input/list';
import { ABSENT_CELL, isEmptyValue, missingPermissions } from '../../input/permissions';
import type { NamedReference, PersonReference } from '../../input/reference';
import { readEntries } from '../../runner/entries';
import type { Row, RowRecord } from '../../runner/row';
import type { Run } from '../../runner/run';
import { guestSources, type GuestSource } from './guestSources';
import { readOptions, type GuestOptions } from './options';

export interface GuestInput {
	company: NamedReference;
	options: GuestOptions;
	permissions: string[];
	/** Its permissions are empty, and such people are to be left alone. */
	isSkipped: boolean;
}

/** How an operation reads the parts of a guest that are its own. */
export interface GuestReader<Person> {
	audience: Audience;
	person: (row: GuestRow, source: GuestSource, entry: unknown) => Person;
	/** What a row means that has no cell for permissions. By default, it is refused. */
	withoutPermissions?: (row: GuestRow) => string[];
}

export const guestReader: GuestReader<{ guest: PersonReference }> = {
	audience: 'guests',
	person: (row, source, entry) => ({ guest: source.reference(row, entry) }),
};

function emptyPermissions(run: Run, isColumn: boolean): Problem {
	const cause =
		isColumn &&
		'Every cell of the Mailboxes column is empty, as when a look-up in the sheet has broken.';
	const wayOut = run.isTool
		? 'If you do not know which, ask the user.'
		: "The option 'Empty Permissions' can skip or revoke such rows instead.";
	return new MissingValue(
		"'Permissions' is empty",
		sentences(
			cause,
			'Give "mailboxes" to grant them, or say "none" to remove all permissions.',
			wayOut,
		),
	);
}

/** One checked row for each guest of each item, whatever the input mode. */
export async function readGuests<Person>(
	run: Run,
	reader: GuestReader<Person>,
): Promise<Array<Row<GuestInput & Person>>> {
	const { inputMode, guests: storedForm } = run.node.parameters;
	const sourceOf = guestSources(run, reader.audience, !reader.withoutPermissions);
	const filledColumns = new Set<GuestColumns>();
	const rows = await readEntries(run, {
		noun: 'guests',
		leastPerItem: inputMode === 'fields' ? formRows(storedForm, 'guest').length : 1,
		split: async (parameters) => {
			const source = await sourceOf(parameters);
			const isTable = !!source.labels;
			const optionValues = parameters.collection('options');
			return source.entries.map((entry, position) => ({
				label: source.labels?.[position],
				subject: isTable ? undefined : describeGuest(entry, position),
				parse: (record: RowRecord) => {
					const row = source.row(entry);
					record.about = row.about();
					const company = source.company(row);
					record.about.company ??= company.name;
					const options = readOptions(run, optionValues, isTable);
					const input = { company, options, ...reader.person(row, source, entry) };
					record.about.email ??= textOf(fieldOf(fieldOf(input, 'guest'), 'email')) || undefined;

					let emptiness = options.emptyPermissions && row.emptiness();
					const permissions = emptiness
						? []
						: (row.permissions(options.allowUnlisted) ??
							reader.withoutPermissions?.(row) ??
							raise(missingPermissions(isTable ? ABSENT_CELL : undefined)));
					if (!emptiness && !run.isTool) filledColumns.add(row.columns);
					for (const value of permissions.length ? [] : (source.templateValues?.(position) ?? [])) {
						if (options.emptyPermissions && isEmptyValue(value)) emptiness = 'empty';
						else if ((value ?? null) === null) throw missingPermissions();
					}
					return { input: { ...input, permissions }, emptiness, columns: row.columns };
				},
			}));
		},
	});
	// An empty checkbox means no, unless its whole column is empty, which is known only now.
	return await run.map(rows, ({ input, emptiness, columns }) => {
		const isEmpty = emptiness === 'unticked' ? !filledColumns.has(columns) : !!emptiness;
		const rule = isEmpty && input.options.emptyPermissions;
		if (rule === 'refuse') throw emptyPermissions(run, emptiness === 'unticked');
		return { ...input, isSkipped: rule === 'skip' };
	});
}
