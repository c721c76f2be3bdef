// Follows docs/guide.md with the mouse, each test going on where the last one stopped.
// `npm run screenshots` runs it to renew the guide's pictures.
import { until } from '../n8n/processes';
import { guest } from '../standIn/data';
import { chain } from '../support/workflows';
import { useEditor } from './editor';
import { useN8n } from './scenario';

const { woodpecker, n8n } = useN8n({ withCredential: false, keepsState: true });
const editor = useEditor(n8n);
const { part, field } = editor;

const COLLEAGUES = Array.from({ length: 12 }, (_, n) => guest(7011 + n, ['mailboxes']));

const picture = (name: string) => editor.screenshot(name, editor.page, process.env.SCREENSHOTS);
const inPanel = (name: string) => part('node-creator-item-name').getByText(name, { exact: true });
const toggle = (name: string) => field(name).locator('.el-switch').click();
const held = (...ids) => ids.map((id) => woodpecker.permissionsOf(501, id).join() || 'none');
const output = () => part('output-panel').innerText();

async function importExample(name: string) {
	const { page } = editor;
	await editor.visit('/workflow/new');
	await page.getByText('Add first step').waitFor();
	await part('workflow-menu').click();
	await page.getByText('Import', { exact: true }).click();
	const chooser = page.waitForEvent('filechooser');
	await page.getByText('From file').click();
	await (await chooser).setFiles(`examples/${name}.json`);
}

test('the example for a first sheet is imported, and the credential says where to get the key', async () => {
	woodpecker.company(501).users.push(...COLLEAGUES);
	await importExample('export-to-data-table');
	await editor.node('Get all guests').last().dblclick();
	await part('node-credentials-slot').getByRole('button').first().click();
	await field('apiKey').locator('input').fill(woodpecker.credential.apiKey);
	await picture('credential');
	expect(await part('credential-edit-dialog').innerText()).toMatch(
		/Marketplace > Integrations[^]*Leave this as it is/,
	);
	// The one step that is not the guide's: nothing may be tested against the real address.
	await field('baseUrl').locator('input').fill(woodpecker.credential.baseUrl);
	await part('credential-save-button').click();
	await part('credential-edit-dialog').waitFor({ state: 'hidden' });
	await part('ndv-close-button').click();
	expect(
		(await editor.execute(part('execute-workflow-button'))).rowsOf('Write the table'),
	).toHaveLength(17);
});

test('two cells of the table are changed', async () => {
	const { page } = editor;
	await part('project-home-menu-item').click();
	await part('tab-data-tables').click();
	await part('data-table-card').filter({ hasText: 'Guests' }).click();
	for (const [row, value] of ['mailboxes', 'none'].entries()) {
		await editor.cell(row, 3).dblclick();
		const saved = page.waitForResponse((answer) => answer.request().method() === 'PATCH');
		await page.locator('.ag-popup-editor textarea').fill(value);
		await page.keyboard.press('Enter');
		await saved;
	}
	await page.getByRole('columnheader', { name: 'Until' }).waitFor();
	await picture('sheet');
});

test('check-my-account ends at "It works", and leaves the guest as they were', async () => {
	await importExample('check-my-account');
	await editor.node('It works').last().waitFor();
	const { runData } = await editor.execute(part('execute-workflow-button'));
	expect([Object.keys(runData).at(-1), woodpecker.sent('PUT').length, held(7001)]).toEqual([
		'It works',
		2,
		['none'],
	]);
});

test('the node is found by searching for "permissions"', async () => {
	const { page } = editor;
	await editor.visit('/workflow/new');
	await page.getByText('Add first step').waitFor();
	await part('canvas-add-button').click();
	for (const word of ['access', 'blacklist', 'unsubscribe', 'permissions']) {
		await part('node-creator-search-bar').fill('zzzz');
		await inPanel('Woodpecker').waitFor({ state: 'hidden' });
		await part('node-creator-search-bar').fill(word);
		await inPanel('Woodpecker').waitFor();
	}
	await inPanel('Woodpecker').click();
	await page.getByText(/^Triggers \(\d+\)/).click();
	await page.getByText(/^Actions \(\d+\)/).click();
	await inPanel('Update guest permissions').waitFor();
	await picture('find-the-node');
	expect(await part('node-creator-item-name').first().innerText()).toBe('Update guest permissions');
	await inPanel('Update guest permissions').click();
	await field('permissions').waitFor();
	expect(await part('node-parameters').innerText()).toMatch(
		/Guest[^]*Permissions[^]*Dry Run[^]*Options/,
	);
	expect(
		await part('resource-locator-guestId').locator('[data-test-id="parameter-issues"]').count(),
	).toBe(0);
});

