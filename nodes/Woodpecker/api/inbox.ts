import type { IDataObject } from 'n8n-workflow';

import { defined, fieldOf, textOf } from '../base/values';
import { unexpectedAnswer } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { isNothingFound, listUnder } from '../transport/paging';

const MESSAGES_PATH = '/v2/inbox/messages';
const LARGEST_PAGE = 50;

export interface InboxQuery {
	clientId?: number;
	campaignId?: number;
	imapIds?: number[];
	prospectStatus?: string;
	interestLevel?: string;
	outOfCampaign?: boolean;
	read?: boolean;
	searchPhrases?: string[];
}

/** Each page names the next, so they cannot overlap. */
export async function* listMessages(
	client: Client,
	filters: InboxQuery,
	limit: number,
): AsyncGenerator<IDataObject> {
	const query = {
		per_page: Math.min(limit, LARGEST_PAGE),
		campaign_ids: filters.campaignId,
		mailbox_ids: filters.imapIds?.join(','),
		prospect_status: filters.prospectStatus,
		prospect_interest_level: filters.interestLevel,
		out_of_campaign: filters.outOfCampaign ? 'YES' : undefined,
		read: filters.read,
		search_phrases: filters.searchPhrases?.join(','),
	};
	const followed = new Set<string>();
	let cursor: string | undefined;
	do {
		const { status, body } = await client.read({
			path: MESSAGES_PATH,
			query: { ...query, next_page_cursor: cursor },
			clientId: filters.clientId,
		});
		// The page before has promised this one, so a bare message in its place is a fault.
		if (isNothingFound(status, body) && (!cursor || status === 204)) return;
		const messages = listUnder('content', body, 'a list of messages');
		yield* messages;
		cursor = messages.length
			? textOf(fieldOf(fieldOf(body, 'pagination'), 'next_page_cursor'))
			: '';
		if (followed.has(cursor)) throw unexpectedAnswer('a new cursor for each page');
		followed.add(cursor);
	} while (cursor);
}

export interface Reply {
	clientId?: number;
	messageId: number;
	html: string;
	smtpId?: number;
	to?: string;
	cc?: string[];
	bcc?: string[];
	subject?: string;
	quoteOriginal?: boolean;
}

export function replyBody(reply: Reply): IDataObject {
	const { html, smtpId, to, cc, bcc, subject, quoteOriginal } = reply;
	return defined({
		body: { html },
		mailbox_id: smtpId,
		to,
		cc: cc?.join(','),
		bcc: bcc?.join(','),
		subject,
		quote_original_message: quoteOriginal,
	});
}

/** Sends mail. */
export async function postReply(client: Client, reply: Reply): Promise<void> {
	await client.send({
		method: 'POST',
		path: `${MESSAGES_PATH}/${reply.messageId}/reply`,
		body: replyBody(reply),
		clientId: reply.clientId,
		repeatable: false,
		overlap: 'upToSix',
	});
}
