import { inviteePermissions } from '../../input/guests';
import { companyLocator } from '../../pickers/locators';
import { optionsField } from '../fields';
import type { Operation } from '../operation';
import { allowUnlistedOption, invitationNotice, inviteeFields } from './fields';
import { checkInvitations, parseInvitee, sendInvitations } from './invitations';
import { readGuests } from './readGuests';

export const invite: Operation = {
	option: {
		name: 'Invite',
		value: 'invite',
		action: 'Invite guests',
		description: 'Mail people an invitation to become guests of a client company',
	},
	fields: [
		invitationNotice,
		companyLocator,
		...inviteeFields(
			"These take effect only when a new invitation is accepted. Someone who is a guest already is not changed: use 'Invite or Update' for that.",
		),
		optionsField([allowUnlistedOption]),
	],
	async execute(run) {
		const inputs = await readGuests(run, {
			person: parseInvitee,
			// An invitation takes nothing away, so leaving permissions out altogether means none.
			permissions: (guest) => inviteePermissions(guest) ?? ('permissions' in guest ? null : []),
		});
		const candidates = await run.map(inputs, async (input) => ({
			...input,
			companyId: await run.directory.companyId(input.company),
		}));
		await sendInvitations(run, await checkInvitations(run, candidates));
	},
};
