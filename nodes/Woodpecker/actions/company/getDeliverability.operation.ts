import { listDeliverability } from '../../api/companies';
import { rangeFields, readRange } from '../../form/dateRange';
import { filtersField } from '../../form/fields';
import { limitFields, listPerItem } from '../../form/lists';
import type { Operation } from '../operation';

export const getDeliverability: Operation = {
	option: {
		name: 'Get Deliverability',
		value: 'getDeliverability',
		action: 'Get deliverability of clients',
		description:
			"Count each client's sent, delivered, opened, answered and bounced emails, by default for the last 30 days",
	},
	fields: [...limitFields, filtersField(rangeFields("in your Woodpecker user's time zone"))],
	execute: (run) =>
		listPerItem(run, readRange, (range, limit) => listDeliverability(run.client, range, limit)),
};
