// Every version of the node has the same form and behaviour. This is what older ones have stored.
import type { DisplayCondition, INode, INodeProperties } from 'n8n-workflow';

import { textOf } from '../base/values';
import type { Parameters } from '../values/parameters';
import { parseFlag } from '../values/scalars';
import { dryRunSwitch, notice, shownWhen } from './fields';
import { mailboxesField } from './locators';

export const VERSIONS = [1, 1.1, 1.2, 1.3, 1.4];

// Version 1 had no choice None, and its form said that giving nothing removes all. Its Sync had one.
const WITHOUT_NONE = { version: 1, operations: ['updateGuestPermissions', 'upsert'] };

export function untouchedPermissionsMeanNone({ typeVersion, parameters }: INode): boolean {
	return (
		typeVersion === WITHOUT_NONE.version &&
		WITHOUT_NONE.operations.includes(textOf(parameters.operation))
	);
}

export const untouchedPermissionsNotice = shownWhen(
	{
		'@version': [WITHOUT_NONE.version],
		'/operation': WITHOUT_NONE.operations,
		inputMode: ['fields'],
	},
	notice(
		'untouchedNotice',
		"In this node, a guest with nothing chosen under 'Permissions' loses all permissions.",
	),
);

const HAS_VALUE: DisplayCondition[] = [{ _cnd: { exists: true } }];

/** n8n drops what is not declared, so a field that is no longer offered stays while it has a value. */
function whileStored(path: string, field: INodeProperties): INodeProperties {
	return { ...field, displayOptions: { show: { [`/${path}`]: HAS_VALUE } } };
}

/** Dry Run was an option before it was a switch, and either makes a dry run. */
export const storedDryRunOption = whileStored('options.dryRun', { ...dryRunSwitch, default: true });

export function readDryRun(parameters: Parameters): boolean {
	const option = parameters.collection('options').optional('dryRun', 'Dry Run', parseFlag);
	return parseFlag(parameters.get('dryRun'), 'Dry Run') || !!option;
}

/** Copy had a dropdown of mailboxes. */
export const storedMailboxIds: INodeProperties[] = [
	// A condition sees only the fields that are shown. This one shows it the stored value, and then hides.
	{
		displayName: 'Mailbox IDs',
		name: 'mailboxIds',
		type: 'hidden',
		default: '',
		displayOptions: { hide: { '/mailboxIds': HAS_VALUE } },
	},
	whileStored('mailboxIds', {
		...mailboxesField,
		typeOptions: {
			loadOptionsMethod: 'getTargetMailboxes',
			loadOptionsDependsOn: ['targetAccount', 'targetCompanyId.value'],
		},
		hint: "The copy sends from these, unless you choose others under 'Mailboxes to Send From'",
	}),
];
