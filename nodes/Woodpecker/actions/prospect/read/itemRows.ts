// With Input Mode set to Fields, the item that an address was dragged from may still say that its person opted out.

import { lazily } from '../../../base/lazy';
import { getOrCreate } from '../../../base/maps';
import { isRecord, objectOf, textOf } from '../../../base/values';
import { unusedCells, type Cells, type Columns } from '../../../input/tables/columns';
import { cellsOf } from '../../../input/tables/shapes';
import { keptCells, type ColumnNeeds, type TableRow } from '../../../input/tables/table';
import type { Parameters } from '../../../parameters/parameters';
import type { Run } from '../../../runner/run';

const EARLIER_ITEM = /\$\((?:'[^'\\]*'|"[^"\\]*")\)\.item\.json/;

/** An event, say, has the person's columns in an object of their own. */
function cellsAround(json: Cells, email: string): Cells {
	const cells = cellsOf(json);
	const inner = Object.values(cells)
		.filter(isRecord)
		.find((one) => Object.values(one).includes(email));
	return { ...cells, ...inner };
}

/** Gives the reader of each item as a table's row. A column that only some items have is empty in the others. */
export function itemRows(
	run: Run,
	{ match, notice }: Pick<ColumnNeeds<string>, 'match' | 'notice'>,
): (parameters: Parameters, email: unknown) => TableRow<string> {
	const source = EARLIER_ITEM.exec(textOf(run.node.parameters.email))?.[0];
	const shared = lazily(() => [
		...new Set(run.items.flatMap(({ json }) => Object.keys(cellsOf(json)))),
	]);
	const byHeaders = new Map<string, Columns<string>>();

	return (parameters, email) => {
		const earlier = source ? objectOf(parameters.evaluate(`{{ ${source} }}`)) : {};
		const cells = {
			...cellsAround(run.items[parameters.item].json, textOf(email)),
			...cellsAround(earlier, textOf(email)),
		};
		const headers = [...new Set([...shared(), ...Object.keys(cells)])];
		const columns = getOrCreate(byHeaders, JSON.stringify(headers), () => match(headers));
		return { cells, columns, unused: keptCells(unusedCells(cells, columns), { notice }) };
	};
}
