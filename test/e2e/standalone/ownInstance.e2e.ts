// What needs an n8n of its own: its log, and a restart.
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

test('after n8n has moved, unpublishing or publishing a trigger removes its old address', async () => {
	const { api } = n8n;
	const subscriptions = () =>
		woodpecker.state.own.webhooks.map(
			({ event, target_url }) => `${event} ${new URL(target_url).hostname}`,
		);
	const workflows = [];
	for (const event of ['link_clicked', 'prospect_replied']) {
		workflows.push(
			await api.importWorkflow(inLine({ type: TRIGGER_TYPE, parameters: { events: [event] } })),
		);
		await api.publish(workflows.at(-1));
	}
	expect(subscriptions()).toEqual(['link_clicked 127.0.0.1', 'prospect_replied 127.0.0.1']);

	await n8n.moveTo(api.url.replace('127.0.0.1', 'localhost'));
	await api.unpublish(workflows[0]);
	const [node] = workflows[1].nodes;
	const nodes = [{ ...node, parameters: { events: ['prospect_replied', 'task_done'] } }];
	await api.publish(
		await api.call('PATCH', `/workflows/${workflows[1].id}`, { nodes, connections: {} }),
	);
	expect(subscriptions()).toEqual(['prospect_replied localhost', 'task_done localhost']);
	await api.unpublish(workflows[1]);
	expect(subscriptions()).toEqual([]);
});
