// A reply as the form gives it, and who gets it.
import { listMessages, type Reply } from '../../api/inbox';
import { Problem } from '../../base/problem';
import { shorten } from '../../base/text';
import { textOf } from '../../base/values';
import { readDryRun } from '../../form/storedParameters';
import type { Client } from '../../transport/client';
import { parseLine, parseText, unlessBlank } from '../../values/cell';
import { isAddress, parseRecipient, splitAddresses } from '../../values/email';
import { isExpression, snippetsIn } from '../../values/expressions';
import { listOf, splitList } from '../../values/list';
import { parseTextFormat, toHtml } from '../../values/mailText';
import type { Parameters } from '../../values/parameters';
import {
	openLocator,
	parsePersonReference,
	pickedName,
	type PersonReference,
} from '../../values/reference';
import { asPositiveInteger, parseFlag, parseId } from '../../values/scalars';

function parseAddressLine(value: unknown, field: string): string {
	return parseRecipient(parseLine(value, field), field);
}

function parseRecipients(value: unknown, field: string): string[] {
	// Before the split, which would take a line break for a separator.
	for (const text of [value].flat()) parseLine(text, field);
	const entries = splitList(value, field, /\n/).flatMap((entry) =>
		typeof entry === 'string' ? splitAddresses(entry) : [entry],
	);
	return listOf(parseAddressLine, /\n/)(entries, field);
}

/** Snippets are documented only for campaigns, so in a reply one could be mailed as written. */
function withoutSnippets(text: string, field: string): string {
	const [name] = snippetsIn(text);
	if (name === undefined) return text;
	throw new Problem(
		`'${field}' holds a snippet, which a reply does not fill in`,
		`{{${shorten(name, 100)}}} could be mailed just as it is written. Drag the value in from an earlier node instead.`,
	);
}

export type ReplyInput = Reply & {
	mailbox?: PersonReference;
	text: string;
	dryRun: boolean;
	pickedAs: string;
};

export function readReply(parameters: Parameters): ReplyInput {
	const options = parameters.collection('options');
	const text = withoutSnippets(parseText(parameters.mailText('body', 'Body'), 'Body'), 'Body');
	const subject = unlessBlank(parseLine)(
		options.has('subject') ? parameters.mailText('options.subject', 'Subject') : '',
		'Subject',
	);
	return {
		messageId: parseId(openLocator(parameters.get('messageId')).value, 'Message'),
		pickedAs: pickedName(parameters.get('messageId')),
		dryRun: readDryRun(parameters),
		text,
		html: toHtml(text, parseTextFormat(parameters.get('format'), 'Format')),
		// A blank one of these two would change who is mailed, or by whom, so it is refused.
		mailbox: options.optional('mailboxId', 'Mailbox', parsePersonReference),
		to: options.optional('to', 'To', parseAddressLine),
		cc: options.optional('cc', 'CC', unlessBlank(parseRecipients)),
		bcc: options.optional('bcc', 'BCC', unlessBlank(parseRecipients)),
		subject: subject && withoutSnippets(subject, 'Subject'),
		quoteOriginal: options.optional('quoteOriginal', 'Quote Original Message', parseFlag),
	};
}

// Who gets a reply. Woodpecker's answer does not say.

const MOST_MESSAGES_SEARCHED = 500;

/** From the item that Get Many gave, or the picker, whose names start with the sender. */
export function knownSender(
	{ messageId, pickedAs }: ReplyInput,
	{ json, stored }: Parameters,
): string | undefined {
	const isDragged = isExpression(openLocator(stored.messageId).value);
	const sender = isDragged && asPositiveInteger(json.id) === messageId && textOf(json.from_email);
	const [picked] = pickedAs.split(': ', 1);
	return sender || (isAddress(picked) ? picked : undefined);
}

/** The senders of those of these messages that are among the inbox's newest. */
export async function sendersOf(
	client: Client,
	clientId: number | undefined,
	ids: Set<number>,
): Promise<Map<number, string>> {
	const senders = new Map<number, string>();
	let searched = 0;
	for await (const { id, from_email } of listMessages(
		client,
		{ clientId },
		MOST_MESSAGES_SEARCHED,
	)) {
		const number = asPositiveInteger(id);
		if (number && ids.has(number)) senders.set(number, textOf(from_email));
		if (senders.size === ids.size || ++searched === MOST_MESSAGES_SEARCHED) break;
	}
	return senders;
}
