import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';

import { IS_N8N_1 } from '../n8n/install';
import { byName, guestsAsJson, row, updateFromColumns } from '../support/parameters';
import { sampleEvent } from '../support/trigger';
import {
	builtIn,
	chain,
	inLine,
	NODE_TYPE,
	rowsFrom,
	rowsPostedTo,
	to,
	TRIGGER_TYPE,
} from '../support/workflows';
import { useN8n } from './scenario';

const { woodpecker, n8n, run } = useN8n();
const update = { name: 'Update', parameters: updateFromColumns() };

test('the node works inside Loop Over Items', async () => {
	const rows = [
		row(501, 7001),
		row(502, 7004),
		row(501, 7003),
		row(501, 7001, 'none'),
		row(501, 7002, 'none'),
	];
	const workflow = chain(
		...rowsFrom(rows),
		builtIn('Loop', 'splitInBatches', 3, { batchSize: 2 }),
		update,
	);
	workflow.nodes.push(builtIn('Done', 'noOp', 1));
	workflow.connections.Loop = { main: [to('Done'), to('Update')] };
	workflow.connections.Update = { main: [to('Loop')] };

	const { rowsOf, runData } = await run(workflow);
	expect(runData.Update).toHaveLength(3);
	expect(rowsOf('Done').map(({ id }) => id)).toEqual([7001, 7004, 7003, 7001, 7002]);
	expect([7001, 7002, 7003].map((id) => woodpecker.permissionsOf(501, id))).toEqual([
		[],
		[],
		['mailboxes'],
	]);
});

test.each([
	['inside a loop', { Loop: [[], ['Sync']], Sync: [['Loop']] }, true],
	['on a branch that leaves a loop', { Loop: [[], ['Body']], Body: [['Loop', 'Sync']] }, true],
	['after a loop', { Loop: [['Sync'], ['Body']], Body: [['Loop']] }, false],
])('Sync %s', async (_, links, isRefused) => {
	const rows = [7001, 7002].map((id) => ({
		company: 501,
		email: `guest${id}@example.com`,
		permissions: 'mailboxes',
	}));
	const workflow = chain(...rowsFrom(rows), builtIn('Loop', 'splitInBatches', 3, { batchSize: 1 }));
	workflow.nodes.push(builtIn('Body', 'noOp', 1), {
		name: 'Sync',
		type: NODE_TYPE,
		typeVersion: 1.4,
		parameters: { operation: 'sync' },
	});
	for (const [name, outputs] of Object.entries(links))
		workflow.connections[name] = { main: outputs.map((names) => names.flatMap((one) => to(one))) };
	const { error } = await run(workflow);
	expect(error?.message).toBe(isRefused ? 'Sync cannot run inside Loop Over Items' : undefined);
	expect(woodpecker.sent('PUT')).toHaveLength(isRefused ? 0 : 1);
});

test("a mail's text is filled in by n8n's own expression engine, and a hole is refused", async () => {
	const reply = (body) => ({
		parameters: { resource: 'message', operation: 'reply', messageId: '71', body },
	});
	const input = rowsFrom([{ name: 'Ann', more: { a: 1 } }]);
	for (const hole of ['$json.typo', '$json.more', '$json.typo * 2', "$('Split').item.json.typo"]) {
		const { error } = await run(chain(...input, reply(`=Hi, {{ ${hole} }}`)));
		expect(error.description).toContain(`${hole} }} gave`);
	}
	await run(
		chain(
			...input,
			reply(
				"=Hi {{ $('Split').item.json.name }}{{ $json.ps ?? '' }}, {{ DateTime.utc(2027, 1, 2) }}",
			),
		),
	);
	expect(woodpecker.state.own.replies).toMatchObject([
		{ body: { html: 'Hi Ann, 2027-01-02T00:00:00.000Z' } },
	]);
});

test.each([
	[false, 1],
	[true, 2],
])('with Always Output Data %s, an empty list lets a loop of two run %i', async (always, runs) => {
	const parameters = { resource: 'blacklist', operation: 'getAll' };
	const workflow = chain(
		...rowsFrom([{ n: 1 }, { n: 2 }]),
		builtIn('Loop', 'splitInBatches', 3, { batchSize: 1 }),
		{ name: 'List', parameters, alwaysOutputData: always },
	);
	workflow.connections.Loop = { main: [[], to('List')] };
	workflow.connections.List = { main: [to('Loop')] };
	const { runData, error } = await run(workflow);
	expect(error).toBeUndefined();
	expect(runData.List).toHaveLength(runs);
});

test('Retry On Fail keeps finished rows, and each batch of a loop starts afresh', async () => {
	const rows = [row(501, 1), row(501, 7002, 'none'), row(501, 1), row(501, 7001)];
	const retrying = {
		...update,
		retryOnFail: true,
		waitBetweenTries: 1,
		onError: 'continueRegularOutput',
	};
	const workflow = chain(
		...rowsFrom(rows),
		builtIn('Loop', 'splitInBatches', 3, { batchSize: 2 }),
		retrying,
	);
	workflow.connections.Loop = { main: [[], to('Update')] };
	workflow.connections.Update = { main: [to('Loop')] };
	const updated = (await run(workflow)).rowsOf('Update').filter(({ id }) => id);
	expect(updated).toMatchObject([
		{ id: 7002, changed: true },
		{ id: 7001, changed: true },
	]);
	// Each of the two batches looks its guests up in three tries, and reads its write back.
	expect([woodpecker.sent('GET').length, woodpecker.sent('PUT').length]).toEqual([8, 2]);
});

