import { postReply, replyBody, type Reply } from '../../api/inbox';
import { Problem } from '../../base/problem';
import { shorten } from '../../base/text';
import { accountFields } from '../../fields/account';
import {
	formatField,
	longTextField,
	notice,
	optionsField,
	switchField,
	textField,
} from '../../fields/common';
import { dependingOn, listLocator, mailboxLocator } from '../../fields/locators';
import { parseTextFormat, toHtml } from '../../input/mail/mailText';
import { snippetsIn } from '../../input/mail/templates';
import { parseLine, parseText, unlessBlank } from '../../input/values/cell';
import { parseRecipient, splitAddresses } from '../../input/values/email';
import { listOf, splitList } from '../../input/values/list';
import {
	openLocator,
	parsePersonReference,
	type PersonReference,
} from '../../input/values/reference';
import { parseFlag, parseId } from '../../input/values/scalars';
import { findSender } from '../../lookup/senders';
import type { Parameters } from '../../parameters/parameters';
import { sendEach } from '../../runner/batches';
import type { Change } from '../../runner/row';
import { perVersion } from '../../versions';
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

function readReply(parameters: Parameters): Reply & { mailbox?: PersonReference } {
	const options = parameters.collection('options');
	const text = withoutSnippets(parseText(parameters.mailText('body', 'Body'), 'Body'), 'Body');
	const subject = unlessBlank(parseLine)(
		options.has('subject') ? parameters.mailText('options.subject', 'Subject') : '',
		'Subject',
	);
	return {
		messageId: parseId(openLocator(parameters.get('messageId')).value, 'Message'),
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
		...perVersion(({ picksMessage }) =>
			picksMessage
				? dependingOn(['companyId'], {
						...listLocator('messageId', 'Message', 'searchMessages'),
						required: true,
						hint: 'The list has the newest messages. For an older one, give its ID.',
					})
				: [
						{
							...textField('messageId', 'Message'),
							required: true,
							placeholder: 'e.g. 1234',
							hint: "The message's ID, as 'Get Many' shows it",
						},
					],
		),
		{ ...longTextField('body', 'Body'), required: true },
		formatField,
		optionsField([
			...dependingOn(['companyId'], {
				...mailboxLocator,
				description: 'By default, the mailbox that got the message',
			}),
			{ ...textField('to', 'To'), description: "By default, the message's sender" },
			{ ...textField('cc', 'CC'), placeholder: 'e.g. one@example.com, two@example.com' },
			{
				...textField('bcc', 'BCC'),
				description: 'By default, the BCC address that is set for the mailbox in Woodpecker',
			},
			{
				...textField('subject', 'Subject'),
				description: 'By default, "Re:" and the subject of the message',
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
