import type { INodeProperties } from 'n8n-workflow';

import { objectOf } from '../../../base/values';
import {
	binaryField,
	dateField,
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

function accessFields(features: Features): INodeProperties[] {
	const until = dateField(
		'until',
		'Until',
		'The last day of this access. It ends when the workflow next runs after that day. Leave this empty for no end.',
	);
	return [permissionsField(features), ...(features.hasUntil ? [until] : [])];
}

export function replacesNotice({ needsExplicitNone }: Features): string {
	return `This replaces what a guest holds, so ${needsExplicitNone ? '"none"' : 'giving nothing'} removes it all.`;
}

export const INVITATION_NOTICE =
	'Anyone whose invitation is pending is mailed again, and Woodpecker ignores their new name and permissions.';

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
	/** Whether the fields of a guest say all that `effect` would. */
	isSelfEvident?: boolean;
	/** What the operation does. A notice and not a hint, which the editor hides once a column is dragged in. */
	effect: string;
	defaultMode?: string;
}

function shownUnlessUntil(field: INodeProperties): INodeProperties {
	if (field.name === 'until') return field;
	return { ...field, typeOptions: { ...field.typeOptions, showEvenWhenOptional: true } };
}

/** The input modes, and the company and guest fields of each. */
export function guestListFields(
	features: Features,
	{ rowFields, jsonHint, columns, effect, isSelfEvident, defaultMode = 'fields' }: GuestForm,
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
		typeOptions: {
			multipleValues: true,
			...(features.hasShortForm && {
				hideOptionalFields: true,
				addOptionalFieldButtonText: 'Add an End Date',
			}),
		},
		placeholder: 'Add Guest',
		default: {},
		displayOptions: { show: { inputMode: ['fields'] } },
		options: [
			{
				displayName: 'Guest',
				name: 'guest',
				values: features.hasShortForm ? rowFields.map(shownUnlessUntil) : rowFields,
			},
		],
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
			{ inputMode: features.hasShortForm && isSelfEvident ? ['json'] : ['fields', 'json'] },
			notice('effectNotice', `${effect} For a sheet, choose 'Map Automatically'.`),
		),
		shownWhen(
			{ inputMode: TABLE_MODES },
			notice(
				'columnsNotice',
				`Each row needs ${columns} ("mailboxes" or "none"). ${features.refusesEmptyPermissions ? '' : 'An empty cell counts as "none". '}${effect}`,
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
export function guestFields(
	features: Features,
	form: Pick<GuestForm, 'effect' | 'isSelfEvident' | 'defaultMode'>,
): INodeProperties[] {
	return guestListFields(features, {
		rowFields: [...guestLocator(features.startsWithGuest), ...accessFields(features)],
		jsonHint:
			'e.g. [{"email": "name@example.com", "permissions": ["mailboxes"]}]. Name each guest by "email" or "id". For no permissions, give [].',
		columns: 'Client, Email and Permissions',
		...form,
	});
}

export function inviteeFields(features: Features, effect: string): INodeProperties[] {
	return guestListFields(features, {
		columns: 'Client, Name, Email and Permissions',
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
			...accessFields(features),
		],
		jsonHint:
			'e.g. [{"name": "Example Name", "email": "name@example.com", "permissions": ["mailboxes"]}]',
	});
}
