import type { INodeProperties } from 'n8n-workflow';

import { Problem } from '../base/problem';
import type { Parser } from '../values/cell';
import { parseDate } from '../values/date';
import type { Parameters } from '../values/parameters';
import { dateField } from './fields';

export interface DateRange {
	from?: string;
	to?: string;
}

/** For the collection 'Filters'. */
export function rangeFields(zone: string): INodeProperties[] {
	return [
		dateField('from', 'From', `The first day, ${zone}`),
		dateField('to', 'To', `The last day, ${zone}`),
	];
}

export function checkRange({ from, to }: DateRange): void {
	if (from && to && from > to)
		throw new Problem("'From' is later than 'To'", `They are ${from} and ${to}.`);
}

export function readRange(parameters: Parameters): DateRange {
	const filters = parameters.filters();
	const parseDay: Parser<string> = (value, field) => parseDate(value, field, parameters.timeZone);
	const range = {
		from: filters.optional('from', 'From', parseDay),
		to: filters.optional('to', 'To', parseDay),
	};
	checkRange(range);
	return range;
}
