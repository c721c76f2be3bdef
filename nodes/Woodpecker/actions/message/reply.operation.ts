import { postReply, replyBody } from '../../api/inbox';
import { findSender } from '../../api/mailboxes';
import { groupBy } from '../../base/collections';
import { Problem } from '../../base/problem';
import { listed, plural } from '../../base/text';
import { defined } from '../../base/values';
import { accountFields, readScoped, type Scope } from '../../form/account';
import {
	dryRunSwitch,
	formatField,
	longTextField,
	notice,
	optionsField,
	switchField,
	textField,
} from '../../form/fields';
import { dependingOn, listLocator, mailboxLocator } from '../../form/locators';
import { singleBracedIn } from '../../form/snippets';
import { storedDryRunOptions } from '../../form/storedParameters';
import { sendEach } from '../../runner/batches';
import type { Change, Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { knownSender, readReply, sendersOf, type ReplyInput } from './readReply';

const REPLIED: Change = {
	one: 'reply',
	many: 'replies',
	done: 'sent',
	ifRunAgain: 'Running again mails those people once more.',
	sentOnce: true,
};

type Addressed = ReplyInput & Scope & { smtpId?: number; recipient?: string };

/** Items that give the very same reply mail it once. */
function keyOf(value: Addressed): string {
	return JSON.stringify([value.clientId, value.messageId, replyBody(value)]);
}

function countMails(replies: Array<Row<Addressed>>): number {
	return new Set(replies.map(({ value }) => keyOf(value))).size;
}

function checkReplies(replies: Array<Row<Addressed>>): void {
	const byMessage = groupBy(replies, ({ value }) => `${value.clientId}/${value.messageId}`);
	const rows = [...byMessage.values()].find((some) => countMails(some) > 1);
	if (!rows) return;
	throw new Problem(
		'One person would get several different replies',
		`The items give ${countMails(rows)} different replies to the message with the ID ${rows[0].value.messageId}.`,
		`To answer each item's own message, drag its "id" into 'Message'. To send one reply, give this node one item.`,
	);
}

function checkBraces(run: Run, { text, subject = '' }: ReplyInput): void {
	const name = singleBracedIn(`${subject} ${text}`);
	if (name)
		run.hint(
			`{${name}} is mailed as it is written. Drag the value in from an earlier node instead.`,
			'warning',
		);
}

/** Finds who would really get each reply. */
async function checkSenders(run: Run, rows: Array<Row<Addressed>>): Promise<void> {
	const replies = rows.map(({ value }) => value);
	const unseen = new Set<number>();
	for (const [clientId, values] of groupBy(replies, (value) => value.clientId)) {
		const ids = new Set(values.map(({ messageId }) => messageId));
		const senders = await sendersOf(run.client, clientId, ids);
		for (const value of values) {
			const { messageId, to } = value;
			const sender = senders.get(messageId);
			if (sender === undefined) unseen.add(messageId);
			if (sender) value.recipient = to ?? sender;
		}
	}
	if (!unseen.size) return;
	run.hint(
		`These messages are not among the newest of the chosen account's inbox, so they may be in another account, or not exist: ${listed([...unseen].map(String), 20)}. Check 'Account'.`,
		'warning',
	);
}

/** Gives each row its status: `first` for the first item of each mail, and "duplicate" for the others. */
function statusesOf(first: string): (value: Addressed) => string {
	const seen = new Set<string>();
	return (value) => {
		const isFirst = !seen.has(keyOf(value));
		seen.add(keyOf(value));
		return isFirst ? first : 'duplicate';
	};
}

async function preview(run: Run, replies: Array<Row<Addressed>>): Promise<void> {
	if (!replies.length) return;
	await checkSenders(run, replies);
	const statusOf = statusesOf('would_send');
	await run.finish(replies, (value) => {
		const { recipient = null, text, messageId, subject, cc, bcc } = value;
		return defined({
			to: recipient,
			body: text,
			subject,
			cc,
			bcc,
			message_id: messageId,
			status: statusOf(value),
		});
	});
	const mails = plural(countMails(replies), 'reply', 'replies');
	run.hint(`${mails} would be sent. To send, turn Dry Run off.`);
}

async function send(run: Run, replies: Array<Row<Addressed>>): Promise<void> {
	const sent = await sendEach(run, replies, {
		change: REPLIED,
		key: keyOf,
		target: ({ clientId, recipient, messageId }) => `${clientId}/${recipient ?? messageId}`,
		send: (value) => postReply(run.client, value),
	});
	const statusOf = statusesOf('sent');
	await run.finish(sent, (value) => {
		const status = statusOf(value);
		if (status === 'duplicate')
			run.hint('Some items gave the very same reply, which was mailed once.');
		return { to: value.recipient ?? null, message_id: value.messageId, status };
	});
}

export const reply: Operation = {
	option: {
		name: 'Reply',
		value: 'reply',
		action: 'Reply to message',
		description: 'Send an email in the thread of a message in the inbox',
	},
	fields: [
		notice(
			'replyNotice',
			`This sends a real email at once, and marks the message as read. If you drag "id" into 'Message', every message that comes in is answered, so try Dry Run first.`,
		),
		...accountFields(),
		...dependingOn(['companyId'], {
			...listLocator('messageId', 'Message', 'searchMessages'),
			required: true,
			hint: 'The list has the newest messages. For an older one, give its ID.',
		}),
		{ ...longTextField('body', 'Body'), required: true },
		formatField,
		{ ...dryRunSwitch, description: 'Whether to show who would get what, without sending it' },
		optionsField([
			...storedDryRunOptions,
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
		const inputs = await readScoped(run, readReply);
		const replies = await run.lookUp(
			'mailbox',
			inputs,
			async (value, record): Promise<Addressed> => {
				checkBraces(run, value);
				const recipient = value.to ?? knownSender(value, run.parameters(record.origin.item));
				record.about.email = recipient;
				const sender =
					value.mailbox && (await findSender(run.client, value.clientId, value.mailbox));
				return { ...value, recipient, smtpId: sender?.id };
			},
		);
		checkReplies(replies);
		await preview(
			run,
			replies.filter(({ value }) => value.dryRun),
		);
		await send(
			run,
			replies.filter(({ value }) => !value.dryRun),
		);
	},
};
