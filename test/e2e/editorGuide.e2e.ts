// Follows docs/guide.md with the mouse, each test going on where the last one stopped.
// `npm run screenshots` runs it to renew the guide's pictures.
import { until } from '../n8n/processes';
import { guest } from '../standIn/data';
import { useEditor } from './editor';
import { useN8n } from './scenario';

const { woodpecker, n8n } = useN8n({ withCredential: false, keepsState: true });
const editor = useEditor(n8n);
const { part, field } = editor;

const COLLEAGUES = Array.from({ length: 12 }, (_, n) => guest(7011 + n, ['mailboxes']));
const SHEET = [
	'Client,Email,Permissions',
	'Example Client A,guest7001@example.com,mailboxes',
	'Example Client A,guest7002@example.com,none',
	...COLLEAGUES.map(({ email }) => `Example Client A,${email},mailboxes`),
].join('\n');

const picture = (name: string) => editor.screenshot(name, editor.page, process.env.SCREENSHOTS);
const inPanel = (name: string) => part('node-creator-item-name').getByText(name, { exact: true });
const toggle = (name: string) => field(name).locator('.el-switch').click();
const held = (...ids) => ids.map((id) => woodpecker.permissionsOf(501, id).join() || 'none');
const output = () => part('output-panel').innerText();

test('the node is found by searching for "permissions"', async () => {
	const { page } = editor;
	woodpecker.company(501).users.push(...COLLEAGUES);
	await page.goto(`${n8n.api.url}/workflow/new`);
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
	expect(await part('node-parameters').innerText()).toMatch(/Dry Run[^]*Map Automatically/);
	expect(
		await part('resource-locator-guestId').locator('[data-test-id="parameter-issues"]').count(),
	).toBe(0);
});

test('the credential says where to get the key', async () => {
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
});

test('a sheet is connected', async () => {
	const { page } = editor;
	const saved = page.waitForResponse(
		(answer) => answer.request().postData()?.includes('autoMap') && /workflows/.test(answer.url()),
	);
	await editor.select('inputMode', 'Map Automatically');
	await part('ndv-close-button').click();
	await saved;

	await part('project-home-menu-item').click();
	await part('tab-data-tables').click();
	await part('add-resource-dataTable').click();
	await part('data-table-name-input-select').fill('Guests');
	await page.getByText('Import CSV').click();
	await page
		.locator('input[type=file]')
		.setInputFiles({ name: 'guests.csv', mimeType: 'text/csv', buffer: Buffer.from(SHEET) });
	await part('proceed-from-select-button').click();
	await part('confirm-add-data-table-button').click();
	await page.getByText('guest7001@example.com').waitFor();
	await picture('sheet');

	await part('project-home-menu-item').click();
	await page.getByText('My workflow').first().click();
	await editor.node('Update guest').waitFor();
	await editor.idle();
	await part('edge').first().hover({ force: true });
	await part('add-connection-button').click();
	await part('node-creator-search-bar').fill('data table');
	await inPanel('Data table').click();
	await inPanel('Get row(s)').click();
	await editor.pick('dataTableId', 'Guests');
	await toggle('returnAll');
	expect((await editor.execute()).rowsOf('Get row(s)')).toHaveLength(14);
	await part('ndv-close-button').click();
});

test('a dry run changes nothing, and the real run does', async () => {
	await editor.node('Update guest').dblclick();
	await editor.add('Add Option', 'Dry Run');
	await editor.execute();
	await picture('dry-run');
	expect(await output()).toMatch(
		/Mailboxes would be granted[^]*Mailboxes would be revoked[^]*No change/,
	);
	expect(woodpecker.sent('PUT')).toEqual([]);

	await toggle('dryRun');
	await editor.execute();
	await picture('real-run');
	expect(held(7001, 7002)).toEqual(['mailboxes', 'none']);
});

test('Sync shows who is not on the sheet, and then revokes them', async () => {
	woodpecker.permissionsOf(501, 7003).push('mailboxes');
	await toggle('dryRun');
	await editor.select('operation', 'Sync Guest Permissions');
	const { runData } = await editor.execute();
	await picture('sync');
	expect(Object.values(runData).at(-1)[0].data.main[0].at(-1).json).toMatchObject({
		id: 7003,
		status: 'would_update',
	});
	await toggle('dryRun');
	await editor.execute();
	expect(held(7001, 7003)).toEqual(['mailboxes', 'none']);
	await part('ndv-close-button').click();
});

test('it is put on a schedule', async () => {
	const { page } = editor;
	await editor.node('When clicking').click({ button: 'right' });
	await page.getByText('Replace', { exact: true }).click();
	await part('node-creator-search-bar').fill('schedule');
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
	await page.reload();
});

test('a sheet that is cut short is refused', async () => {
	await editor.node('Get row').dblclick();
	await toggle('returnAll');
	await field('limit').locator('input').fill('2');
	await editor.execute();
	await part('ndv-close-button').click();
	await editor.node('Sync guest').dblclick();
	await editor.execute();
	await picture('too-many');
	expect(await output()).toMatch(/Too many guests would lose access[^]*12 guests/);
	expect(woodpecker.guestsWithAccess).toBe(15);
});
