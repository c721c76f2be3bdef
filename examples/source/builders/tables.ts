// The data tables Guests and Access Log.
import type { IDataObject } from 'n8n-workflow';

import { builtIn, by, GOES_ON, onlyIf, READS_ONCE } from './nodes';
import type { Node, NodeSettings, Step } from './workflow';

export const GUESTS = 'Guests';
export const LOG = 'Access Log';

const WRITES: NodeSettings = { alwaysOutputData: true, ...GOES_ON };
const FROM_INPUT = { mappingMode: 'autoMapInputData', value: {}, matchingColumns: [], schema: [] };

function dataTable(name: string, parameters: IDataObject, settings: NodeSettings): Node {
	return builtIn(name, 'dataTable', 1.1, parameters, settings);
}

export function createTable(
	name: string,
	tableName: string,
	column: Array<{ name: string; type?: 'date' }>,
): Node {
	const options = { createIfNotExists: true };
	return dataTable(
		name,
		{ resource: 'table', operation: 'create', tableName, columns: { column }, options },
		{ executeOnce: true },
	);
}

export function readTable(name: string, table: string, settings = READS_ONCE): Node {
	const dataTableId = by('name', table);
	return dataTable(name, { operation: 'get', dataTableId, returnAll: true }, settings);
}

export function addRows(name: string, table: string, settings = WRITES): Node {
	const dataTableId = by('name', table);
	return dataTable(name, { dataTableId, columns: FROM_INPUT, options: {} }, settings);
}

/** Changes the row that has the item's `id`, or adds one. */
export function writeRows(name: string, table: string, settings = WRITES): Node {
	const filters = { conditions: [{ keyName: 'id', keyValue: '={{ $json.id }}' }] };
	const dataTableId = by('name', table);
	return dataTable(
		name,
		{ operation: 'upsert', dataTableId, filters, columns: FROM_INPUT, options: {} },
		settings,
	);
}

// Each follows a node that gives what is to be written or, if there is nothing, one other item.

export const writeTheTable: Step = onlyIf('Any rows?', "'id' in $json", [
	writeRows('Write the table', GUESTS),
]);

export const writeTheLog: Step = onlyIf('Any entries?', "'What' in $json", [
	addRows('Write the log', LOG),
]);
