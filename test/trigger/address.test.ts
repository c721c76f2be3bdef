import nock from 'nock';

import { v1Error } from '../standIn/replies';
import { loadTrigger, triggerSamples } from '../support/trigger';
import { inLine, TRIGGER_TYPE } from '../support/workflows';

const SECRET = '0f8fad5b-d9cb-469f-a165-70867728950e';
const saved = inLine({
	type: TRIGGER_TYPE,
	webhookId: SECRET,
	parameters: { events: ['link_clicked'] },
});
const triggerAt = (address: string, baseUrl = 'https://api.woodpecker.co/rest') =>
	loadTrigger(saved, { apiKey: 'key.1', baseUrl }, address);
const subscribing = (origin = 'https://api.woodpecker.co') =>
	nock(origin).post('/rest/v1/webhooks/subscribe');

test.each([
	'localhost:5678',
	'127.0.0.1',
	'[::1]',
	'0.0.0.0',
	'10.0.0.5',
	'172.31.0.1',
	'192.168.1.2',
	'100.64.0.1',
	'[fd00::1]',
	'n8n:5678',
	'n8n.local',
	'host.docker.internal',
])('n8n on %s is refused, without the secret part of its URL', async (host) => {
	const scope = subscribing().reply(201);
	for (const step of ['exists', 'create']) {
		const trigger = triggerAt(`http://${host}`);
		const { message } = await trigger[step]().catch((error) => error);
		expect(message).toMatch(/cannot reach.*WEBHOOK_URL/);
		expect(message).not.toContain(SECRET);
	}
	expect(scope.isDone()).toBe(false);
});

test.each([
	['https://n8n.example.com', 'https://api.woodpecker.co'],
	['https://10.example.com', 'https://api.woodpecker.co'],
	['http://172.32.0.1', 'https://api.woodpecker.co'],
	['http://localhost:5678', 'http://localhost:9'],
])('n8n on %s subscribes at %s', async (address, origin) => {
	const scope = subscribing(origin).reply(201);
	await triggerAt(address, `${origin}/rest`).create();
	expect(scope.isDone()).toBe(true);
});

test('a local address can still be unsubscribed', async () => {
	const target_url = `http://localhost/webhook/${SECRET}/webhook`;
	const scope = nock('https://api.woodpecker.co')
		.get('/rest/v2/webhooks')
		.reply(200, { webhooks: [{ target_url, event: 'LINK_CLICKED' }] })
		.post('/rest/v1/webhooks/unsubscribe', { target_url, event: 'link_clicked' })
		.reply(200);
	await triggerAt('http://localhost').remove();
	expect(scope.isDone()).toBe(true);
});

test('a URL that Woodpecker refuses gets the same advice, and its echo is hidden', async () => {
	subscribing()
		.reply(400, (_, { target_url }) => v1Error(400, 'E_WRONG_PARAM', `Bad ${target_url}`).body)
		.get('/rest/v2/webhooks')
		.reply(200, { webhooks: [] });
	const { message } = await triggerAt('http://n8n.example.com')
		.create()
		.catch((error) => error);
	expect(message).toMatch(/Bad http.*WEBHOOK_URL/);
	expect(message).not.toContain(SECRET);
});

test("the docs' sample payloads are events that the trigger passes on", async () => {
	const samples = triggerSamples().flatMap((json) => JSON.parse(json));
	const events = samples.map(({ method }) => method);
	const trigger = loadTrigger(inLine({ type: TRIGGER_TYPE, parameters: { events } }), {});
	expect(await trigger.receive(samples)).toEqual(samples);
});
