import type { INodeProperties } from 'n8n-workflow';

import { encodingOption, switchField } from '../../../fields/common';
import type { Features } from '../../../versions';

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
			description: 'How many guests of one client are updated with one request',
		},
	];
}
