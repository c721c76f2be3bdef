import type { IDataObject } from 'n8n-workflow';

import { fieldOf, textOf } from '../base/values';
import { ApiProblem } from '../transport/apiProblem';
import type { Client } from '../transport/client';
import { listUnder } from '../transport/paging';
import { pathSegment } from '../transport/url';

const REPORT_PATHS = {
	campaigns: 'campaigns',
	completeStatistics: 'complete_statistics_for_each_level_of_campaign',
	messages: 'messages',
	openRate: 'open_rate',
};

export interface ReportOrder {
	clientId?: number;
	type: keyof typeof REPORT_PATHS;
	from: string;
	to: string;
}

const FIRST_POLL_MS = 500;
const LONGEST_POLL_MS = 8_000;
const MOST_WAITING_MS = 120_000;

/** Orders a report, which changes nothing in the account, and waits for its rows. */
export async function fetchReport(
	client: Client,
	{ clientId, type, from, to }: ReportOrder,
): Promise<IDataObject[]> {
	const order = await client.send({
		method: 'POST',
		path: `/v2/reports/${REPORT_PATHS[type]}`,
		body: { from, to },
		clientId,
		repeatable: true,
	});
	const path = `/v2/reports/${pathSegment(textOf(fieldOf(order.body, 'hash')))}`;
	for (let [waited, delay] = [0, FIRST_POLL_MS]; waited < MOST_WAITING_MS;) {
		await client.pause(delay);
		waited += delay;
		delay = Math.min(delay * 2, LONGEST_POLL_MS, MOST_WAITING_MS - waited);
		const { body } = await client.send({ method: 'GET', path, clientId, repeatable: true });
		const status = fieldOf(body, 'status');
		if (status === 'FAILED')
			throw new ApiProblem(
				'Woodpecker could not make the report',
				'Try again later, or with fewer days.',
			);
		if (status !== 'READY') continue;
		return listUnder('data', fieldOf(body, 'report'), 'a report with rows');
	}
	throw new ApiProblem(
		'The report was not ready in time',
		`The node waited ${MOST_WAITING_MS / 60_000} minutes. Try again later, or with fewer days.`,
	);
}
