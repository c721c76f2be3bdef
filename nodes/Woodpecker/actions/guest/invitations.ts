import type { IDataObject } from 'n8n-workflow';

import { INVITATIONS_PER_REQUEST, postInvitations } from '../../api/guests';
import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import { fold } from '../../base/text';
import type { Invitee } from '../../input/guestRow';
import { permissionsKey } from '../../input/permissions';
import { sendInBatches } from '../../runner/batches';
import type { Change, Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { GuestInput, GuestReader } from './readGuests';

type Candidate = GuestInput & Invitee & { companyId: number };
type Invitation = Candidate & { name: string };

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

/** Has no `id` and no `permissions`: an invitation is not a user, and holds nothing yet. */
export function invitationResult(candidate: Candidate, status: string): IDataObject {
	const { companyId, email, name, permissions } = candidate;
	return {
		company_id: companyId,
		email,
		...(name && { name }),
		requested_permissions: permissions,
		status,
	};
}

function inviteeKey({ companyId, email }: Candidate): string {
	return `${companyId}/${fold(email)}`;
}

export async function checkInvitations(
	run: Run,
	candidates: Array<Row<Candidate>>,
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
		(person) => person.options.dryRun && invitationResult(person, 'would_invite'),
	);
	const sent = await sendInBatches(run, real, {
		purpose: INVITED,
		place: (invitation) => ({
			target: String(invitation.companyId),
			key: inviteeKey(invitation),
			capacity: INVITATIONS_PER_REQUEST,
		}),
		send: async (batch) => {
			await postInvitations(run.client, batch[0].companyId, batch);
			return () => true;
		},
		diagnose: async ({ companyId }) => void (await run.directory.users(companyId)),
	});
	await run.finish(sent, (invitation) => invitationResult(invitation, 'invited'));
}
