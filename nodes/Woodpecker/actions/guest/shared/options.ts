import { readDryRun } from '../../../form/storedParameters';
import type { Run } from '../../../runner/run';
import { DATE_ORDERS, type DateOrder } from '../../../values/date';
import type { Parameters } from '../../../values/parameters';
import { oneOf, parseCount, parseFlag, parseLimit } from '../../../values/scalars';

/** The choices of the option Column Names, by their stored names. */
export const COLUMN_FIELDS = {
	email: 'Email',
	client: 'Client',
	permissions: 'Permissions',
	until: 'Until',
	start: 'Start',
	mailboxes: 'Mailboxes (a Checkbox)',
	name: 'Name',
	firstName: 'First Name',
	lastName: 'Last Name',
	clientId: 'Client ID',
	guestId: 'Guest ID',
};

export type ColumnField = keyof typeof COLUMN_FIELDS;

const EMPTY_PERMISSIONS = ['refuse', 'revoke', 'skip'] as const;

export interface GuestOptions {
	allowUnlisted: boolean;
	dateOrder?: DateOrder;
	dryRun: boolean;
	emptyPermissions: (typeof EMPTY_PERMISSIONS)[number];
	guestsPerRequest: number;
	maxRevocations: number;
	skipFirstCheck: boolean;
	skipInvitations: boolean;
	summary: boolean;
	trustIds: boolean;
	verify: boolean;
}

const OUTPUT_OPTIONS = { summary: 'Summary', onlyIfChanged: 'Only If Changed' };

/** An option that shapes the whole output, and so is the first item's. */
export function wantsOutput(run: Run, name: keyof typeof OUTPUT_OPTIONS): boolean {
	try {
		return !!run
			.parameters(0)
			.collection('options')
			.optional(name, OUTPUT_OPTIONS[name], parseFlag);
	} catch {
		// The rows read the option too, and fail with the cause.
		return false;
	}
}

export function readOptions(parameters: Parameters): GuestOptions {
	const options = parameters.collection('options');
	const flag = (name: string, field: string): boolean =>
		options.optional(name, field, parseFlag) ?? false;
	const [summary] = Object.entries(OUTPUT_OPTIONS).map(([name, label]) => flag(name, label));
	const dryRun = readDryRun(parameters);
	return {
		allowUnlisted: flag('allowUnlistedPermissions', 'Allow Unlisted Permissions'),
		dateOrder: options.optional('dateOrder', 'Date Order', oneOf(DATE_ORDERS)),
		dryRun,
		emptyPermissions:
			options.optional('emptyPermissions', 'Empty Permissions', oneOf(EMPTY_PERMISSIONS)) ??
			'refuse',
		guestsPerRequest: options.optional('guestsPerRequest', 'Guests per Request', parseCount) ?? 50,
		maxRevocations: options.optional('maxRevocations', 'Max Revocations', parseLimit) ?? Infinity,
		skipFirstCheck: flag('skipFirstCheck', 'Skip First Check'),
		skipInvitations: flag('skipInvitations', 'Skip Invitations'),
		summary,
		trustIds: flag('trustIds', 'Trust IDs'),
		verify: flag('verify', 'Verify'),
	};
}
