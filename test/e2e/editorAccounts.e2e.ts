import { chain } from '../support/workflows';
import { parametersOf, useEditor } from './editor';
import { useN8n } from './scenario';

const { woodpecker, n8n } = useN8n();
const editor = useEditor(n8n);
const { part, field } = editor;

const campaignField = () => part('resource-locator-campaignId');
const statuses = () =>
	[woodpecker.state.own, woodpecker.company(501), woodpecker.company(502)].map(
		({ campaigns }) => campaigns[0].status,
	);

/** Stays on the canvas, so that the new node has the last one's rows. */
async function addNext(action: string) {
	await part('ndv-close-button').click();
	await part('canvas-handle-plus').last().click();
	await part('node-creator-search-bar').fill('Woodpecker');
	await part('node-creator-item-name').getByText('Woodpecker', { exact: true }).click();
	await part('node-creator-item-name').getByText(action, { exact: true }).click();
	await campaignField().waitFor();
}

async function execute(screenshot: string) {
	await editor.execute();
	await editor.screenshot(screenshot);
	expect(await campaignField().locator('[data-test-id="parameter-issues"]').count()).toBe(0);
	expect(await part('output-panel').innerText()).toContain('Example Client B');
}

test("all clients' running campaigns are paused and run again, with no client dragged", async () => {
	const workflow = await n8n.api.importWorkflow(chain());
	await editor.addAction(workflow, 'Get many campaigns');
	await editor.select('account', 'All Clients');
	await editor.page.getByRole('button', { name: 'Add Filter' }).click();
	await field('status').waitFor();
	await execute('all-clients');

	await addNext('Pause campaign');
	await editor.select('account', 'From Input Row');
	await campaignField().locator('[data-test-id="rlc-input"]').click();
	await editor.page.getByText('Each row has its own client').waitFor();
	await editor.screenshot('from-input-list');
	await editor.page.getByText('Resource', { exact: true }).click();
	await editor.drag('id', campaignField());
	await execute('from-input-pause');
	expect(statuses()).toEqual(['RUNNING', 'PAUSED', 'PAUSED']);

	// The other way round, so that choosing the account is seen to keep what was dragged.
	await addNext('Run campaign');
	await editor.drag('id', campaignField());
	await editor.select('account', 'From Input Row');
	await execute('from-input-run');
	expect(statuses()).toEqual(['RUNNING', 'RUNNING', 'RUNNING']);

	const saved = await editor.saved(workflow);
	const names = saved.nodes.slice(2).map(({ name }) => name);
	expect(names.map((name) => parametersOf(saved, name))).toMatchObject(
		Array(2).fill({ account: 'fromInput', campaignId: { value: '={{ $json.id }}' } }),
	);
	woodpecker.reset();
	await editor.open(saved, names[1], { reload: true });
	await execute('from-input-reloaded');
	expect([woodpecker.sent('POST').length, statuses()]).toEqual([4, Array(3).fill('RUNNING')]);
});
