import type { INodeProperties } from 'n8n-workflow';

import { notice } from '../fields';

export const permissionsField: INodeProperties = {
	displayName: 'Permissions',
	name: 'permissions',
	type: 'multiOptions',
	default: [],
	// Otherwise the editor flags an expression that gives "none" or "Mailboxes".
	allowArbitraryValues: true,
	options: [
		{
			name: 'Mailboxes',
			value: 'mailboxes',
			description: 'The guest can add and remove their own email accounts',
		},
	],
	hint: "Replaces the guest's permissions. Choosing none removes them all.",
	description:
		'Everything the guest should hold. An expression may give a list, text such as "mailboxes", or "none".',
};

/** The choice between rows of a form and JSON, and the field for each. */
export function guestListFields(rowFields: INodeProperties[], jsonHint: string): INodeProperties[] {
	return [
		{
			displayName: 'Input Mode',
			name: 'inputMode',
			type: 'options',
			default: 'fields',
			options: [
				{ name: 'Fields', value: 'fields', description: 'Fill in each guest below' },
				{ name: 'JSON', value: 'json', description: 'Give a whole list of guests at once' },
			],
		},
		{
			displayName: 'Guests',
			name: 'guests',
			type: 'fixedCollection',
			typeOptions: { multipleValues: true },
			placeholder: 'Add Guest',
			default: {},
			displayOptions: { show: { inputMode: ['fields'] } },
			options: [{ displayName: 'Guest', name: 'guest', values: rowFields }],
		},
		{
			displayName: 'Guests (JSON)',
			name: 'guestsJson',
			type: 'json',
			default: '[]',
			displayOptions: { show: { inputMode: ['json'] } },
			hint: jsonHint,
			description: 'A list of guests, one guest, or an object with the list under "guests"',
		},
	];
}

export const allowUnlistedOption: INodeProperties = {
	displayName: 'Allow Unlisted Permissions',
	name: 'allowUnlistedPermissions',
	type: 'boolean',
	default: false,
	description:
		'Whether to send permissions that this node does not know, for ones that Woodpecker adds later',
};

export const updateOptions: INodeProperties[] = [
	allowUnlistedOption,
	{
		displayName: 'Dry Run',
		name: 'dryRun',
		type: 'boolean',
		default: false,
		description: 'Whether to check everything and show what would change, without changing it',
	},
	{
		displayName: 'Guests per Request',
		name: 'guestsPerRequest',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 50,
		description: 'How many guests of one company are updated with one request',
	},
	{
		displayName: 'Verify',
		name: 'verify',
		type: 'boolean',
		default: false,
		description:
			'Whether to read the guests back afterwards, and fail any who do not hold what was written. Woodpecker may accept an ID that it does not know.',
	},
];

export const invitationNotice = notice(
	'invitationNotice',
	'Someone whose invitation is still pending is mailed again, and Woodpecker ignores their new name and permissions. The API cannot remove a guest.',
);

export function inviteeFields(permissionsHint: string): INodeProperties[] {
	return guestListFields(
		[
			{
				displayName: 'Name',
				name: 'name',
				type: 'string',
				default: '',
				description: 'The full name to put on a new invitation',
			},
			{
				displayName: 'Email',
				name: 'email',
				type: 'string',
				default: '',
				placeholder: 'e.g. name@example.com',
				description: "Becomes the guest's login",
			},
			{ ...permissionsField, hint: permissionsHint },
		],
		`e.g. [{"name": "Example Name", "email": "name@example.com", "permissions": ["mailboxes"]}]. ${permissionsHint}`,
	);
}
