import { INVITATIONS_PER_REQUEST, postInvitations } from '../../api/guests';
import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { fold } from '../../base/text';
import type { Invitee } from '../../input/guestRow';
import { permissionsKey } from '../../input/permissions';
import { sendInBatches } from '../../runner/batches';
import type { Change, Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { GuestReader } from './readGuests';
import { invitationResult, type Stranger } from './results';

type Invitation = Stranger & { name: string };

const INVITED: Change = {
	one: 'guest',
	many: 'guests',
	done: 'invited',
	ifRunAgain: 'Running again mails anyone whose invitation is pending once more.',
	sentOnce: true,
};

export const inviteeReader: GuestReader<Invitee> = {
	audience: 'invitees',
	person: (row) => row.invitee(),
};

function inviteeKey({ company, email }: Stranger): string {
	return `${company.id}/${fold(email)}`;
}

export async function checkInvitations(
	run: Run,
	candidates: Array<Row<Stranger>>,
): Promise<Array<Row<Invitation>>> {
	const firstRequest = new Map<string, string>();
	return await run.map(candidates, (candidate) => {
		const { name, email, permissions } = candidate;
		if (!name) {
			throw new Problem("'Name' has no value", `Woodpecker needs a name to invite ${show(email)}.`);
		}

		const key = inviteeKey(candidate);
		const request = JSON.stringify([fold(name), permissionsKey(permissions)]);
		if ((firstRequest.get(key) ?? request) !== request) {
			throw new Problem(
				'This person is invited twice with different details',
				`An earlier row invites ${show(email)} with another name or other permissions, and Woodpecker would ignore these. Keep one of the rows.`,
			);
		}
		firstRequest.set(key, request);
		return { ...candidate, name };
	});
}

export async function sendInvitations(
	run: Run,
	invitations: Array<Row<Invitation>>,
): Promise<void> {
	const real = await run.finish(
		invitations,
		(person) => person.options.dryRun && invitationResult(run, person, 'would_invite'),
	);
	const sent = await sendInBatches(run, real, {
		purpose: INVITED,
		place: (invitation) => ({
			target: String(invitation.company.id),
			key: inviteeKey(invitation),
			capacity: INVITATIONS_PER_REQUEST,
		}),
		send: async (batch) => {
			await postInvitations(run.client, batch[0].company.id, batch);
			return () => true;
		},
		diagnose: async ({ company }) => void (await run.directory.users(company.id)),
	});
	await run.finish(sent, (invitation) => invitationResult(run, invitation, 'invited'));
}
