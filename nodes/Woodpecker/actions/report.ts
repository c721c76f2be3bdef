import type { IDataObject } from 'n8n-workflow';

import { fetchReport, type ReportOrder } from '../api/reports';
import { getOrCreate } from '../base/collections';
import { Problem } from '../base/problem';
import { accountFields, readScoped } from '../form/account';
import { checkRange, rangeFields, readRange, type DateRange } from '../form/dateRange';
import { choiceField, filtersField } from '../form/fields';
import { passedOn } from '../form/simplify';
import { DAY_MS } from '../values/date';
import { oneOf } from '../values/scalars';
import type { Operation, Resource } from './operation';

const TYPES: Record<ReportOrder['type'], string> = {
	campaigns: 'Campaigns',
	completeStatistics: 'Each Step and Version',
	messages: 'Sent Messages by Day',
	openRate: 'Open Rate by Day and Mailbox',
};
const parseType = oneOf(Object.keys(TYPES) as Array<ReportOrder['type']>);
const DAYS_KEPT = 30;
const DEFAULT_DAYS = 7;

function dayBefore(day: string, days: number): string {
	return new Date(Date.parse(day) - days * DAY_MS).toISOString().slice(0, 10);
}

function withinReach(given: DateRange, today: string): Required<DateRange> {
	const earliest = dayBefore(today, DAYS_KEPT - 1);
	const isTooLate = given.from && given.from > today;
	const outside = isTooLate
		? given.from
		: [given.from, given.to].find((day) => day && day < earliest);
	if (outside) {
		throw new Problem(
			`Reports cover only the last ${DAYS_KEPT} days`,
			`${outside} is not among them. Give days from ${earliest} to ${today}.`,
		);
	}
	const to = given.to && given.to < today ? given.to : today;
	const range = { from: given.from ?? [earliest, dayBefore(to, DEFAULT_DAYS - 1)].sort()[1], to };
	checkRange(range);
	return range;
}

export const get: Operation = {
	option: {
		name: 'Get',
		value: 'get',
		action: 'Get report',
		description:
			'Have Woodpecker make a report, by default of the last 7 days, and wait for its rows',
	},
	fields: [
		...accountFields(),
		{
			...choiceField('reportType', 'Report Type', TYPES),
			hint: "Covers the last 7 days, unless you add 'From' or 'To'",
		},
		filtersField(rangeFields('in UTC and within the last 30 days')),
	],
	async execute(run) {
		const today = new Date().toISOString().slice(0, 10);
		const orders = await readScoped(run, (parameters) => ({
			type: parseType(parameters.get('reportType'), 'Report Type'),
			...withinReach(readRange(parameters), today),
		}));
		const reports = new Map<string, Promise<IDataObject[]>>();
		await run.report(orders, async ({ clientId, type, from, to }) => {
			const order = { clientId, type, from, to };
			const rows = await getOrCreate(reports, JSON.stringify(order), () =>
				fetchReport(run.client, order),
			);
			return rows.map((row) => passedOn({ ...row }));
		});
	},
};

export const report: Resource = {
	option: { name: 'Report', value: 'report' },
	defaultOperation: get,
	operations: [get],
};
