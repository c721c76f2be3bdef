import { fieldOf, objectOf, textOf } from '../base/values';
import { asPositiveInteger } from '../input/values/scalars';
import type { Client } from '../transport/client';
import { bareList, identifiedRows, type Identified } from '../transport/paging';
import { COMPANIES_PATH } from './companies';

export async function listCompanyMailboxes(
	client: Client,
	companyId: number,
): Promise<Identified[]> {
	const { body } = await client.read({ path: `${COMPANIES_PATH}/${companyId}/email_accounts` });
	return identifiedRows(fieldOf(body, 'content'));
}

export async function listMailboxes(
	client: Client,
	clientId: number | undefined,
): Promise<Identified[]> {
	return bareList(await client.read({ path: '/v2/mailboxes', clientId }));
}

export async function getMailbox(
	client: Client,
	clientId: number | undefined,
	id: number,
): Promise<Identified> {
	return identifiedRows([(await client.read({ path: `/v2/mailboxes/${id}`, clientId })).body])[0];
}

export function hasFault({ details }: Identified): boolean {
	const { error, reconnect_required } = objectOf(details);
	return !!(error || reconnect_required);
}

/** One mailbox, which Woodpecker lists as two. `id` is the sending (SMTP) one's. */
export interface Sender {
	id: number;
	imapId?: number;
	email: string;
	hasFault: boolean;
}

export async function listSenders(client: Client, clientId: number | undefined): Promise<Sender[]> {
	return (await listMailboxes(client, clientId))
		.filter(({ type }) => type === 'SMTP')
		.map((mailbox) => {
			const { email, imap_id } = objectOf(mailbox.details);
			return {
				id: mailbox.id,
				imapId: asPositiveInteger(imap_id),
				email: textOf(email),
				hasFault: hasFault(mailbox),
			};
		});
}

/** Null removes the signature. */
export async function patchSignature(
	client: Client,
	clientId: number | undefined,
	smtpId: number,
	footer: string | null,
): Promise<void> {
	await client.send({
		method: 'PATCH',
		path: `/v2/mailboxes/${smtpId}`,
		body: { footer },
		clientId,
		repeatable: true,
	});
}
