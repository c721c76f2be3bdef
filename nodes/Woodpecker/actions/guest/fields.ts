import type { INodeProperties } from 'n8n-workflow';

import { objectOf } from '../../base/values';
import { binaryField, inputModeField, notice, shownWhen, TABLE_MODES } from '../../fields/common';
import { companyLocator, guestLocator } from '../../fields/locators';
import type { Features } from '../../versions';

export function permissionsField({ needsExplicitNone }: Features, hint: string): INodeProperties {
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
		hint,
		description:
			'Everything the guest should hold. An expression may give a list, text such as "mailboxes", or "none".',
	};
}

export function replacesHint({ needsExplicitNone }: Features): string {
	return `Replaces the guest's permissions. ${needsExplicitNone ? 'None' : 'Choosing nothing'} removes them all.`;
}

const companySource: INodeProperties = {
	displayName: 'Company Source',
	name: 'companySource',
	type: 'options',
	noDataExpression: true,
	default: 'column',
	options: [
		{ name: 'From a Column', value: 'column', description: 'Each row names its own company' },
		{ name: 'One for All Rows', value: 'fixed', description: 'Choose the company below' },
	],
};

export interface GuestForm {
	rowFields: INodeProperties[];
	jsonHint: string;
	/** The columns that Map Automatically needs. */
	columns: string;
	defaultMode?: string;
}

/** The input modes, and the company and guest fields of each. */
export function guestListFields(
	features: Features,
	{ rowFields, jsonHint, columns, defaultMode = 'fields' }: GuestForm,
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
		shownWhen(
			{ inputMode: TABLE_MODES },
			notice(
				'columnsNotice',
				`Each input item is one person. The node looks for the columns ${columns}, however they are capitalised.`,
			),
		),
		binaryField,
		shownWhen({ inputMode: TABLE_MODES }, companySource),
		shownWhen({ inputMode: ['fields', 'json'] }, companyLocator),
		shownWhen({ companySource: ['fixed'] }, companyLocator),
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
		rowFields: [
			...guestLocator(features.startsWithGuest),
			permissionsField(features, replacesHint(features)),
		],
		jsonHint:
			'e.g. [{"email": "name@example.com", "permissions": ["mailboxes"]}]. Use "id" or "email". The permissions replace the guest\'s own, and [] removes them all.',
		columns: 'Company, Email and Permissions (or a Mailboxes checkbox)',
		defaultMode,
	});
}

export const invitationNotice = notice(
	'invitationNotice',
	'Someone whose invitation is still pending is mailed again, and Woodpecker ignores their new name and permissions. The API cannot remove a guest.',
);

export function inviteeFields(features: Features, permissionsHint: string): INodeProperties[] {
	return guestListFields(features, {
		columns: 'Company, Name, Email and Permissions',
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
			permissionsField(features, permissionsHint),
		],
		jsonHint: `e.g. [{"name": "Example Name", "email": "name@example.com", "permissions": ["mailboxes"]}]. ${permissionsHint}`,
	});
}
