import type { INodeProperties } from 'n8n-workflow';

import { switchField } from '../../form/fields';
import type { Operation } from '../operation';
import { guestFields } from './form/fields';
import { maxRevocationsField, updateOptions, writingForm } from './form/options';
import { changesAccess } from './steps';
import { readList } from './sync/readList';

const maxRevocationPercentField: INodeProperties = {
	displayName: 'Max Revocation Percent',
	name: 'maxRevocationPercent',
	type: 'number',
	typeOptions: { minValue: 0, maxValue: 100, numberPrecision: 0 },
	default: 25,
	description:
		'Nothing is changed if more than two guests, and more than this share of those who hold a permission at the clients of the list, would lose it',
};

export const sync: Operation = {
	option: {
		name: 'Sync Guest Permissions',
		value: 'sync',
		action: 'Sync guest permissions',
		description: 'Make permissions match a list, and remove those of the guests who are not on it',
	},
	needsWholeList: true,
	fields: writingForm(
		[
			...guestFields({
				effect:
					'Guests who are not on the list lose their permissions, at the clients that it names.',
				defaultMode: 'autoMap',
			}),
			maxRevocationsField,
			maxRevocationPercentField,
		],
		[
			...updateOptions,
			switchField(
				'allCompanies',
				'Include All Active Clients',
				'Whether guests also lose their permissions at active clients that the list does not name',
			),
			switchField(
				'listIsWhole',
				'List Is Whole',
				'Whether you vouch that an earlier node, which Sync does not know, gives the whole list',
			),
		],
	),
	...changesAccess(readList),
};
