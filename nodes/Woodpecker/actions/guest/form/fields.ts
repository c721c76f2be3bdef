import type { INodeProperties } from 'n8n-workflow';

import { objectOf } from '../../../base/values';
import {
	binaryField,
	inputModeField,
	notice,
	shownWhen,
	TABLE_MODES,
} from '../../../fields/common';
import { companyLocator, guestLocator } from '../../../fields/locators';
import type { Features } from '../../../versions';

function permissionsField({ needsExplicitNone }: Features): INodeProperties {
	const mailboxes = {
		name: 'Mailboxes',
		value: 'mailboxes',
		description: 'The guest can add and remove their own email accounts',
	};
	const none = { name: 'None', value: 'none', description: 'The guest can only view campaigns' };
	return {
		displayName: 'Permissions',
		name: 'permissions',
		type: 'multiOptions',
		default: [],
		// Otherwise the editor flags an expression that gives "none" or "Mailboxes".
		allowArbitraryValues: true,
		options: needsExplicitNone ? [mailboxes, none] : [mailboxes],
		description:
			'Everything that the guest should hold. You can also drag in a column that says "mailboxes" or "none".',
	};
}

/** A notice and not a hint, which the editor hides once a column is dragged onto the field. */
export function replacesNotice({ needsExplicitNone }: Features): string {
	return `What you give replaces what the guest holds, so ${needsExplicitNone ? '"none"' : 'giving nothing'} removes all their permissions.`;
}

function emptyCells({ refusesEmptyPermissions }: Features): string {
	return refusesEmptyPermissions
		? 'An empty cell fails its row.'
		: 'An empty cell counts as "none".';
}

export const dryRunNotice: INodeProperties = {
	...notice(
		'dryRunNotice',
		"To see what would happen before anything changes, use 'Dry Run' under Options.",
	),
	displayOptions: { hide: { '/options.dryRun': [true] } },
};

const autoMapNotice = notice(
	'autoMapNotice',
	"Do your rows come from a sheet? Set Input Mode to 'Map Automatically', and the node finds the columns itself.",
);

const companySource: INodeProperties = {
	displayName: 'Client Source',
	name: 'companySource',
	type: 'options',
	noDataExpression: true,
	default: 'column',
	options: [
		{ name: 'From a Column', value: 'column', description: 'Each row names its own client' },
		{ name: 'One for All Rows', value: 'fixed', description: 'Choose the client below' },
	],
};

export interface GuestForm {
	rowFields: INodeProperties[];
	jsonHint: string;
	/** The columns that Map Automatically needs. */
	columns: string;
	/** What giving permissions does. */
	effect: string;
	defaultMode?: string;
}

/** The input modes, and the company and guest fields of each. */
export function guestListFields(
	features: Features,
	{ rowFields, jsonHint, columns, effect, defaultMode = 'fields' }: GuestForm,
): INodeProperties[] {
	const blankRow = Object.fromEntries(
		rowFields
			.filter(({ type }) => type !== 'hidden')
			.map(({ name, type, default: value }) => [
				name,
				type === 'resourceLocator' ? { __rl: true, ...objectOf(value) } : value,
			]),
	);
	const guests: INodeProperties = {
		displayName: 'Guests',
		name: 'guests',
		type: 'fixedCollection',
		typeOptions: { multipleValues: true },
		placeholder: 'Add Guest',
		default: {},
		displayOptions: { show: { inputMode: ['fields'] } },
		options: [{ displayName: 'Guest', name: 'guest', values: rowFields }],
	};
	return [
		{
			...inputModeField('guest', {
				name: 'JSON',
				value: 'json',
				description: 'Give a whole list of guests at once',
			}),
			default: defaultMode,
		},
		shownWhen({ inputMode: ['fields'] }, autoMapNotice),
		shownWhen(
			{ inputMode: TABLE_MODES },
			notice(
				'columnsNotice',
				`Each row needs ${columns}. Permissions are "mailboxes" or "none". ${emptyCells(features)} ${effect}`,
			),
		),
		binaryField,
		shownWhen({ inputMode: TABLE_MODES }, companySource),
		shownWhen({ inputMode: ['fields', 'json'] }, companyLocator),
		shownWhen({ companySource: ['fixed'] }, companyLocator),
		shownWhen({ inputMode: ['fields', 'json'] }, notice('effectNotice', effect)),
		features.startsWithGuest ? { ...guests, default: { guest: [blankRow] } } : guests,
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

/** The form for people who are guests already. */
export function guestFields(features: Features, defaultMode?: string): INodeProperties[] {
	return guestListFields(features, {
		rowFields: [...guestLocator(features.startsWithGuest), permissionsField(features)],
		jsonHint:
			'e.g. [{"email": "name@example.com", "permissions": ["mailboxes"]}]. Name each guest by "email" or "id". For no permissions, give [].',
		columns: 'columns such as Client, E-mail, and Permissions',
		effect: replacesNotice(features),
		defaultMode,
	});
}

export const invitationNotice = notice(
	'invitationNotice',
	'Someone whose invitation is still pending is mailed again, and Woodpecker ignores their new name and permissions. The API cannot remove a guest.',
);

export function inviteeFields(features: Features, effect: string): INodeProperties[] {
	return guestListFields(features, {
		columns: 'columns such as Client, Name, E-mail, and Permissions',
		effect,
		rowFields: [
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
				...(features.startsWithGuest && { required: true }),
				default: '',
				placeholder: 'e.g. name@example.com',
				description: "Becomes the guest's login",
			},
			permissionsField(features),
		],
		jsonHint:
			'e.g. [{"name": "Example Name", "email": "name@example.com", "permissions": ["mailboxes"]}]',
	});
}
