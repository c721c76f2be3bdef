import { listUsers } from '../../api/guests';
import { readCompany } from '../../form/account';
import { choiceField, filtersField } from '../../form/fields';
import { limitFields, listPerItem } from '../../form/lists';
import { companyLocator } from '../../form/locators';
import { oneOf } from '../../values/scalars';
import type { Operation } from '../operation';

const ROLES = {
	admin: 'Admin',
	authorized_team_member: 'Authorized Team Member',
	guest: 'Guest',
	owner: 'Owner',
};
const parseRole = oneOf(Object.keys(ROLES));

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
		filtersField([{ ...choiceField('role', 'Role', ROLES), default: 'guest' }]),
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
