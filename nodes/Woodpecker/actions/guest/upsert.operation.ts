import { optionsField } from '../../fields/common';
import { perVersion } from '../../versions';
import type { Operation } from '../operation';
import { applyPermissions, dropUnchanged } from './applyPermissions';
import { dryRunNotice, invitationNotice, inviteeFields, replacesNotice } from './fields';
import { checkInvitations, inviteeReader, sendInvitations } from './invitations';
import { maxRevocationsField, updateOptions } from './options';
import { guestsAmong, refuseContradictions } from './plan';
import { readGuests } from './readGuests';
import { dropSkipped, invitationResult } from './results';
import { isWithinLimit } from './revocationLimit';
import { summarise } from './summary';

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
	fields: perVersion((features) => [
		dryRunNotice,
		invitationNotice,
		...inviteeFields(features, replacesNotice(features)),
		optionsField([
			...updateOptions(features),
			maxRevocationsField,
			{
				displayName: 'Skip Invitations',
				name: 'skipInvitations',
				type: 'boolean',
				default: false,
				description:
					'Whether to only report people who are not guests yet. Turn it on for scheduled runs, which would otherwise mail pending invitees every time.',
			},
		]),
	]),
	summarise,
	async execute(run) {
		const found = await run.lookUp('guest', await readGuests(run, inviteeReader), async (input) => {
			const company = await run.directory.namedCompany(input.company, input.options.summary);
			return {
				...input,
				company,
				before: await run.directory.findGuest(company, { email: input.email }),
			};
		});
		const people = await dropSkipped(run, found);
		const wanted = await run.finish(
			people.filter(({ value }) => !value.before),
			(person) => person.options.skipInvitations && invitationResult(run, person, 'not_invited'),
		);
		const updates = await dropUnchanged(run, await refuseContradictions(run, guestsAmong(people)));
		const invitations = await checkInvitations(run, wanted);
		if (
			!isWithinLimit(
				run,
				updates.map(({ value }) => value),
			)
		)
			return;
		await applyPermissions(run, updates);
		await sendInvitations(run, invitations);
	},
};
