// Every version of the node has the same form and behaviour. This is what older ones have stored.
import type { INode, INodeProperties } from 'n8n-workflow';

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

/** Dry Run was an option before it was a switch. n8n drops what is not declared, and the run would be real. */
const dryRunOption = { ...dryRunSwitch, default: true };
const BEFORE_SWITCH = { '@version': [1, 1.1, 1.2] };
export const storedDryRunOptions: INodeProperties[] = [
	{ ...dryRunOption, displayOptions: { show: BEFORE_SWITCH } },
	// A later node has it only if it was written as JSON.
	{
		...dryRunOption,
		displayOptions: {
			show: { '/options.dryRun': [{ _cnd: { exists: true } }] },
			hide: BEFORE_SWITCH,
		},
	},
];

export function readDryRun(parameters: Parameters): boolean {
	const option = parameters.collection('options').optional('dryRun', 'Dry Run', parseFlag);
	return parseFlag(parameters.get('dryRun'), 'Dry Run') || !!option;
}

/** Copy had a dropdown of mailboxes. A later node has its value only if it was written as JSON. */
const WITH_DROPDOWN = { '@version': [1, 1.1, 1.2, 1.3] };
export const storedMailboxIds: INodeProperties[] = [
	{
		...mailboxesField,
		typeOptions: {
			loadOptionsMethod: 'getTargetMailboxes',
			loadOptionsDependsOn: ['targetAccount', 'targetCompanyId.value'],
		},
		hint: "The copy sends from these, unless you choose others under 'Mailboxes to Send From'",
		displayOptions: { show: WITH_DROPDOWN },
	},
	{
		displayName: 'Mailbox IDs',
		name: 'mailboxIds',
		type: 'hidden',
		default: '',
		displayOptions: { hide: WITH_DROPDOWN },
	},
];
