import { writeEntries } from '../../api/blacklist';
import { Problem } from '../../base/problem';
import { notice, shownWhen } from '../../fields/common';
import type { Operation } from '../operation';
import { changeEntries, entriesField, listFields, type Entry } from './entries';

const NO_ENDPOINT =
	"Woodpecker documents no request for that. Remove them in Woodpecker's agency panel.";

function refuseAgencyEmails({ type, isAgencyWide }: Entry): void {
	if (type !== 'emails' || !isAgencyWide) return;
	throw new Problem('Emails cannot be removed from the agency-wide list', NO_ENDPOINT);
}

export const remove: Operation = {
	option: {
		name: 'Remove',
		value: 'remove',
		action: 'Remove from blacklist',
		description:
			'Take emails or domains off the list. Prospects who were blacklisted keep that status.',
	},
	fields: [
		...listFields,
		shownWhen(
			{ account: ['agency'], entryType: ['emails'] },
			notice(
				'agencyEmailsNotice',
				`Emails cannot be removed from the agency-wide list. ${NO_ENDPOINT}`,
			),
		),
		entriesField,
	],
	execute: (run) =>
		changeEntries(run, {
			done: 'off the list',
			check: refuseAgencyEmails,
			send: async (list, entries) => {
				const removed = await writeEntries(run.client, 'DELETE', list, entries);
				if (!removed) return () => 'removed_if_listed';
				return ({ entry }) => (removed.includes(entry) ? 'removed' : 'not_listed');
			},
		}),
};
