// What needs an n8n of its own: its log, and a restart.
import { randomUUID } from 'node:crypto';

import { N8n } from '../../n8n/instance';
import { AGENCY_KEY } from '../../standIn/data';
import { v2Error } from '../../standIn/replies';
import { StandIn } from '../../standIn/server';
import { row, updateFromColumns } from '../../support/parameters';
import { chain, inLine, rowsFrom, TRIGGER_TYPE } from '../../support/workflows';

const woodpecker = new StandIn();
const n8n = new N8n({ N8N_LOG_LEVEL: 'debug' });

beforeAll(async () => {
	await Promise.all([woodpecker.start(), n8n.start()]);
	await n8n.api.createCredential(woodpecker.credential);
});
beforeEach(() => woodpecker.reset());
afterAll(() => Promise.all([n8n.stop(), woodpecker.stop()]));

test("the key stays out of the stored execution and n8n's log", async () => {
	const logged = n8n.main.log.length;
	woodpecker.fault({ reply: 'reset', times: 1 });
	woodpecker.fault({ reply: v2Error(401, `Invalid api key ${AGENCY_KEY}`) });
	const workflow = chain(...rowsFrom([row(501, 7001)]), {
		name: 'Update',
		parameters: updateFromColumns(),
	});
	const { data } = await n8n.api.run(await n8n.api.importWorkflow(workflow));
	expect(data).toContain('Invalid api key');
	expect(n8n.main.log.slice(logged)).toContain('Update');
	expect(data + n8n.main.log.slice(logged)).not.toContain(AGENCY_KEY);
});

test('a trigger clears no address but its own, and a former one only once it is named', async () => {
	const { api } = n8n;
	const hosts = () =>
		woodpecker.state.own.webhooks.map(({ target_url }) => new URL(target_url).hostname);
	const saved = inLine({ type: TRIGGER_TYPE, parameters: { events: ['link_clicked'] } });
	const original = await api.importWorkflow(saved);
	await api.publish(original);

	const { staticData } = await api.call('GET', `/workflows/${original.id}`);
	const { rawApiKey } = await api.call('POST', '/api-keys', {
		label: 'Copy',
		scopes: ['workflow:create'],
		expiresAt: null,
	});
	const nodes = [{ ...original.nodes[0], webhookId: randomUUID() }];
	const answer = await fetch(`${api.url}/api/v1/workflows`, {
		method: 'POST',
		headers: { 'x-n8n-api-key': rawApiKey, 'content-type': 'application/json' },
		body: JSON.stringify({ name: 'Copy', nodes, connections: {}, settings: {}, staticData }),
	});
	const copy = await answer.json();
	expect(JSON.stringify(copy.staticData)).toContain(original.nodes[0].webhookId);
	await api.publish(copy);
	await api.unpublish(copy);
	expect(hosts()).toEqual(['127.0.0.1']);

	await n8n.restart(api.url.replace('127.0.0.1', 'localhost'));
	await api.unpublish(original);
	expect(hosts()).toEqual(['127.0.0.1']);
	const moved = [
		{
			...original.nodes[0],
			parameters: { events: ['link_clicked'], options: { formerAddress: api.url } },
		},
	];
	await api.publish(
		await api.call('PATCH', `/workflows/${original.id}`, { nodes: moved, connections: {} }),
	);
	expect(hosts()).toEqual(['localhost']);

	woodpecker.fault({ on: /unsubscribe/, reply: { status: 403 } });
	await api.unpublish(original);
	await n8n.main.logs(/Subscriptions may remain at your own account/);
	expect(hosts()).toEqual(['localhost']);
});
