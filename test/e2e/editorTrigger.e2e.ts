import { until } from '../n8n/processes';
import { byId, locator } from '../support/parameters';
import { triggerSamples } from '../support/trigger';
import { builtIn, inLine, TRIGGER_TYPE } from '../support/workflows';
import { parametersOf, useEditor } from './editor';
import { useN8n } from './scenario';

const { n8n, woodpecker } = useN8n();
const editor = useEditor(n8n);
const { part } = editor;

async function openTrigger(parameters = {}) {
	const trigger = {
		name: 'Trigger',
		type: TRIGGER_TYPE,
		parameters: { events: ['prospect_replied'], ...parameters },
	};
	const workflow = await n8n.api.importWorkflow(inLine(trigger, builtIn('Next', 'noOp', 1)));
	await editor.open(workflow, 'Trigger');
	return workflow;
}

test("a client's campaign can be picked as the filter, and a former address typed", async () => {
	const workflow = await openTrigger({ account: 'client', companyId: byId('501') });
	await editor.add('Add Filter', 'Campaign');
	await editor.pick('campaignId', 'Spring 501');
	await editor.add('Add Option', 'Former Address');
	await editor.field('formerAddress').locator('input').fill('https://old.example.com');
	await editor.screenshot('trigger-filter');
	expect(parametersOf(await editor.saved(workflow), 'Trigger')).toMatchObject({
		filters: { campaignId: locator('list', 50101) },
		options: { formerAddress: 'https://old.example.com' },
	});
});

test('a sample from the docs can be pasted as mock data, and reaches the next node', async () => {
	const [sample] = triggerSamples();
	const workflow = await openTrigger();
	await editor.page.getByText('set mock data').click();
	await part('output-panel').locator('.cm-content').click();
	await editor.page.keyboard.press('Control+a');
	await editor.paste(sample);
	await part('output-panel').getByRole('button', { name: 'Save' }).click();
	await editor.screenshot('trigger-mock-data');
	await editor.open(await editor.saved(workflow), 'Next');
	expect((await editor.execute()).rowsOf('Next')).toEqual(JSON.parse(sample));
});

test('All Clients can be chosen, published without one client, and unpublished', async () => {
	const { page } = editor;
	const subscribed = () =>
		woodpecker.state.companies.filter(({ webhooks }) => webhooks.length).map(({ id }) => id);
	const workflow = await openTrigger();
	await editor.select('account', 'All Clients');
	await page.getByText('For a new client, unpublish').waitFor();
	expect(await page.getByText('Filters', { exact: true }).count()).toBe(0);
	await editor.add('Add Option', 'Excluded Client Names or IDs');
	await editor.select('excludedClients', 'Example Client A');
	await page.getByText('For a new client, unpublish').click();
	await editor.screenshot('trigger-all-clients');
	await editor.saved(workflow);

	await page.getByRole('button', { name: 'Publish' }).first().click();
	await page.getByRole('dialog').getByRole('button', { name: 'Publish' }).click();
	await until(
		'the publication',
		async () => (await n8n.api.call('GET', `/workflows/${workflow.id}`)).staticData,
	);
	expect(subscribed()).toEqual([502]);
	await woodpecker.deliver([{ method: 'prospect_replied' }], woodpecker.company(502));
	expect((await n8n.api.firstExecutionOf(workflow)).rowsOf('Next')).toEqual([
		{ method: 'prospect_replied', client_id: 502, client_name: 'Example Client B' },
	]);

	await editor.open(workflow, 'Trigger', { reload: true });
	await editor.field('excludedClients').getByText('Example Client A').first().waitFor();
	await editor.screenshot('trigger-all-clients-reloaded');
	await part('ndv-close-button').click();
	await part('version-menu-button').click();
	await page.getByRole('menuitem', { name: 'Unpublish' }).click();
	await page.getByRole('dialog').getByRole('button', { name: 'Unpublish' }).click();
	await until('the subscriptions to go', () => !subscribed().length, { seconds: 30 });
	await editor.screenshot('trigger-all-clients-unpublished');
});
