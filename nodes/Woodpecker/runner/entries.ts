import { Problem } from '../base/problem';
import { plural } from '../base/show';
import type { Parameters } from '../parameters/parameters';
import type { Row, RowRecord } from './row';
import type { Run } from './run';

const MOST_ENTRIES = 100_000;

/** The several things, such as guests, that one input item names. */
export interface Entries<Value> {
	entries: unknown[];
	parse: (entry: unknown, position: number, record: RowRecord) => Value;
	describe: (entry: unknown, position: number) => string;
}

export interface EntrySource<Value> {
	/** In the plural. */
	noun: string;
	/** A floor known without evaluating anything, so that too much input is refused at once. */
	leastPerItem?: number;
	split: (parameters: Parameters) => Entries<Value>;
}

function checkCount(count: number, noun: string): void {
	if (count <= MOST_ENTRIES) return;
	throw new Problem(
		`One execution takes at most ${plural(MOST_ENTRIES, noun, noun)}`,
		`This one has at least ${plural(count, noun, noun)}. Nothing was sent. Split the input, for example with Loop Over Items.`,
	);
}

/** One row for each entry of each item. An item that cannot be split is one failed row. */
export async function readEntries<Value>(
	run: Run,
	{ noun, leastPerItem = 1, split }: EntrySource<Value>,
): Promise<Array<Row<Value>>> {
	checkCount(run.items.length * leastPerItem, noun);
	const unparsed: Array<Row<(record: RowRecord) => Value>> = [];
	for (let item = 0; item < run.items.length; item++) {
		await run.pace();
		let found: Entries<Value>;
		try {
			found = split(run.parameters(item));
		} catch (error) {
			run.fail(run.addRow({ item }, undefined).record, error);
			continue;
		}
		const { entries, parse, describe } = found;
		checkCount(unparsed.length + entries.length, noun);
		for (const [position, entry] of entries.entries()) {
			await run.pace();
			const subject = entries.length > 1 ? describe(entry, position) : undefined;
			unparsed.push(
				run.addRow({ item, part: position, subject }, (record) => parse(entry, position, record)),
			);
		}
	}
	return await run.map(unparsed, (parse, record) => parse(record));
}
