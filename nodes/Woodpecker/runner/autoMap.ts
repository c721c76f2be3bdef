import type { Columns } from '../input/columns';
import type { Run } from './run';

/** The input's columns, matched on first use. An item may lack some, so all items are looked at. */
export function inputColumns<Field extends string>(
	run: Run,
	match: (headers: string[]) => Columns<Field>,
): () => Columns<Field> {
	let columns: Columns<Field> | undefined;
	return () => {
		if (columns) return columns;
		const headers = new Set<string>();
		for (const { json } of run.items) for (const header of Object.keys(json)) headers.add(header);
		columns = match([...headers]);
		run.hint(columns.describe());
		return columns;
	};
}
