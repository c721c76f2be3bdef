import type { INodeProperties } from 'n8n-workflow';

import { columnOptions } from '../../../form/columnOptions';
import {
	choiceField,
	dryRunSwitch,
	notice,
	optionsField,
	switchField,
	textField,
} from '../../../form/fields';
import { storedDryRunOptions } from '../../../form/storedParameters';
import { fileOptions } from '../../../form/tableInput';
import { COLUMN_FIELDS } from '../shared/options';

const allowUnlistedOption = switchField(
	'allowUnlistedPermissions',
	'Allow Unlisted Permissions',
	'Whether to send permissions that this node does not know, for ones that Woodpecker adds later',
	false,
);

const emptyPermissionsOption: INodeProperties = {
	...choiceField('emptyPermissions', 'Empty Permissions', {
		refuse: 'Fail the Row',
		skip: 'Leave the Person Alone',
		revoke: 'Remove All Permissions',
	}),
	description: "What to do when a person's permissions are left empty",
};

export const maxRevocationsField: INodeProperties = {
	displayName: 'Max Revocations',
	name: 'maxRevocations',
	type: 'number',
	typeOptions: { minValue: 0, numberPrecision: 0 },
	default: 10,
	description: 'If more guests than this would lose a permission, nothing is changed',
};

/** The form of an operation that writes. The editor drops a value that the next operation lacks. */
export function writingForm(
	fields: INodeProperties[],
	options: INodeProperties[],
): INodeProperties[] {
	return [
		...fields,
		dryRunSwitch,
		optionsField([...storedDryRunOptions, ...summaryOptions, ...options]),
	];
}

const summaryOptions = [
	switchField(
		'onlyIfChanged',
		'Only If Changed',
		'Whether to put out nothing at all if nobody gained, lost or was invited, nobody would be, and nothing failed',
	),
	switchField(
		'summary',
		'Summary',
		'Whether to put out one item that says who gained, lost and failed, in place of one item for each row',
	),
];

/** How much of what was written is read back. */
export const checkOptions = [
	switchField(
		'verify',
		'Verify',
		'Whether to read the guests back afterwards, and fail any who do not hold what was written',
	),
	switchField(
		'skipFirstCheck',
		'Skip First Check',
		"Whether to send all changes without reading the first one back. Use it once your account has passed that check, or if Woodpecker's lists are slow to show a change.",
	),
];

/** How the rows of a list are read. */
export const listOptions: INodeProperties[] = [
	allowUnlistedOption,
	emptyPermissionsOption,
	...fileOptions,
	// In every Input Mode, because a change of Operation changes that, and the editor erases what is hidden.
	...columnOptions(COLUMN_FIELDS),
	{
		...choiceField('dateOrder', 'Date Order', {
			dayFirst: 'Day First (03/04 Is 3 April)',
			monthFirst: 'Month First (03/04 Is 4 March)',
		}),
		description: 'How to read a date such as 03/04/2026',
	},
];

export const updateOptions: INodeProperties[] = [
	...listOptions,
	...checkOptions,
	{
		displayName: 'Guests per Request',
		name: 'guestsPerRequest',
		type: 'number',
		typeOptions: { minValue: 1 },
		default: 50,
		description: 'How many guests of one client are updated with one request',
	},
];

/** The form of Apply Changes and Undo Changes. */
export function changesForm(effect: string, ...options: INodeProperties[]): INodeProperties[] {
	const changes: INodeProperties = {
		...textField('changes', 'Changes'),
		typeOptions: { rows: 3 },
		placeholder: 'e.g. woodpecker-changes-2-...',
		description: 'The text under "changes" in a summary, or the output of the run as JSON',
		hint: 'Leave this empty to take the output of the node before this one',
	};
	return writingForm(
		[notice('effectNotice', effect), changes],
		[maxRevocationsField, ...checkOptions, ...options],
	);
}
