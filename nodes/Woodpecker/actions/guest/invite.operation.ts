import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { encodingOption, optionsField } from '../../fields/common';
import type { GuestRow } from '../../input/guestRow';
import { perVersion } from '../../versions';
import type { Operation } from '../operation';
import { dryRunNotice, invitationNotice, inviteeFields } from './fields';
import { checkInvitations, inviteeReader, sendInvitations } from './invitations';
import { allowUnlistedOption, commonOptions, emptyPermissionsOption } from './options';
import { readGuests } from './readGuests';
import { dropSkipped } from './results';
import { summarise } from './summary';

/** An invitation takes nothing away, so no permissions at all mean none. But it is final. */
function withoutPermissions(row: GuestRow): string[] {
	const stray = row.strayPermissions();
	if (stray === undefined) return [];
	throw new Problem(
		'The permissions seem to be under another name',
		`${show(stray)} is not read, and an invitation cannot be corrected. Rename it to "Permissions", or add "Permissions" with the value "none".`,
	);
}

export const invite: Operation = {
	option: {
		name: 'Invite',
		value: 'invite',
		action: 'Invite guests',
		description: 'Mail people an invitation to become guests of a client company',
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
	summarise,
	async execute(run) {
		const inputs = await readGuests(run, { ...inviteeReader, withoutPermissions });
		const candidates = await run.lookUp('company', inputs, async (input) => ({
			...input,
			company: await run.directory.namedCompany(input.company, input.options.summary),
		}));
		await sendInvitations(run, await checkInvitations(run, await dropSkipped(run, candidates)));
	},
};
