import { findListed, writeEntries } from '../../api/blacklist';
import { Problem } from '../../base/problem';
import { show } from '../../base/show';
import type { Operation } from '../operation';
import { changeEntries, entriesField, listFields, type Entry } from './entries';

function refuseWebsite({ type, entry }: Entry): void {
	if (type !== 'domains' || !entry.startsWith('www.')) return;
	throw new Problem(
		"'Entries' holds a website rather than a mail domain",
		`${show(entry)} would not block addresses at ${show(entry.slice(4))}. Leave out "www.".`,
	);
}

export const add: Operation = {
	option: {
		name: 'Add',
		value: 'add',
		action: 'Add to blacklist',
		description: 'Keep campaigns from contacting these emails or domains',
	},
	fields: [...listFields, entriesField],
	execute: (run) =>
		changeEntries(run, {
			done: 'blacklisted',
			check: refuseWebsite,
			send: async (list, entries) => {
				// Woodpecker may drop an entry in silence, so what its answer does not name is read back.
				const echoed = new Set(await writeEntries(run.client, 'POST', list, entries));
				const doubtful = entries.filter((entry) => !echoed.has(entry));
				const listed = new Set([...echoed, ...(await findListed(run.client, list, doubtful))]);
				return ({ entry }) =>
					listed.has(entry)
						? 'blacklisted'
						: new Problem(
								'Woodpecker accepted the request, but did not blacklist this entry',
								`${show(entry)} is not on the list. Check how it is written.`,
							);
			},
		}),
};
