import { optionsField } from '../../fields/common';
import { permissionsKey } from '../../input/permissions';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { perVersion } from '../../versions';
import type { Operation } from '../operation';
import {
	applyPermissions,
	guestKey,
	refuseContradictions,
	updateResult,
	type Update,
} from './applyPermissions';
import { invitationNotice, inviteeFields, replacesHint, updateOptions } from './fields';
import { checkInvitations, invitationResult, inviteeReader, sendInvitations } from './invitations';
import { readGuests } from './readGuests';

// n8n's lint names a literal 'upsert' "Create or Update", but a guest can only be invited.
const UPSERT = 'upsert';

/** Reports the guests who are already right, and gives the rest. */
async function dropUnchanged(run: Run, updates: Array<Row<Update>>): Promise<Array<Row<Update>>> {
	// Once an earlier row writes a guest, what was read no longer says what they hold.
	const written = new Set<string>();
	return await run.finish(updates, (update) => {
		const { before, permissions, options } = update;
		const key = guestKey(update);
		const isStale = written.has(key) || (options.dryRun && written.has(`dry ${key}`));
		const held = before && !isStale ? permissionsKey(before.guest_permissions) : undefined;
		if (held === permissionsKey(permissions)) return updateResult(run, update, 'unchanged');
		written.add(options.dryRun ? `dry ${key}` : key);
		return false;
	});
}

export const upsert: Operation = {
	option: {
		name: 'Invite or Update',
		value: UPSERT,
		action: 'Invite or update guests',
		description:
			'Update the guests whose permissions differ, and invite those who are not guests yet',
	},
	fields: perVersion((features) => [
		invitationNotice,
		...inviteeFields(features, replacesHint(features)),
		optionsField([
			...updateOptions(features),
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
	async execute(run) {
		const people = await run.lookUp(
			'guest',
			await readGuests(run, inviteeReader),
			async (input) => {
				const company = await run.directory.namedCompany(input.company);
				const before = await run.directory.findGuest(company, { email: input.email });
				return { ...input, company, companyId: company.id, before };
			},
		);
		const guests = people.flatMap(({ record, value }) =>
			value.before ? [{ record, value: { ...value, id: value.before.id } }] : [],
		);
		const wanted = await run.finish(
			people.filter(({ value }) => !value.before),
			(person) => person.options.skipInvitations && invitationResult(person, 'not_invited'),
		);
		const updates = await dropUnchanged(run, await refuseContradictions(run, guests));
		const invitations = await checkInvitations(run, wanted);
		await applyPermissions(run, updates);
		await sendInvitations(run, invitations);
	},
};
