import { prospectColumns, prospectFromRow, type ProspectRecord } from '../../input/prospectRow';
import { oneOf } from '../../input/scalars';
import type { Collection, Parameters } from '../../parameters/parameters';
import { readEntries } from '../../runner/entries';
import type { Row } from '../../runner/row';
import type { Run } from '../../runner/run';
import { readClient, resolveScopes, type Scope, type ScopeInput } from '../scope';
import { tableReader } from '../table';
import { withCleared } from './clearing';
import { readTypedRecord } from './record';

const parseInputMode = oneOf(['fields', 'autoMap', 'file']);

/**
 * One row for each prospect, with its account resolved. `readItem` reads what an item's prospects
 * share. Whatever is blank is left out, because Woodpecker takes "" to mean "clear this field".
 */
export async function readProspects<
	Shared extends Pick<ScopeInput, 'campaign'> & { update: boolean },
>(
	run: Run,
	readItem: (parameters: Parameters, options: Collection) => Shared,
): Promise<Array<Row<Shared & Scope & { record: ProspectRecord }>>> {
	const tableOf = tableReader(
		run,
		(headers) => prospectColumns(headers, run.features.readsMoreHeaders),
		(columns) => columns.require(['email']),
	);
	const rows = await readEntries(run, {
		split: async (parameters) => {
			const options = parameters.collection('options');
			const shared = { client: readClient(parameters), ...readItem(parameters, options) };
			const complete = (record: ProspectRecord): typeof shared & { record: ProspectRecord } => ({
				...shared,
				record: withCleared(record, options, shared.update),
			});
			const mode = parseInputMode(parameters.get('inputMode'), 'Input Mode');
			if (mode === 'fields') return [{ parse: () => complete(readTypedRecord(parameters)) }];
			const { columns, rows } = await tableOf(parameters, mode);
			return rows.map(({ cells, label }) => ({
				label,
				parse: () => complete(prospectFromRow(cells, columns)),
			}));
		},
	});
	return await resolveScopes(run, rows);
}
