// The workflows and the trigger's state are what users have stored. If one fails, mend the node,
// never the fixture. The results are what the node gives for them.
import { globSync, readFileSync } from 'node:fs';

import { runsInText } from '../nodes/Woodpecker/actions/guest/record/changesText';
import results from './fixtures/v1/operations.results.json';
import operations from './fixtures/v1/operations.workflow.json';
import publishedTrigger from './fixtures/v1/trigger.workflow.json';
import { loadWorkflow } from './support/engine';
import { replay } from './support/savedWorkflows';
import { useWoodpecker } from './support/scenario';
import { loadTrigger } from './support/trigger';

const { woodpecker } = useWoodpecker();
const readJson = (file: string) => JSON.parse(readFileSync(file, 'utf8'));

// Writes to different targets overlap, so only those to one target have an order.
const byTarget = (writes) => Object.groupBy(writes, ({ url }) => url);

// A text of changes holds the time of its run, so it is compared by what it says. So is a mail.
function withChangesRead(given) {
	const row = given.html
		? { ...given, html: given.html.replace(/ style="[^"]*"|<wbr>/g, '') }
		: given;
	if (!row.changes) return row;
	const [{ changes, isRefused }] = runsInText(row.changes);
	return { ...row, changes: JSON.parse(JSON.stringify({ changes, isRefused })) };
}

const SAVED = [
	['version 1', operations, results],
	...globSync('test/fixtures/v1.*/*.workflow.json').map((file) => [
		file,
		readJson(file),
		readJson(file.replace('.workflow', '.results')),
	]),
];

describe.each(SAVED)('%s', (_, workflow, expected) => {
	test.each(workflow.nodes)('"$name" opens whole and gives its recorded result', async (node) => {
		expect(loadWorkflow(workflow).getNode(node.name).parameters).toMatchObject(node.parameters);
		const { error, writes, rows } = await replay(node, woodpecker, expected[node.name].input);
		expect(error).toBeUndefined();
		expect(byTarget(writes)).toEqual(byTarget(expected[node.name].writes));
		expect(rows.map(withChangesRead)).toMatchObject(expected[node.name].rows.map(withChangesRead));
	});
});

test('version 1: a published trigger still filters, and unsubscribes by its stored state', async () => {
	const { webhooks } = woodpecker.company(501);
	webhooks.push({
		target_url: 'https://n8n.example.com/webhook/saved/webhook',
		event: 'prospect_replied',
	});
	const trigger = loadTrigger(structuredClone(publishedTrigger), woodpecker.credential);
	const events = [50101, 50102].map((campaign_id) => ({
		method: 'prospect_replied',
		prospect: { campaign_id },
	}));
	expect(await trigger.receive(events)).toEqual([
		{ ...events[0], client_id: 501, client_name: 'A Former Name' },
	]);
	await trigger.remove();
	expect(webhooks).toEqual([]);
});

test('a trigger that stored its address leaves that one too, once it is told that it has moved', async () => {
	const { webhooks } = woodpecker.company(501);
	webhooks.push({
		target_url: 'https://old.example.com/webhook/saved/webhook',
		event: 'prospect_replied',
	});
	await loadTrigger(readJson('test/fixtures/v1.2/trigger.json'), woodpecker.credential).remove();
	expect(webhooks).toHaveLength(1);
	await loadTrigger(readJson('test/fixtures/v1.3/trigger.json'), woodpecker.credential).remove();
	expect(webhooks).toEqual([]);
});

test("a trigger that stored its client's name puts it out, although the client is renamed", async () => {
	const trigger = loadTrigger(readJson('test/fixtures/v1.4/trigger.json'), woodpecker.credential);
	const event = { method: 'prospect_replied', prospect: { campaign_id: 50101 } };
	expect(await trigger.receive([event])).toMatchObject([
		{ client_id: 501, client_name: 'A Former Name' },
	]);
});
