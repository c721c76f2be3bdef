import type { Reply } from '../../api/inbox';
import { Problem } from '../../base/problem';
import { shorten } from '../../base/text';
import { fieldOf, textOf } from '../../base/values';
import { readDryRun } from '../../fields/storedParameters';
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
import type { Parameters } from '../../parameters/parameters';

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

function pickedName(locator: unknown): string {
	return openLocator(locator).mode === 'list' ? textOf(fieldOf(locator, 'cachedResultName')) : '';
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
