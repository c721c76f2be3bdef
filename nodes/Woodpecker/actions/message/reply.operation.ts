import { postReply, replyBody, type Reply } from '../../api/inbox';
import { Problem } from '../../base/problem';
import { accountFields } from '../../fields/account';
import {
	formatField,
	longTextField,
	notice,
	optionsField,
	switchField,
	textField,
} from '../../fields/common';
import { dependingOn, mailboxLocator } from '../../fields/locators';
import { parseLine, parseText, unlessBlank } from '../../input/cell';
import { parseRecipient } from '../../input/email';
import { listOf } from '../../input/list';
import { hasSnippet, parseTextFormat, toHtml } from '../../input/mailText';
import { parsePersonReference, type PersonReference } from '../../input/reference';
import { parseFlag, parseId } from '../../input/scalars';
import { findSender } from '../../lookup/senders';
import type { Parameters } from '../../parameters/parameters';
import { sendEach } from '../../runner/batches';
import type { Change } from '../../runner/row';
import type { Operation } from '../operation';
import { readScoped } from '../scope';

const REPLIED: Change = {
	one: 'reply',
	many: 'replies',
	done: 'sent',
	ifRunAgain: 'Running again mails those people once more.',
	sentOnce: true,
};

function parseAddressLine(value: unknown, field: string): string {
	return parseRecipient(parseLine(value, field), field);
}

function parseRecipients(value: unknown, field: string): string[] {
	// Before the split, which would take a line break for a separator.
	for (const text of [value].flat()) parseLine(text, field);
	return listOf(parseAddressLine)(value, field);
}

function readReply(parameters: Parameters): Reply & { mailbox?: PersonReference } {
	const options = parameters.collection('options');
	const text = parseText(parameters.mailText('body', 'Body'), 'Body');
	if (hasSnippet(text)) {
		throw new Problem(
			"'Body' holds a Woodpecker snippet",
			'Snippets such as {{FIRST_NAME}} are documented only for campaigns, so it could be mailed as written. Map the value from an earlier node instead.',
		);
	}
	return {
		messageId: parseId(parameters.get('messageId'), 'Message ID'),
		html: toHtml(text, parseTextFormat(parameters.get('format'), 'Format')),
		// A blank one of these two would change who is mailed, or by whom, so it is refused.
		mailbox: options.optional('mailboxId', 'Mailbox', parsePersonReference),
		to: options.optional('to', 'To', parseAddressLine),
		cc: options.optional('cc', 'CC', unlessBlank(parseRecipients)),
		bcc: options.optional('bcc', 'BCC', unlessBlank(parseRecipients)),
		subject: options.optional('subject', 'Subject', unlessBlank(parseLine)),
		quoteOriginal: options.optional('quoteOriginal', 'Quote Original Message', parseFlag),
	};
}

export const reply: Operation = {
	option: {
		name: 'Reply',
		value: 'reply',
		action: 'Reply to message',
		description: 'Send an email in the thread of a message in the inbox',
	},
	fields: [
		notice('replyNotice', 'This sends a real email at once, and marks the message as read.'),
		...accountFields(),
		{
			...textField('messageId', 'Message ID'),
			required: true,
			placeholder: 'e.g. 1234',
			description: "The ID of a row of 'Get Many'",
		},
		{ ...longTextField('body', 'Body'), required: true },
		formatField,
		optionsField([
			...dependingOn(['companyId'], {
				...mailboxLocator,
				description: 'By default, the mailbox that got the message',
			}),
			{ ...textField('to', 'To'), description: "By default, the message's sender" },
			{ ...textField('cc', 'CC'), placeholder: 'e.g. one@example.com, two@example.com' },
			{ ...textField('bcc', 'BCC'), description: "By default, the mailbox's own setting" },
			{
				...textField('subject', 'Subject'),
				description: 'By default, the original one after "Re:"',
			},
			switchField(
				'quoteOriginal',
				'Quote Original Message',
				'Whether to put the message below the reply',
			),
		]),
	],
	async execute(run) {
		const replies = await run.lookUp(
			'mailbox',
			await readScoped(run, readReply),
			async (value) => ({
				...value,
				smtpId: value.mailbox && (await findSender(run.client, value.clientId, value.mailbox)).id,
			}),
		);
		const sent = await sendEach(run, replies, {
			change: REPLIED,
			// Items that give the very same reply mail it once.
			key: (value) => JSON.stringify([value.clientId, value.messageId, replyBody(value)]),
			send: (value) => postReply(run.client, value),
		});
		await run.finish(sent, ({ messageId }) => ({ message_id: messageId, status: 'sent' }));
	},
};
