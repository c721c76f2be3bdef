import { IS_N8N_1 } from '../n8n/install';
import { v1Error } from '../standIn/replies';
import { StandIn } from '../standIn/server';
import { chain, httpRequest } from '../support/workflows';
import { useN8n } from './scenario';

const { woodpecker, n8n, run } = useN8n();

const check = (data) =>
	n8n.api.call('POST', '/credentials/test', {
		credentials: {
			...n8n.api.credentials.woodpeckerApi.woodpeckerApi,
			type: 'woodpeckerApi',
			data,
		},
	});

test('is tested with GET /v1/me', async () => {
	const { apiKey, baseUrl } = woodpecker.credential;
	expect(await check({ apiKey: ` ${apiKey} `, baseUrl: `${baseUrl}/` })).toMatchObject({
		status: 'OK',
	});
	expect(await check({ apiKey: 'wrong', baseUrl })).toMatchObject({
		status: 'Error',
		message: expect.stringContaining(
			IS_N8N_1 ? 'Authorization failed' : 'did not accept the API key',
		),
	});
	expect([...new Set(woodpecker.log)]).toEqual(['GET /v1/me']);
});

test.each([
	['a refusal inside a 200', v1Error(200, 'E_SESSION', 'no'), '/rest'],
	['a web page', { status: 200, body: '\n<!doctype html>' }, '/rest'],
	['an address without /rest', undefined, ''],
])('fails on %s, and names Base URL', async (_, reply, path) => {
	if (reply) woodpecker.fault({ reply });
	const baseUrl = woodpecker.credential.baseUrl.replace('/rest', path);
	const { status, message } = await check({ ...woodpecker.credential, baseUrl });
	expect(status).toBe('Error');
	// n8n 1.x applies no rule to a status code.
	if (reply || !IS_N8N_1) expect(message).toContain("'Base URL'");
});

test('works in the HTTP Request node', async () => {
	const { rowsOf } = await run(
		chain(httpRequest({ url: `${woodpecker.credential.baseUrl}/v1/me` })),
	);
	expect(rowsOf('HTTP Request')).toMatchObject([{ firm_id: 55 }]);
});

test('follows no redirect, in its test or in the HTTP Request node', async () => {
	const elsewhere = await new StandIn().start();
	woodpecker.fault({
		reply: { status: 307, headers: { location: `${elsewhere.credential.baseUrl}/v1/me` } },
	});
	const tested = await check(woodpecker.credential);
	const { status } = await run(
		chain(httpRequest({ url: `${woodpecker.credential.baseUrl}/v1/me` })),
	);
	await elsewhere.stop();
	expect([tested.status, status]).toEqual(['Error', 'error']);
	expect(woodpecker.requests).toHaveLength(2);
	expect(elsewhere.requests).toEqual([]);
});
