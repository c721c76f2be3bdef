import type { INodeExecutionData } from 'n8n-workflow';

import { isBlank } from '../../base/values';
import { ROW_NUMBER } from './columns';
import { cellsOf } from './shapes';
import { ALL_WORDS } from './vocabulary';
import { GUEST_COLUMNS } from './words';

const CHECKBOXES = { mailboxes: GUEST_COLUMNS.mailboxes };

/** Sheets number their empty rows too, and a column of checkboxes runs on below the data. */
export function isEmptyCell(header: string, value: unknown): boolean {
	return (
		header === ROW_NUMBER ||
		isBlank(value) ||
		(ALL_WORDS.asTick(value) === false && !!ALL_WORDS.match(header, CHECKBOXES))
	);
}

export function isEmptyItem({ json, binary }: INodeExecutionData): boolean {
	return (
		!Object.keys(binary ?? {}).length &&
		Object.entries(cellsOf(json)).every(([header, value]) => isEmptyCell(header, value))
	);
}
