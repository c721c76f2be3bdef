import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

import { LOGIN } from '../n8n/restApi';

export const CLEAN = readFileSync('examples/guest-permissions.csv', 'utf8');
export const CONFIRM = 'Apply these changes';

export const formOf = (api, workflow) => `${api.url}/form/${workflow.nodes[0].webhookId}`;

/** Fills a published form as a browser does. Gives the preview's words, and a way to answer it. */
export async function submit(api, workflow, ...field) {
	const headers = {
		authorization: `Basic ${btoa(`${LOGIN.email}:${LOGIN.password}`)}`,
		cookie: '',
	};
	function post(url, ...value) {
		const body = new FormData();
		body.set('field-0', ...value);
		return fetch(url, { method: 'POST', body, headers });
	}
	const answer = await post(formOf(api, workflow), ...field);
	const { formWaitingUrl } = await answer.json();
	headers.cookie = answer.headers
		.getSetCookie()
		.map((one) => one.split(';')[0])
		.join('; ');
	const [, id] = /form-waiting\/(\d+)/.exec(formWaitingUrl);
	async function pageOtherThan(last?) {
		if ((await api.settled(id)) !== 'waiting')
			throw new Error(`Ended without a page: ${(await api.finished(id)).error?.message}`);
		const page = /<h1>.*?(?:<\/form>|<script|$)/s.exec(
			await (await fetch(formWaitingUrl, { headers })).text(),
		)?.[0];
		return page && page !== last ? page : sleep(100).then(() => pageOtherThan(last));
	}
	const preview = await pageOtherThan();
	return {
		preview,
		decide: (decision) =>
			post(formWaitingUrl, JSON.stringify([decision])).then(() => pageOtherThan(preview)),
	};
}

export const upload = (api, workflow, content, fileName = 'guests.csv') =>
	submit(api, workflow, new Blob([content]), fileName);
