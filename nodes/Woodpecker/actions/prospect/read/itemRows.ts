// With Input Mode set to Fields, the items that an address comes with may still say that its person opted out.

import { getOrCreate, lazily } from '../../../base/collections';
import { isRecord, objectOf, textOf } from '../../../base/values';
import type { Run } from '../../../runner/run';
import type { Cells, Columns } from '../../../table/columns';
import { cellsOf } from '../../../table/items';
import { rowOfCells, type ColumnNeeds, type TableRow } from '../../../table/readTables';
import { emailKey, isAddress } from '../../../values/email';
import type { Parameters } from '../../../values/parameters';
import { isOfOtherChannel } from './optOuts';

const NODE = String.raw`(?:'[^'\\]*'|"[^"\\]*")`;
const EARLIER_ITEM = new RegExp(
	String.raw`(?:\$\(${NODE}\)\.(?:item|first\(\)|last\(\))|\$node\[${NODE}\])\.json`,
	'g',
);
const MOST_LEVELS = 3;

/** Such as the contact's owner. */
function isSomeoneElse(object: Cells, email: string): boolean {
	const addresses = Object.values(object)
		.map((value) => emailKey(textOf(value)))
		.filter(isAddress);
	return addresses.length > 0 && !addresses.includes(email);
}

/** Adds the cells of the objects inside too. Spaces keep a repeated header apart, so that each counts on its own. */
function addCells(cells: Cells, object: Cells, email: string, level = 1): void {
	for (const [key, value] of Object.entries(object)) {
		let header = key;
		while (Object.hasOwn(cells, header)) header += ' ';
		cells[header] = value;
		if (
			level < MOST_LEVELS &&
			isRecord(value) &&
			!isOfOtherChannel(key) &&
			!isSomeoneElse(value, email)
		)
			addCells(cells, value, email, level + 1);
	}
}

function earlierItem(parameters: Parameters, source: string): Cells {
	try {
		return objectOf(parameters.evaluate(`{{ ${source} }}`));
	} catch {
		// The address came from another branch of its expression.
		return {};
	}
}

/** Gives the reader of each item as a table's row. A column that only some items have is empty in the others. */
export function itemRows(
	run: Run,
	{ match, notice }: Pick<ColumnNeeds<string>, 'match' | 'notice'>,
): (parameters: Parameters, email: string) => TableRow<string> {
	const sources = [...new Set(textOf(run.node.parameters.email).match(EARLIER_ITEM))];
	const shared = lazily(() => [
		...new Set(run.items.flatMap(({ json }) => Object.keys(cellsOf(json)))),
	]);
	const byHeaders = new Map<string, Columns<string>>();

	return (parameters, email) => {
		const cells: Cells = {};
		const earlier = sources.map((source) => earlierItem(parameters, source));
		for (const json of [run.items[parameters.item].json, ...earlier])
			addCells(cells, cellsOf(json), emailKey(email));
		const headers = [...new Set([...shared(), ...Object.keys(cells)])];
		const columns = getOrCreate(byHeaders, JSON.stringify(headers), () => match(headers));
		return rowOfCells(cells, columns, { notice });
	};
}
