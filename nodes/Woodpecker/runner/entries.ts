import type { LazyList } from '../base/collections';
import { Problem } from '../base/problem';
import { plural } from '../base/text';
import type { Parameters } from '../values/parameters';
import type { Origin, Row, RowRecord } from './row';
import type { Run } from './run';

const MOST_ENTRIES = 100_000;

/** One of the several things, such as guests, that an input item names. */
interface ItemEntry<Value> extends Pick<Origin, 'subject' | 'label'> {
	parse: (record: RowRecord) => Value;
}

interface EntrySource<Value> {
	/** In the plural, if there is a limit on how many one run takes. */
	noun?: string;
	/** A floor known without evaluating anything, so that too much input is refused at once. */
	leastPerItem?: number;
	split: (
		parameters: Parameters,
	) => LazyList<ItemEntry<Value>> | Promise<LazyList<ItemEntry<Value>>>;
}

export function checkCount(count: number, noun?: string): void {
	if (!noun || count <= MOST_ENTRIES) return;
	throw new Problem(
		`One execution takes at most ${plural(MOST_ENTRIES, noun, noun)}`,
		`This one has at least ${plural(count, noun, noun)}. Nothing was sent. Split the input.`,
		"Loop Over Items can do that. If every item gives the same whole list, turn on 'Execute Once' in the node's settings instead.",
	);
}

/** One row for each entry of each item. An item that cannot be split is one failed row. */
export async function readEntries<Value>(
	run: Run,
	{ noun, leastPerItem = 1, split }: EntrySource<Value>,
): Promise<Array<Row<Value>>> {
	checkCount(run.items.length * leastPerItem, noun);
	const rows: Array<Row<Value>> = [];
	let count = 0;
	for (const item of run.items.keys()) {
		await run.pace();
		const entries = await Promise.resolve(run.parameters(item))
			.then(split)
			.catch((error) => run.fail(run.addRow({ item }, undefined).record, error) ?? []);
		checkCount((count += entries.length), noun);
		let part = 0;
		for (const { parse, label, subject } of entries) {
			await run.pace();
			const { record } = run.addRow(
				{ item, part: part++, label, subject: entries.length > 1 ? subject : undefined },
				undefined,
			);
			try {
				rows.push({ record, value: parse(record) });
			} catch (error) {
				run.fail(record, error);
			}
		}
	}
	return rows;
}
