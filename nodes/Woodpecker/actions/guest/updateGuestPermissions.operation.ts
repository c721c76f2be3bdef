import { parseGuestReference } from '../../input/guests';
import { companyLocator, guestLocator } from '../../pickers/locators';
import { optionsField } from '../fields';
import type { Operation } from '../operation';
import { applyPermissions, refuseContradictions, type Update } from './applyPermissions';
import { guestListFields, permissionsField, updateOptions } from './fields';
import { readGuests } from './readGuests';

export const updateGuestPermissions: Operation = {
	option: {
		name: 'Update Guest Permissions',
		value: 'updateGuestPermissions',
		action: 'Update guest permissions',
		description: "Replace the permissions that a client company's guests hold",
	},
	fields: [
		companyLocator,
		...guestListFields(
			[guestLocator, permissionsField],
			'e.g. [{"email": "name@example.com", "permissions": ["mailboxes"]}]. Use "id" or "email". The permissions replace the guest\'s own, and [] removes them all.',
		),
		optionsField(updateOptions),
	],
	async execute(run) {
		const inputs = await readGuests(run, {
			person: (guest, fromForm) => ({ guest: parseGuestReference(guest, fromForm) }),
			permissions: (guest) => guest.permissions,
		});
		const updates = await run.map(inputs, async (input): Promise<Update> => {
			const { company, guest, permissions, options } = input;
			const companyId = await run.directory.companyId(company);
			if ('id' in guest && !options.dryRun)
				return { companyId, id: guest.id, permissions, options };
			const before = await run.directory.guest(companyId, guest);
			return { companyId, id: before.id, permissions, options, before };
		});
		await applyPermissions(run, await refuseContradictions(run, updates));
	},
};
