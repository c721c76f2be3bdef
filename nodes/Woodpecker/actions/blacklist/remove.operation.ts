import type { Receipt } from '../../api/blacklist';
import { Problem } from '../../base/problem';
import { show } from '../../base/values';
import type { Sent } from '../../runner/batches';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import type { Operation } from '../operation';
import { changeEntries, entryResult, lookUpEntries } from './changeEntries';
import { entriesField, listFields, readBlacklistEntries, type Entry } from './entries';

type Removal = Entry & { wasListed?: boolean };

/** The request for agency-wide emails is inferred, so only the list itself is believed. */
async function withListing(run: Run, rows: Array<Row<Entry>>): Promise<Array<Row<Removal>>> {
	const isInferred = ({ type, isAgencyWide }: Entry): boolean => isAgencyWide && type === 'emails';
	const answered = await lookUpEntries(
		run,
		rows.filter(({ value }) => isInferred(value)),
	);
	const listing = new Map(answered.map(({ record, value }) => [record, value.answer]));
	const standing = rows.filter(({ record }) => !record.failure);
	return await run.map(standing, (value, record) => ({ ...value, wasListed: listing.get(record) }));
}

function statusOf({
	entry,
	wasListed,
	answer,
	followsLostAnswer,
}: Sent<Removal, Receipt>['value']): string {
	if (wasListed ?? answer.named?.has(entry)) return 'removed';
	const isSure =
		wasListed === false || (answer.named && !answer.followsLostAnswer && !followsLostAnswer);
	return isSure ? 'not_listed' : 'removed_if_listed';
}

export const remove: Operation = {
	option: {
		name: 'Remove',
		value: 'remove',
		action: 'Remove from blacklist',
		description:
			'Take emails or domains off the list. Prospects who were blacklisted keep that status.',
	},
	fields: [...listFields, entriesField],
	async execute(run) {
		const removed = await changeEntries(
			run,
			await withListing(run, await readBlacklistEntries(run)),
			{
				method: 'DELETE',
				done: 'off the list',
				unchanged: (entry) =>
					new Problem(
						'Woodpecker accepted the request, but this entry is still on the list',
						`Remove ${show(entry)} in Woodpecker.`,
					),
			},
		);
		await run.finish(removed, (value) => entryResult(value, statusOf(value)));
	},
};