test("a missing value revokes nothing in n8n's own expression engine", async () => {
	const templates = ['{{ $json.typo }}', '[{{ $json.typo }}]'].map((value) => ({
		...update.parameters,
		guests: { guest: [{ ...update.parameters.guests.guest[0], permissions: `=${value}` }] },
	}));
	for (const parameters of [
		...templates,
		guestsAsJson('={"id": 7002, "permissions": "{{ $json.typo }}"}'),
	]) {
		const { error } = await run(chain(...rowsFrom([row(501, 7002)]), { parameters }));
		expect(error.message).toContain("'Permissions' has no value");
	}
	expect(woodpecker.requests).toEqual([]);
});

test('an AI agent can call it as a tool, and is told how to mend a mistake', async () => {
	const parameters = guestsAsJson(
		"={{ $fromAI('guests', 'Each has an email and permissions', 'json') }}",
		{},
		byName("={{ $fromAI('company', 'The name of the client', 'string') }}"),
	);
	const server = {
		type: '@n8n/n8n-nodes-langchain.mcpTrigger',
		typeVersion: 2,
	};
	const workflow = await n8n.api.importWorkflow({
		nodes: [
			{ name: 'MCP', ...server, parameters: { path: 'tools' } },
			{
				name: 'update_guests',
				type: `${NODE_TYPE}Tool`,
				typeVersion: 1.4,
				retryOnFail: true,
				waitBetweenTries: 1,
				parameters,
			},
		],
		connections: { update_guests: { ai_tool: [to('MCP', 'ai_tool')] } },
	});
	await n8n.api.publish(workflow);

	const agent = new Client({ name: 'test', version: '1' });
	await agent.connect(new StreamableHTTPClientTransport(new URL('/mcp/tools', n8n.api.url)));
	const call = async (permissions) => {
		const guests = [{ email: 'guest7001@example.com', permissions }];
		const answer = await agent.callTool({
			name: 'update_guests',
			arguments: { company: 'Example Client A', guests },
		});
		return answer.content[0].text;
	};
	try {
		expect(await call(['admin'])).toContain('Valid permissions: mailboxes');
		expect(woodpecker.sent('PUT')).toEqual([]);
		expect(JSON.parse(await call(['mailboxes']))).toMatchObject([{ id: 7001, status: 'updated' }]);
		expect(await call('')).toContain('say "none"');
		expect(woodpecker.permissionsOf(501, 7001)).toEqual(['mailboxes']);
		// With Retry On Fail on, a call must not get the results of the one before it.
		expect(JSON.parse(await call('none'))).toMatchObject([{ permissions: [], changed: true }]);
	} finally {
		await agent.close();
	}
});

describe('the trigger', () => {
	const importTrigger = (parameters) =>
		n8n.api.importWorkflow(inLine({ type: TRIGGER_TYPE, parameters }));

	test('leaves a client company that was renamed while it was published', async () => {
		const parameters = {
			account: 'client',
			companyId: byName('Example Client A'),
			events: ['link_clicked'],
		};
		const workflow = await importTrigger(parameters);
		await n8n.api.publish(workflow);
		expect(woodpecker.company(501).webhooks).toHaveLength(1);
		woodpecker.company(501).name = 'Renamed';
		await n8n.api.unpublish(workflow);
		expect(woodpecker.company(501).webhooks).toEqual([]);
	});

	test('fires on the sample that `npm run dev` sends', async () => {
		const workflow = await importTrigger({ events: ['prospect_bounced'] });
		await n8n.api.publish(workflow);
		await woodpecker.deliverSamples(sampleEvent);
		expect((await n8n.api.firstExecutionOf(workflow)).rowsOf('Step 0')).toMatchObject([
			{ method: 'prospect_bounced' },
		]);
		await n8n.api.unpublish(workflow);
	});

	test('says why it could not be published, and leaves nothing behind', async () => {
		woodpecker.behaviour.urlsPerEvent = 1;
		const foreign = { target_url: 'https://example.com/other', event: 'prospect_replied' };
		woodpecker.state.own.webhooks.push(foreign);
		const workflow = await importTrigger({ events: ['link_clicked', 'prospect_replied'] });
		await expect(n8n.api.publish(workflow)).rejects.toThrow('listens to prospect_replied');
		expect(woodpecker.state.own.webhooks).toEqual([foreign]);
		await n8n.api.unpublish(workflow);
	});
});

test('with Always Output Data, an empty list fails Sync, and the Error Workflow hears of it', async () => {
	const { api } = n8n;
	const listener = await api.importWorkflow(inLine(builtIn('Failed', 'errorTrigger', 1)));
	if (!IS_N8N_1) await api.publish(listener);
	const [webhook, split] = rowsPostedTo('empty-table');
	const sync = { parameters: { operation: 'sync' } };
	const workflow = await api.importWorkflow({
		...inLine(webhook, { ...split, alwaysOutputData: true }, sync),
		settings: { executionOrder: 'v1', errorWorkflow: listener.id },
	});
	await api.publish(workflow);
	await api.postRows('empty-table', []);
	const { rowsOf } = await api.firstExecutionOf(listener);
	expect([rowsOf('Failed')[0].execution.error.message, woodpecker.sent('PUT')]).toEqual([
		expect.stringContaining('The input is empty'),
		[],
	]);
});
