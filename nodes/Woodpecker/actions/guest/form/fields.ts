import type { INodeProperties } from 'n8n-workflow';

import { objectOf } from '../../../base/values';
import { dateField, notice, shownWhen } from '../../../form/fields';
import { companyLocator, guestLocator } from '../../../form/locators';
import { untouchedPermissionsNotice } from '../../../form/storedParameters';
import { binaryField, inputModeField, TABLE_MODES } from '../../../form/tableInput';

const accessFields: INodeProperties[] = [
	{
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
			{ name: 'None', value: 'none', description: 'The guest can only view campaigns' },
		],
		description:
			'Everything that the guest should hold. You can also drag in a column that says "mailboxes" or "none".',
	},
	dateField(
		'until',
		'Until',
		'The last day of this access. It ends when the workflow next runs after that day. Leave this empty for no end.',
	),
];

export const REPLACES_NOTICE = 'This replaces what a guest holds, so "none" removes it all.';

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

interface GuestForm {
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
function guestListFields({
	rowFields,
	jsonHint,
	columns,
	effect,
	isSelfEvident,
	defaultMode = 'fields',
}: GuestForm): INodeProperties[] {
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
			hideOptionalFields: true,
			addOptionalFieldButtonText: 'Add an End Date',
		},
		placeholder: 'Add Guest',
		default: { guest: [blankRow] },
		displayOptions: { show: { inputMode: ['fields'] } },
		options: [{ displayName: 'Guest', name: 'guest', values: rowFields.map(shownUnlessUntil) }],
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
			{ inputMode: isSelfEvident ? ['json'] : ['fields', 'json'] },
			notice('effectNotice', `${effect} For a sheet, choose 'Map Automatically'.`),
		),
		shownWhen(
			{ inputMode: TABLE_MODES },
			notice('columnsNotice', `Each row needs ${columns} ("mailboxes" or "none"). ${effect}`),
		),
		binaryField,
		shownWhen({ inputMode: TABLE_MODES }, companySource),
		shownWhen({ inputMode: ['fields', 'json'] }, companyLocator),
		shownWhen({ companySource: ['fixed'] }, companyLocator),

		untouchedPermissionsNotice,
		guests,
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
	form: Pick<GuestForm, 'effect' | 'isSelfEvident' | 'defaultMode'>,
): INodeProperties[] {
	return guestListFields({
		rowFields: [...guestLocator(), ...accessFields],
		jsonHint:
			'e.g. [{"email": "name@example.com", "permissions": ["mailboxes"]}]. Name each guest by "email" or "id". For no permissions, give [].',
		columns: 'Client, Email and Permissions',
		...form,
	});
}

export function inviteeFields(effect: string): INodeProperties[] {
	return guestListFields({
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
				required: true,
				default: '',
				placeholder: 'e.g. name@example.com',
				description: "Becomes the guest's login",
			},
			...accessFields,
		],
		jsonHint:
			'e.g. [{"name": "Example Name", "email": "name@example.com", "permissions": ["mailboxes"]}]',
	});
}
