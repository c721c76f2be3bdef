// With Input Mode set to Fields, the items that an address comes with may still say that its person opted out.

import { getOrCreate, lazily } from '../../../base/collections';
import { isRecord, textOf } from '../../../base/values';
import type { Run } from '../../../runner/run';
import type { Cells, Columns } from '../../../table/columns';
import { cellsOf } from '../../../table/items';
import { rowOfCells, type ColumnNeeds, type TableRow } from '../../../table/readTables';
import { emailKey, isAddress } from '../../../values/email';
import type { Parameters } from '../../../values/parameters';
import { isOfOtherChannel } from './optOuts';

const MOST_LEVELS = 3;
type Flattened = { cells: Cells; paths: Array<[header: string, path: string]> };

/** Such as the contact's owner. */
function isSomeoneElse(object: Cells, email: string): boolean {
	const addresses = Object.values(object)
		.map((value) => emailKey(textOf(value)))
		.filter(isAddress);
	return addresses.length > 0 && !addresses.includes(email);
}

/** Adds the cells of the objects inside too. Spaces keep a repeated header apart, so that each counts on its own. */
function addCells(row: Flattened, object: Cells, email: string, path: string[] = []): void {
	for (const [key, value] of Object.entries(object)) {
		let header = key;
		while (Object.hasOwn(row.cells, header)) header += ' ';
		row.cells[header] = value;
		if (header !== key || path.length) row.paths.push([header, [...path, key].join('.')]);
		if (path.length + 1 >= MOST_LEVELS || !isRecord(value) || isOfOtherChannel(key)) continue;
		if (!isSomeoneElse(value, email)) addCells(row, value, email, [...path, key]);
	}
}

/** Gives the reader of each item as a table's row. A column that only some items have is empty in the others. */
export function itemRows(
	run: Run,
	{ match, notice }: Pick<ColumnNeeds<string>, 'match' | 'notice'>,
): (parameters: Parameters, email: string) => TableRow<string> {
	const shared = lazily(() => [
		...new Set(run.items.flatMap(({ json }) => Object.keys(cellsOf(json)))),
	]);
	const byHeaders = new Map<string, Columns<string>>();

	return (parameters, email) => {
		const row: Flattened = { cells: {}, paths: [] };
		const earlier = parameters.earlierItems(textOf(parameters.stored.email));
		for (const { json } of [parameters, ...earlier]) addCells(row, cellsOf(json), emailKey(email));
		const headers = [...new Set([...shared(), ...Object.keys(row.cells)])];
		const columns = getOrCreate(byHeaders, JSON.stringify([headers, row.paths]), () =>
			Object.assign(match(headers), { paths: new Map(row.paths) }),
		);
		return rowOfCells(row.cells, columns, { notice });
	};
}
