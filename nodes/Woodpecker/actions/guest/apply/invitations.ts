import { INVITATIONS_PER_REQUEST, postInvitations } from '../../../api/guests';
import { sendRows } from '../../../runner/batches';
import type { Change, Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { inviteeKey, type Invitation } from '../plan/outcome';

export const INVITED: Change = {
	one: 'guest',
	many: 'guests',
	done: 'invited',
	ifRunAgain: 'Running again mails anyone whose invitation is pending once more.',
	sentOnce: true,
};

export async function sendInvitations(
	run: Run,
	invitations: Array<Row<Invitation>>,
): Promise<void> {
	await sendRows(run, invitations, {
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
}
