import { encodingOption, optionsField } from '../../fields/common';
import { perVersion } from '../../versions';
import type { Operation } from '../operation';
import { dryRunNotice, invitationNotice, inviteeFields } from './form/fields';
import { allowUnlistedOption, commonOptions, emptyPermissionsOption } from './form/options';
import { lookUpGuests } from './read/lookUp';
import { changesAccess } from './steps';

export const invite: Operation = {
	option: {
		name: 'Invite',
		value: 'invite',
		action: 'Invite guests',
		description: 'Mail people an invitation to become guests of a client',
	},
	fields: [
		dryRunNotice,
		invitationNotice,
		...perVersion((features) =>
			inviteeFields(
				features,
				"Permissions take effect only when a new invitation is accepted. Someone who is a guest already is not changed: use 'Invite or Update' for that.",
			),
		),
		optionsField([...commonOptions(), allowUnlistedOption, emptyPermissionsOption, encodingOption]),
	],
	...changesAccess(async (run) => ({
		rows: await lookUpGuests(
			run,
			{ audience: 'invitees', mayBeAbsent: true },
			async ({ company, options }) => ({
				company: await run.directory.namedCompany(company, options.summary),
			}),
		),
		rules: { invites: true },
	})),
};
