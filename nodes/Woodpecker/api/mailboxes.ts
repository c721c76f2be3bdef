import { Problem } from '../base/problem';
import { fieldOf, objectOf, show, textOf } from '../base/values';
import type { Client } from '../transport/client';
import { bareList, identifiedRows, type Identified } from '../transport/paging';
import type { NamedReference, PersonReference } from '../values/reference';
import { asPositiveInteger } from '../values/scalars';
import { COMPANIES_PATH } from './companies';
import { linkedInName, listLinkedInAccounts } from './linkedIn';
import { onlyMatch, Roster } from './roster';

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

const OF_ONE_ACCOUNT =
	'A mailbox belongs to one account. If you have chosen another client since, remove this mailbox and choose again.';

/** Mailboxes of the account, each once, by their addresses or by either of their two IDs. */
export async function findSenders(
	client: Client,
	clientId: number | undefined,
	references: PersonReference[],
): Promise<Sender[]> {
	const senders = await listSenders(client, clientId);
	const roster = new Roster(senders, ({ email }) => email);
	const found = references.map((reference) => {
		const byImapId = senders.filter(({ imapId }) => imapId && imapId === reference.id);
		if (!roster.withId(reference.id) && byImapId.length === 1) return byImapId[0];
		return onlyMatch(roster, reference, ['mailbox', 'mailboxes'], OF_ONE_ACCOUNT);
	});
	return [...new Set(found)];
}

export async function findSender(
	client: Client,
	clientId: number | undefined,
	reference: PersonReference,
): Promise<Sender> {
	return (await findSenders(client, clientId, [reference]))[0];
}

/** The IDs for a campaign to send from. */
export async function campaignMailboxIds(
	client: Client,
	clientId: number | undefined,
	references: PersonReference[],
): Promise<number[]> {
	const senders = await findSenders(client, clientId, references);
	const broken = senders.find(({ hasFault }) => hasFault);
	if (!broken) return senders.map(({ id }) => id);
	throw new Problem(
		'A mailbox is not connected',
		`Woodpecker takes only working mailboxes for a campaign. Reconnect ${show(broken.email)}, or choose another.`,
	);
}

export async function findLinkedInAccount(
	client: Client,
	clientId: number | undefined,
	reference: NamedReference,
): Promise<Identified> {
	const roster = new Roster(await listLinkedInAccounts(client, clientId), linkedInName);
	return onlyMatch(roster, reference, ['LinkedIn account', 'LinkedIn accounts']);
}
