import { Problem } from '../../base/problem';
import { show } from '../../base/values';
import type { Operation } from '../operation';
import { changeEntries, entryResult } from './changeEntries';
import { entriesField, listFields, readBlacklistEntries, type Entry } from './entries';

function refuseMisdirected({ type, entry }: Entry): void {
	if (/^[%.]+$/.test(entry)) {
		throw new Problem(
			"'Entries' holds a pattern that would block everyone",
			`It is ${show(entry)}. Add some text, as in %example%.`,
		);
	}
	if (type !== 'domains' || !entry.startsWith('www.')) return;
	throw new Problem(
		"'Entries' holds a website rather than a mail domain",
		`${show(entry)} would not block addresses at ${show(entry.slice(4))}. Leave out "www.".`,
	);
}

export const ADDING = {
	method: 'POST' as const,
	done: 'blacklisted',
	unchanged: (entry: string): Problem =>
		new Problem(
			'Woodpecker accepted the request, but did not blacklist this entry',
			`${show(entry)} is not on the list. Check how it is written.`,
		),
};

export const add: Operation = {
	option: {
		name: 'Add',
		value: 'add',
		action: 'Add to blacklist',
		description: 'Keep campaigns from contacting these emails or domains',
	},
	fields: [...listFields, entriesField],
	async execute(run) {
		const added = await changeEntries(
			run,
			await readBlacklistEntries(run, refuseMisdirected),
			ADDING,
		);
		await run.finish(added, (value) => entryResult(value, 'blacklisted'));
	},
};
