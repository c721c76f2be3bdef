import {
	asGuestEntry,
	checkFormHasGuests,
	describeGuest,
	guestsFromJson,
	type GuestEntry,
} from '../../input/guests';
import { formRows } from '../../input/list';
import { missingPermissions, parsePermissions } from '../../input/permissions';
import { parseNamedReference, type NamedReference } from '../../input/reference';
import { oneOf, parseCount, parseFlag } from '../../input/scalars';
import { permissionPlaceholdersIn, placeholdersIn } from '../../input/templates';
import { readEntries } from '../../runner/entries';
import type { Collection, Parameters } from '../../runner/parameters';
import type { Row, Run } from '../../runner/run';

export interface GuestOptions {
	allowUnlisted: boolean;
	dryRun: boolean;
	guestsPerRequest: number;
	skipInvitations: boolean;
	verify: boolean;
}

export interface GuestInput {
	company: NamedReference;
	options: GuestOptions;
	permissions: string[];
}

/** How an operation reads the parts of a guest that are its own. */
export interface GuestReader<Person> {
	person: (guest: GuestEntry, fromForm: boolean) => Person;
	permissions: (guest: GuestEntry) => unknown;
}

const parseInputMode = oneOf(['fields', 'json']);

function readOptions(options: Collection): GuestOptions {
	const flag = (name: string, field: string): boolean =>
		options.optional(name, field, parseFlag) ?? false;
	return {
		allowUnlisted: flag('allowUnlistedPermissions', 'Allow Unlisted Permissions'),
		dryRun: flag('dryRun', 'Dry Run'),
		guestsPerRequest: options.optional('guestsPerRequest', 'Guests per Request', parseCount) ?? 50,
		skipInvitations: flag('skipInvitations', 'Skip Invitations'),
		verify: flag('verify', 'Verify'),
	};
}

/** The unchecked guests of one item, and whether a guest's permissions were built from nothing. */
function readList(parameters: Parameters): {
	fromForm: boolean;
	guests: unknown[];
	hasGap: (position: number) => boolean;
} {
	const isMissing = (placeholder: string): boolean =>
		(parameters.evaluate(placeholder) ?? null) === null;
	if (parseInputMode(parameters.get('inputMode'), 'Input Mode') === 'json') {
		const guests = guestsFromJson(parameters.get('guestsJson'));
		let gap: boolean | undefined;
		const hasGap = (): boolean =>
			(gap ??= permissionPlaceholdersIn(parameters.stored.guestsJson).some(isMissing));
		return { fromForm: false, guests, hasGap };
	}
	const stored = formRows(parameters.stored.guests, 'guest');
	checkFormHasGuests(stored);
	return {
		fromForm: true,
		guests: formRows(parameters.get('guests'), 'guest'),
		hasGap: (position) => {
			const { permissions } = asGuestEntry(stored[position]);
			return permissions === '=' || placeholdersIn(permissions).some(isMissing);
		},
	};
}

/** One checked row for each guest of each item, from the form or from JSON. */
export async function readGuests<Person>(
	run: Run,
	reader: GuestReader<Person>,
): Promise<Array<Row<GuestInput & Person>>> {
	const { inputMode, guests: storedForm } = run.node.parameters;
	return await readEntries(run, {
		noun: 'guests',
		leastPerItem: inputMode === 'fields' ? formRows(storedForm, 'guest').length : 1,
		split: (parameters) => {
			const { fromForm, guests, hasGap } = readList(parameters);
			const [locator, optionValues] = [
				parameters.get('companyId'),
				parameters.collection('options'),
			];
			return {
				entries: guests,
				describe: describeGuest,
				parse: (entry, position) => {
					const company = parseNamedReference(locator, 'Company');
					const options = readOptions(optionValues);
					const guest = asGuestEntry(entry);
					const person = reader.person(guest, fromForm);
					const permissions = parsePermissions(reader.permissions(guest), options.allowUnlisted);
					if (!permissions.length && hasGap(position)) throw missingPermissions();
					return { company, options, permissions, ...person };
				},
			};
		},
	});
}
