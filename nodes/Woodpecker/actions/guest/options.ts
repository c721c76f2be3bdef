import type { INodeProperties } from 'n8n-workflow';

import { encodingOption, switchField } from '../../fields/common';
import { oneOf, parseCount, parseFlag, parseLimit } from '../../input/scalars';
import type { Collection } from '../../parameters/parameters';
import type { Run } from '../../runner/run';
import type { Features } from '../../versions';

const EMPTY_PERMISSIONS = ['refuse', 'revoke', 'skip'] as const;

export interface GuestOptions {
	allowUnlisted: boolean;
	dryRun: boolean;
	/** Undefined in the versions where an empty text revokes, and null is refused. */
	emptyPermissions?: (typeof EMPTY_PERMISSIONS)[number];
	guestsPerRequest: number;
	maxRevocations: number;
	skipInvitations: boolean;
	summary: boolean;
	trustIds: boolean;
	verify: boolean;
}

export const allowUnlistedOption = switchField(
	'allowUnlistedPermissions',
	'Allow Unlisted Permissions',
	'Whether to send permissions that this node does not know, for ones that Woodpecker adds later',
	false,
);

export const emptyPermissionsOption: INodeProperties = {
	displayName: 'Empty Permissions',
	name: 'emptyPermissions',
	type: 'options',
	default: 'refuse',
	options: [
		{ name: 'Fail the Row', value: 'refuse' },
		{ name: 'Leave the Person Alone', value: 'skip' },
		{ name: 'Remove All Permissions', value: 'revoke' },
	],
	description: "What to do when a person's permissions are left empty",
};

export const maxRevocationsField: INodeProperties = {
	displayName: 'Max Revocations',
	name: 'maxRevocations',
	type: 'number',
	typeOptions: { minValue: 0, numberPrecision: 0 },
	default: 10,
	hint: 'If more guests than this would lose a permission, nothing is changed',
};

/** Every operation that writes has these. The editor drops an option that the next one lacks. */
export function commonOptions(dryRunArrivesOn = true): INodeProperties[] {
	return [
		switchField(
			'dryRun',
			'Dry Run',
			'Whether to check everything and show what would change, without changing it',
			dryRunArrivesOn,
		),
		switchField(
			'summary',
			'Summary',
			'Whether to put out one item that says who gained, lost and failed, in place of one item for each row',
		),
	];
}

export function verifyOption(arrivesOn = true): INodeProperties {
	return switchField(
		'verify',
		'Verify',
		'Whether to read the guests back afterwards, and fail any who do not hold what was written',
		arrivesOn,
	);
}

export function updateOptions({ safeguardsArriveOn }: Features): INodeProperties[] {
	return [
		...commonOptions(safeguardsArriveOn),
		allowUnlistedOption,
		emptyPermissionsOption,
		encodingOption,
		verifyOption(safeguardsArriveOn),
		{
			displayName: 'Guests per Request',
			name: 'guestsPerRequest',
			type: 'number',
			typeOptions: { minValue: 1 },
			default: 50,
			description: 'How many guests of one company are updated with one request',
		},
	];
}

export function wantsSummary(run: Run): boolean {
	try {
		return !!run.parameters(0).collection('options').optional('summary', 'Summary', parseFlag);
	} catch {
		// The rows read the option too, and fail with the cause.
		return false;
	}
}

export function readOptions(run: Run, options: Collection, isTable = false): GuestOptions {
	const { features, isTool } = run;
	const flag = (name: string, field: string): boolean =>
		options.optional(name, field, parseFlag) ?? false;
	// A model fills in "" for what it does not know.
	const refusesEmpty = features.refusesEmptyPermissions || (isTool && features.needsExplicitNone);
	const summary = flag('summary', 'Summary');
	const dryRun = flag('dryRun', 'Dry Run');
	if (dryRun)
		run.hint('Dry Run only shows what would happen. To apply it, turn Dry Run off under Options.');
	return {
		allowUnlisted: flag('allowUnlistedPermissions', 'Allow Unlisted Permissions'),
		dryRun,
		emptyPermissions:
			options.optional('emptyPermissions', 'Empty Permissions', oneOf(EMPTY_PERMISSIONS)) ??
			(refusesEmpty ? 'refuse' : undefined),
		guestsPerRequest: options.optional('guestsPerRequest', 'Guests per Request', parseCount) ?? 50,
		maxRevocations: options.optional('maxRevocations', 'Max Revocations', parseLimit) ?? Infinity,
		skipInvitations: flag('skipInvitations', 'Skip Invitations'),
		summary,
		// Nobody has vouched for a table's IDs, and a summary needs the guests' emails.
		trustIds:
			options.optional('trustIds', 'Trust IDs', parseFlag) ??
			!(features.readsFirst || isTable || summary),
		verify: flag('verify', 'Verify'),
	};
}
