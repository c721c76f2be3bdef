import type { Operation } from '../operation';
import { INVITATION_NOTICE, inviteeFields } from './form/fields';
import { listOptions, writingForm } from './form/options';
import { lookUpGuests } from './read/lookUp';
import { changesAccess } from './steps';

export const invite: Operation = {
	option: {
		name: 'Invite',
		value: 'invite',
		action: 'Invite guests',
		description: 'Mail people an invitation to become guests of a client',
	},
	fields: writingForm(inviteeFields(`${INVITATION_NOTICE} Guests are not changed.`), listOptions),
	...changesAccess(async (run) => ({
		...(await lookUpGuests(
			run,
			{ audience: 'invitees', mayBeAbsent: true },
			async ({ company, options }) => ({
				company: await run.directory.namedCompany(company, options.summary || options.dryRun),
			}),
		)),
		rules: { invites: true },
	})),
};
