import type { INodeExecutionData } from 'n8n-workflow';

import { isBlank } from '../../base/values';
import { wordOf } from '../values/scalars';
import { asTick } from './checkbox';
import { ROW_NUMBER } from './columns';
import { matchHeader } from './headerKeys';
import { GUEST_COLUMNS } from './knownColumns';
import { cellsOf } from './shapes';

const CHECKBOXES = { mailboxes: GUEST_COLUMNS.mailboxes };
const UNTICKED = ['false', 'falsch', 'faux', 'falso', 'fałsz', '☐'];
// What a data table, and Airtable's older node, give every row.
const OWN_COLUMNS = [
	['id', 'createdAt', 'updatedAt'],
	['id', 'createdTime'],
];

/** Sheets number their empty rows too, and a column of checkboxes runs on below the data. */
export function isEmptyCell(header: string, value: unknown): boolean {
	return (
		header === ROW_NUMBER ||
		isBlank(value) ||
		UNTICKED.includes(wordOf(value)) ||
		(asTick(value) === false && !!matchHeader(header, CHECKBOXES))
	);
}

export function isEmptyItem({ json, binary }: INodeExecutionData): boolean {
	const own = OWN_COLUMNS.find((headers) => headers.every((header) => header in json)) ?? [];
	return (
		!Object.keys(binary ?? {}).length &&
		Object.entries(cellsOf(json)).every(
			([header, value]) => own.includes(header) || isEmptyCell(header, value),
		)
	);
}
