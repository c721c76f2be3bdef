import { readFileSync } from 'node:fs';

import { utils, write } from '@e965/xlsx';

import { until } from '../n8n/processes';
import { LOGIN } from '../n8n/restApi';

export const CLEAN = readFileSync('examples/guest-permissions.csv', 'utf8');

export function workbook(rows: unknown[][], bookType = 'xlsx') {
	const book = utils.book_new(utils.aoa_to_sheet(rows));
	return write(book, { type: 'buffer', bookType });
}

/** Posts a file to a published form as a browser does, and gives the closing page's words. */
export async function upload(api, workflow, content, fileName = 'guests.csv') {
	const body = new FormData();
	body.set('field-0', new Blob([content]), fileName);
	const headers = { authorization: `Basic ${btoa(`${LOGIN.email}:${LOGIN.password}`)}` };
	const answer = await fetch(formOf(api, workflow), { method: 'POST', body, headers });
	const { formWaitingUrl } = await answer.json();
	const cookie = answer.headers
		.getSetCookie()
		.map((one) => one.split(';')[0])
		.join('; ');
	const [, id] = /form-waiting\/(\d+)/.exec(formWaitingUrl);
	await until('the closing page', async () => {
		const { status } = await api.call('GET', `/executions/${id}`);
		if (['error', 'success'].includes(status))
			throw new Error(`Ended without a closing page: ${(await api.finished(id)).error?.message}`);
		return status === 'waiting';
	});
	const page = await fetch(formWaitingUrl, { headers: { ...headers, cookie } });
	return /<h1>.*?<\/div>/s.exec(await page.text())[0];
}

export const formOf = (api, workflow) => `${api.url}/form/${workflow.nodes[0].webhookId}`;