test('the table is connected', async () => {
	await editor.select('inputMode', 'Map Automatically');
	await part('ndv-close-button').click();
	await editor.node('Update guest').waitFor();
	await editor.idle();
	await part('edge').first().hover({ force: true });
	await part('add-connection-button').click();
	await part('node-creator-search-bar').fill('data table');
	await inPanel('Data table').click();
	await inPanel('Get row(s)').click();
	await editor.pick('dataTableId', 'Guests');
	await toggle('returnAll');
	expect((await editor.execute()).rowsOf('Get row(s)')).toHaveLength(17);
	await part('ndv-close-button').click();
});

test('a dry run changes nothing, and the real run does', async () => {
	await editor.node('Update guest').dblclick();
	await toggle('dryRun');
	await editor.execute();
	await picture('dry-run');
	expect(await output()).toMatch(
		/Mailboxes would be granted[^]*Mailboxes would be revoked[^]*No change/,
	);
	expect(held(7001, 7002)).toEqual(['none', 'mailboxes']);

	await toggle('dryRun');
	await editor.execute();
	expect(held(7001, 7002)).toEqual(['mailboxes', 'none']);
});

test('Sync shows who is not on the sheet, and then revokes them', async () => {
	woodpecker.company(501).users.push(guest(7009, ['mailboxes']));
	await toggle('dryRun');
	await editor.select('operation', 'Sync Guest Permissions');
	const { runData } = await editor.execute();
	await picture('sync');
	expect(Object.values(runData).at(-1)[0].data.main[0][0].json).toMatchObject({
		id: 7009,
		status: 'would_update',
	});
	await toggle('dryRun');
	await editor.execute();
	expect(held(7001, 7009)).toEqual(['mailboxes', 'none']);
	await part('ndv-close-button').click();
});

test('it is put on a schedule', async () => {
	const { page } = editor;
	await editor.node('When clicking').click({ button: 'right' });
	await page.getByText('Replace', { exact: true }).click();
	await part('node-creator-search-bar').click();
	await page.keyboard.type('schedule');
	await inPanel('Schedule Trigger').click();
	await editor.node('Schedule Trigger').waitFor();
	await picture('schedule');
	await page.getByRole('button', { name: 'Publish' }).first().click();
	await page.getByRole('dialog').getByRole('button', { name: 'Publish' }).click();
	const id = /workflow\/(\w+)/.exec(page.url())[1];
	const { activeVersion } = await until('the publication', async () => {
		const workflow = await n8n.api.call('GET', `/workflows/${id}`);
		return workflow.active && workflow;
	});
	expect(activeVersion.nodes.map(({ type }) => type)).toContain('n8n-nodes-base.scheduleTrigger');
	await n8n.api.unpublish({ id });
	await page.goto(`${n8n.api.url}/workflow/${id}`);
});

test("a run is undone from its output, which is copied from the workflow's executions", async () => {
	const { page } = editor;
	await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
	await part('radio-button-executions').click();
	await page.waitForURL(/executions\/\d+/);
	await editor.idle();
	await editor.node('Sync guest').last().dblclick();
	await part('output-panel').locator('[data-test-id="radio-button-json"]').click();
	await part('output-panel')
		.locator('.vjs-tree')
		.hover({ position: { x: 100, y: 10 } });
	await part('output-panel').getByTitle('Copy to Clipboard').click();
	const copied = await until('the copied output', async () => {
		const text = await page.evaluate<string>('navigator.clipboard.readText()');
		return text.includes('guest7009') && text;
	});
	await part('ndv-close-button').click();

	await editor.addAction(await n8n.api.importWorkflow(chain()), 'Undo guest changes');
	await field('changes').locator('textarea').click();
	await editor.paste(copied);
	await editor.execute();
	await picture('undo');
	expect([held(7009), await output()]).toEqual([
		['mailboxes'],
		expect.stringContaining('Mend the sheet'),
	]);
});
