import { listUsers } from '../../api/guests';
import { readCompany } from '../../form/account';
import { filtersField } from '../../form/fields';
import { limitFields, listPerItem } from '../../form/lists';
import { companyLocator } from '../../form/locators';
import { oneOf } from '../../values/scalars';
import type { Operation } from '../operation';

const ROLES = [
	{ name: 'Admin', value: 'admin' },
	{ name: 'Authorized Team Member', value: 'authorized_team_member' },
	{ name: 'Guest', value: 'guest' },
	{ name: 'Owner', value: 'owner' },
];
const parseRole = oneOf(ROLES.map(({ value }) => value));

export const getUsers: Operation = {
	option: {
		name: 'Get Users',
		value: 'getUsers',
		action: 'Get users of client',
		description: 'List everyone who has access to a client, including your own team',
	},
	fields: [
		companyLocator,
		...limitFields,
		filtersField([
			{ displayName: 'Role', name: 'role', type: 'options', default: 'guest', options: ROLES },
		]),
	],
	execute: (run) =>
		listPerItem(
			run,
			(parameters) => ({
				company: readCompany(parameters),
				role: parameters.filters().optional('role', 'Role', parseRole),
			}),
			async function* ({ company, role }, limit) {
				const companyId = await run.directory.companyId(company);
				for await (const user of listUsers(run.client, companyId, role, limit)) {
					yield { company_id: companyId, ...user };
				}
			},
		),
};
