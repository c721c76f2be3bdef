import { isBlank } from '../base/values';
import { headerKey, ROW_NUMBER, type Cells } from './columns';
import { KNOWN_PERMISSIONS } from './permissions';
import { asTick } from './scalars';

function isUnticked(header: string, value: unknown): boolean {
	return KNOWN_PERMISSIONS.includes(headerKey(header)) && asTick(value) === false;
}

/** Sheets number their empty rows too, and a column of checkboxes runs on below the data. */
export function isEmptyRow(row: Cells): boolean {
	return Object.entries(row).every(
		([header, value]) => header === ROW_NUMBER || isBlank(value) || isUnticked(header, value),
	);
}
