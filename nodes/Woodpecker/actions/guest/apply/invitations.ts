import { INVITATIONS_PER_REQUEST, postInvitations } from '../../../api/guests';
import { sendRows } from '../../../runner/batches';
import type { Row } from '../../../runner/row';
import type { Run } from '../../../runner/run';
import { INVITED } from '../record/writes';
import type { Invitation } from '../shared/outcome';
import { inviteeKey } from '../shared/requestedChange';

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
		diagnose: async ({ company }) => {
			await run.directory.users(company.id);
		},
	});
}
