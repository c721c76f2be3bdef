import { findSender, patchSignature } from '../../api/mailboxes';
import { accountFields, readScoped } from '../../form/account';
import { formatField, longTextField, shownWhen, switchField } from '../../form/fields';
import { requiredMailbox } from '../../form/locators';
import { hintAtSnippets } from '../../form/snippets';
import { sendEach } from '../../runner/batches';
import { parseText } from '../../values/cell';
import { parseTextFormat, toHtml } from '../../values/mailText';
import type { Parameters } from '../../values/parameters';
import { parsePersonReference } from '../../values/reference';
import { parseFlag } from '../../values/scalars';
import type { Operation } from '../operation';

/** Null only when the user asks for it: a missing value never clears. */
function readSignature(parameters: Parameters): string | null {
	if (parseFlag(parameters.get('removeSignature'), 'Remove Signature')) return null;
	const text = parseText(parameters.mailText('signature', 'Signature'), 'Signature');
	return toHtml(text, parseTextFormat(parameters.get('format'), 'Format'));
}

export const updateSignature: Operation = {
	option: {
		name: 'Update Signature',
		value: 'updateSignature',
		action: 'Update signature of mailbox',
		description: "Replace or remove the text under a mailbox's emails",
	},
	fields: [
		...accountFields(),
		...requiredMailbox,
		switchField(
			'removeSignature',
			'Remove Signature',
			'Whether to leave the mailbox without a signature',
			false,
		),
		...[{ ...longTextField('signature', 'Signature'), required: true }, formatField].map((field) =>
			shownWhen({ removeSignature: [false] }, field),
		),
	],
	async execute(run) {
		const rows = await readScoped(run, (parameters) => ({
			mailbox: parsePersonReference(parameters.get('mailboxId'), 'Mailbox'),
			signature: hintAtSnippets(run, readSignature(parameters)),
		}));
		const found = await run.lookUp('mailbox', rows, async (value) => ({
			...value,
			sender: await findSender(run.client, value.clientId, value.mailbox),
		}));
		const updated = await sendEach(run, found, {
			change: {
				one: 'signature',
				many: 'signatures',
				done: 'updated',
			},
			key: ({ clientId, sender }) => `${clientId}/${sender.id}`,
			content: ({ signature }) => signature,
			send: ({ clientId, sender, signature }) =>
				patchSignature(run.client, clientId, sender.id, signature),
		});
		await run.finish(updated, ({ sender: { id, email }, signature }) => ({
			id,
			email,
			signature,
			status: 'updated',
		}));
	},
};
