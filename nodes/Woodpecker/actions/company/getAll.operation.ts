import { listCompanies } from '../../api/companies';
import { filtersField, switchField } from '../../form/fields';
import { limitFields, listPerItem } from '../../form/lists';
import { parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';

export const getAll: Operation = {
	option: {
		name: 'Get Many',
		value: 'getAll',
		action: 'Get many clients',
		description: "List your agency's clients",
	},
	fields: [
		...limitFields,
		filtersField([
			switchField(
				'active',
				'Active',
				'Whether to list only the active clients, or only the deactivated ones',
			),
		]),
	],
	execute: (run) =>
		listPerItem(
			run,
			(parameters) => parameters.filters().optional('active', 'Active', parseFlag),
			(active, limit) => listCompanies(run.client, active, limit),
		),
};
