import { Problem, raise } from '../../base/problem';
import type { Audience } from '../../input/guestColumns';
import type { GuestRow } from '../../input/guestRow';
import { describeGuest } from '../../input/guests';
import { formRows } from '../../input/list';
import { ABSENT_CELL, missingPermissions } from '../../input/permissions';
import type { NamedReference } from '../../input/reference';
import { parseCount, parseFlag } from '../../input/scalars';
import type { Collection } from '../../parameters/parameters';
import { readEntries } from '../../runner/entries';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { guestSources, type GuestSource } from './guestSources';

export interface GuestOptions {
	allowUnlisted: boolean;
	dryRun: boolean;
	guestsPerRequest: number;
	skipInvitations: boolean;
	trustIds: boolean;
	verify: boolean;
}

export interface GuestInput {
	company: NamedReference;
	options: GuestOptions;
	permissions: string[];
}

/** How an operation reads the parts of a guest that are its own. */
export interface GuestReader<Person> {
	audience: Audience;
	person: (row: GuestRow, source: GuestSource, entry: unknown) => Person;
	/** What a row means that has no cell for permissions. By default, it is refused. */
	withoutPermissions?: (row: GuestRow) => string[];
}

function readOptions(options: Collection, trustsByDefault: boolean): GuestOptions {
	const flag = (name: string, field: string): boolean =>
		options.optional(name, field, parseFlag) ?? false;
	return {
		allowUnlisted: flag('allowUnlistedPermissions', 'Allow Unlisted Permissions'),
		dryRun: flag('dryRun', 'Dry Run'),
		guestsPerRequest: options.optional('guestsPerRequest', 'Guests per Request', parseCount) ?? 50,
		skipInvitations: flag('skipInvitations', 'Skip Invitations'),
		trustIds: options.optional('trustIds', 'Trust IDs', parseFlag) ?? trustsByDefault,
		verify: flag('verify', 'Verify'),
	};
}

/** A model fills in "" for what it does not know. */
function emptyTextFromModel(): Problem {
	return new Problem(
		"'Permissions' is empty",
		'Give "mailboxes" to grant them, or say "none" to remove all permissions. If you do not know which, ask the user.',
	);
}

/** One checked row for each guest of each item, whatever the input mode. */
export async function readGuests<Person>(
	run: Run,
	reader: GuestReader<Person>,
): Promise<Array<Row<GuestInput & Person>>> {
	const { inputMode, guests: storedForm } = run.node.parameters;
	const sourceOf = guestSources(run, reader.audience, !reader.withoutPermissions);
	const refusesEmptyText = run.isTool && run.features.needsExplicitNone;
	return await readEntries(run, {
		noun: 'guests',
		leastPerItem: inputMode === 'fields' ? formRows(storedForm, 'guest').length : 1,
		split: (parameters) => {
			const source = sourceOf(parameters);
			const optionValues = parameters.collection('options');
			return {
				entries: source.entries,
				describe: describeGuest,
				parse: (entry, position) => {
					const row = source.row(entry);
					const company = source.company(row);
					const options = readOptions(optionValues, !run.features.readsFirst && !source.isTable);
					const person = reader.person(row, source, entry);
					if (refusesEmptyText && row.hasEmptyTextForPermissions()) throw emptyTextFromModel();
					const permissions =
						row.permissions(options.allowUnlisted) ??
						reader.withoutPermissions?.(row) ??
						raise(missingPermissions(source.isTable ? ABSENT_CELL : undefined));
					if (!permissions.length) source.checkNone?.(position);
					return { company, options, permissions, ...person };
				},
			};
		},
	});
}
