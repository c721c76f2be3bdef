import { listDeliverability } from '../../api/companies';
import { Problem } from '../../base/problem';
import { filtersField, limitFields } from '../../fields/common';
import { parseDate } from '../../input/date';
import type { Parser } from '../../input/scalars';
import { listPerItem } from '../../runner/lists';
import type { Parameters } from '../../runner/parameters';
import type { Operation } from '../operation';

function readRange(parameters: Parameters): { from?: string; to?: string } {
	const filters = parameters.collection('filters');
	const parseDay: Parser<string> = (value, field) => parseDate(value, field, parameters.timeZone);
	const from = filters.optional('from', 'From', parseDay);
	const to = filters.optional('to', 'To', parseDay);
	if (from && to && from > to) {
		throw new Problem("'From' is later than 'To'", `They are ${from} and ${to}.`);
	}
	return { from, to };
}

export const getDeliverability: Operation = {
	option: {
		name: 'Get Deliverability',
		value: 'getDeliverability',
		action: 'Get deliverability of companies',
		description:
			"Count each client's sent, delivered, opened, answered and bounced emails, by default for the last 30 days",
	},
	fields: [
		...limitFields,
		filtersField([
			{
				displayName: 'From',
				name: 'from',
				type: 'dateTime',
				default: '',
				description: "The first day, in your Woodpecker user's time zone",
			},
			{
				displayName: 'To',
				name: 'to',
				type: 'dateTime',
				default: '',
				description: "The last day, in your Woodpecker user's time zone",
			},
		]),
	],
	execute: (run) =>
		listPerItem(run, readRange, (range, limit) => listDeliverability(run.client, range, limit)),
};
