// The data tables Guests and Access Log.
import type { IDataObject } from 'n8n-workflow';

import { logEntries, rowsToAdd, rowsToWrite } from '../code/saving';
import { all, code, first, ifRun } from './code';
import { builtIn, by, GOES_ON, onlyIf, READS_ONCE, woodpecker } from './nodes';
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

// A workflow that reads or saves twice tells the nodes apart by a `suffix`, such as ' again'.

/** The log comes second: a node that fails passes its input on, and an empty item would look like an empty log. */
export function readTables(suffix = '', settings = READS_ONCE): Step[] {
	return [
		readTable(`Read the table${suffix}`, GUESTS, settings),
		readTable(`Read the log${suffix}`, LOG, settings),
	];
}

/** The parameters that give `planTable` what `readTables` has read. */
export function rowsRead(suffix = ''): IDataObject {
	return {
		guestRows: `={{ $('Read the table${suffix}').all() }}`,
		logRows: `={{ $('Read the log${suffix}').all() }}`,
	};
}

/** The expression for a node's whole first item. */
export const itemOf = (node: string): string => `={{ ${first(node)} }}`;

export function planTable(
	name: string,
	step: 'fill' | 'beforeSync' | 'afterSync' | 'compare' | 'record' | 'offboard' | 'listClients',
	parameters: IDataObject,
	settings: NodeSettings = { executeOnce: true, ...GOES_ON },
): Node {
	const operation = { resource: 'guest', operation: 'planTable', step };
	return woodpecker(name, { ...operation, ...parameters }, settings);
}

/** The texts other than `suffix` are JavaScript. */
interface Saving {
	suffix?: string;
	/** For a plan that changes no row. An insert is many times faster than an upsert. */
	onlyAdds?: boolean;
	/** The example's own entries for the log. */
	own?: string;
	/** The run whose changes are logged if the plan has failed, and who decided on it. */
	summary?: string;
	decidedBy?: string;
}

/**
 * Writes the rows of the node `plan`, and then the log, because the plan compares their times.
 * A path that has no plan can join at 'Log entries'.
 */
export function save(
	plan: string,
	{ suffix = '', onlyAdds, own = '[]', summary = 'undefined', decidedBy = "''" }: Saving = {},
): Step[] {
	const written = ifRun(`Write the table${suffix}`, all);
	return [
		code(`Rows${suffix}`, onlyAdds ? rowsToAdd : rowsToWrite, { plan: first(plan) }),
		onlyIf(`Any rows${suffix}?`, 'Object.keys($json).length > 0', [
			(onlyAdds ? addRows : writeRows)(`Write the table${suffix}`, GUESTS),
		]),
		code(`Log entries${suffix}`, logEntries, {
			own,
			plan: ifRun(plan),
			written,
			summary,
			decidedBy,
		}),
		onlyIf(`Any entries${suffix}?`, "'What' in $json", [addRows(`Write the log${suffix}`, LOG)]),
	];
}

/** The JavaScript that tells a Code node, as `Saved`, how `save` went. */
export function savedBy(plan: string, suffix = ''): string {
	const [written, logged] = ['table', 'log'].map((one) => ifRun(`Write the ${one}${suffix}`, all));
	return `{ plan: ${ifRun(plan)}, written: ${written}, logged: ${logged} }`;
}
