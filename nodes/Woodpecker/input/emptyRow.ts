import type { INodeExecutionData } from 'n8n-workflow';

import { isBlank } from '../base/values';
import { asTick } from './checkbox';
import { ROW_NUMBER, type Cells } from './columns';
import { isCheckboxHeader } from './guestColumns';
import { cellsOf } from './shapes';

/** Sheets number their empty rows too, and a column of checkboxes runs on below the data. */
export function isEmptyRow(row: Cells): boolean {
	return Object.entries(row).every(
		([header, value]) =>
			header === ROW_NUMBER ||
			isBlank(value) ||
			(asTick(value, true) === false && isCheckboxHeader(header)),
	);
}

export function isEmptyItem({ json, binary }: INodeExecutionData): boolean {
	return !Object.keys(binary ?? {}).length && isEmptyRow(cellsOf(json));
}
