import { linkedInName, listLinkedInAccounts } from '../api/linkedIn';
import { listSenders, type Sender } from '../api/mailboxes';
import { Problem } from '../base/problem';
import { show } from '../base/show';
import type { NamedReference, PersonReference } from '../input/values/reference';
import type { Client } from '../transport/client';
import type { Identified } from '../transport/paging';
import { onlyMatch, Roster } from './roster';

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
