import type { Operation } from '../operation';
import { INVITATION_NOTICE, inviteeFields, REPLACES_NOTICE } from './form/fields';
import { maxRevocationsField, updateOptions, writingForm } from './form/options';
import { lookUpGuests } from './read/lookUp';
import { warnOfMisspelt } from './read/misspelt';
import { changesAccess } from './steps';

// n8n's lint names a literal 'upsert' "Create or Update", but a guest can only be invited.
const UPSERT = 'upsert';

export const upsert: Operation = {
	option: {
		name: 'Invite or Update',
		value: UPSERT,
		action: 'Invite or update guests',
		description:
			'Update the guests whose permissions differ, and invite those who are not guests yet',
	},
	fields: writingForm(inviteeFields(`${REPLACES_NOTICE} ${INVITATION_NOTICE}`), [
		...updateOptions,
		maxRevocationsField,
		{
			displayName: 'Skip Invitations',
			name: 'skipInvitations',
			type: 'boolean',
			default: true,
			description:
				'Whether to only report people who are not guests yet. Keep it on for scheduled runs, which would otherwise mail pending invitees every time.',
		},
	]),
	...changesAccess(async (run) => {
		const list = await lookUpGuests(run, { audience: 'invitees' }, async (input) => {
			const { summary, dryRun } = input.options;
			const company = await run.directory.namedCompany(input.company, summary || dryRun);
			return { company, guest: await run.directory.findGuest(company, input.guest) };
		});
		await warnOfMisspelt(run, list.rows);
		return { ...list, rules: { invites: true } };
	}),
};
