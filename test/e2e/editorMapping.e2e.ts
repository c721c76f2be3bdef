import { until } from '../n8n/processes';
import { LOGIN } from '../n8n/restApi';
import { example } from '../support/examples';
import { byEmail, byId, byName, guestsAsJson, locator } from '../support/parameters';
import { LATEST } from '../support/scenario';
import { chain, rowsFrom } from '../support/workflows';
import { parametersOf, useEditor } from './editor';
import { useN8n } from './scenario';
import { CLEAN, formOf } from './upload';

const { woodpecker, n8n } = useN8n();
const editor = useEditor(n8n);
const { part, field } = editor;

const SHEET = [
	{ Client: 'Example Client A', 'E-mail': 'guest7001@example.com', Permissions: 'Mailboxes' },
	{ Client: 'Example Client B', 'E-mail': 'guest7002@example.com', Permissions: 'none' },
];

async function newNodeAfterSheet() {
	const workflow = await n8n.api.importWorkflow(chain(...rowsFrom(SHEET)));
	await editor.addAction(workflow, 'Update guest permissions');
	await editor.execute(part('execute-previous-node'));
	return workflow;
}

async function expectSheetApplied(screenshot: string) {
	woodpecker.reset();
	const { error } = await editor.execute();
	await editor.screenshot(screenshot);
	expect(error).toBeUndefined();
	expect([woodpecker.permissionsOf(501, 7001), woodpecker.permissionsOf(502, 7005)]).toEqual([
		['mailboxes'],
		[],
	]);
}

async function expectAppliedAfterReload(workflow, screenshot: string) {
	const saved = await editor.saved(workflow);
	await editor.open(saved, saved.nodes.at(-1).name, { reload: true });
	await expectSheetApplied(screenshot);
	expect((await editor.saved(workflow)).nodes.at(-1).parameters).toEqual(
		saved.nodes.at(-1).parameters,
	);
}

test('three columns dragged onto a new node work, and again after a reload', async () => {
	const workflow = await newNodeAfterSheet();
	await editor.drag('Client', part('resource-locator-companyId'));
	await editor.drag('E-mail', part('resource-locator-guestId'));
	await editor.drag('Permissions', field('permissions'));
	expect(await part('node-parameters').innerText()).toContain('replaces what the guest holds');
	await expectSheetApplied('dragged');
	await expectAppliedAfterReload(workflow, 'dragged-reloaded');
});

test('Map Automatically needs one choice, and names the columns it used', async () => {
	const workflow = await newNodeAfterSheet();
	await editor.select('inputMode', 'Map Automatically');
	await expectSheetApplied('map-automatically');
	expect(await part('output-panel').innerText()).toContain('Columns used: "Client", "E-mail"');
	await expectAppliedAfterReload(workflow, 'map-automatically-reloaded');
});

test('another company clears a picked guest, and nothing typed or mapped', async () => {
	const kept = [byEmail('guest7002@example.com'), byId('7003'), byId('={{ $json.id }}')];
	const guest = [...kept, { ...locator('list', 7001), cachedResultName: 'Guest 7001' }].map(
		(guestId) => ({ guestId, permissions: ['none'] }),
	);
	const companyId = { ...locator('list', 501), cachedResultName: 'Example Client A' };
	const parameters = { companyId, guests: { guest }, options: { dryRun: true } };
	const workflow = await n8n.api.importWorkflow(chain({ ...LATEST, parameters }));
	await editor.open(workflow, 'Step 1');
	await editor.execute(part('execute-previous-node'));
	await editor.pick('companyId', 'Example Client B');
	await editor.screenshot('other-company');
	const { guests } = parametersOf(await editor.saved(workflow), 'Step 1');
	expect(guests.guest.map(({ guestId }) => guestId.value)).toEqual([
		...kept.map(({ value }) => value),
		'',
	]);
	expect(await part('canvas-node').last().innerText()).toContain('Dry run: Update');
});

test("editing the company's name keeps a typed email, and clears a picked guest", async () => {
	const picked = { ...locator('list', 7001), cachedResultName: 'Guest 7001' };
	const guest = [byEmail('guest7002@example.com'), picked].map((guestId) => ({
		guestId,
		permissions: ['none'],
	}));
	const parameters = { companyId: byName('Example Client A'), guests: { guest } };
	const workflow = await n8n.api.importWorkflow(chain({ ...LATEST, parameters }));
	await editor.open(workflow, 'Step 1');
	expect((await editor.execute()).rowsOf('Step 1')).toHaveLength(2);
	await part('resource-locator-companyId').locator('[data-test-id="rlc-input"]').fill('Other');
	const guestInput = part('resource-locator-guestId').last().locator('[data-test-id="rlc-input"]');
	await until('the picked guest to go', async () => !(await guestInput.inputValue()), {
		seconds: 20,
	});
	expect(parametersOf(await editor.saved(workflow), 'Step 1')).toMatchObject({
		companyId: byName('Other'),
		guests: { guest: [guest[0], { guestId: { value: '' } }] },
	});
});

test('no switch between the guest operations that write loses Dry Run', async () => {
	const parameters = { inputMode: 'autoMap', options: { dryRun: true } };
	const workflow = await n8n.api.importWorkflow(chain({ ...LATEST, parameters }));
	await editor.open(workflow, 'Step 1');
	for (const operation of [
		'Mail people an invitation',
		'Revoke Everywhere',
		'Sync Guest',
		'Invite or Update',
		'Update Guest Permissions',
	])
		await editor.select('operation', operation);
	expect(parametersOf(await editor.saved(workflow), 'Step 1').options).toEqual({ dryRun: true });
});

test('an expression on all of Options is refused, until an option is added in its place', async () => {
	const parameters = guestsAsJson([{ id: 7002, permissions: [] }], '={{ { dryRun: true } }}');
	const workflow = await n8n.api.importWorkflow(chain({ ...LATEST, parameters }));
	await editor.open(workflow, 'Step 1');
	expect((await editor.execute()).error.message).toContain('cannot be filled by one expression');
	await editor.screenshot('whole-expression');
	await editor.add('Add Option', 'Dry Run');
	expect((await editor.execute()).rowsOf('Step 1')).toMatchObject([{ status: 'would_update' }]);
});

test('a campaign filter can be added and picked', async () => {
	const parameters = { resource: 'prospect', operation: 'getAll' };
	const workflow = await n8n.api.importWorkflow(chain({ ...LATEST, parameters }));
	await editor.open(workflow, 'Step 1');
	await editor.add('Add Filter', 'Campaign');
	await editor.pick('campaignId', 'Spring 41');
	await editor.screenshot('campaign-filter');
	expect(parametersOf(await editor.saved(workflow), 'Step 1').filters).toEqual({
		campaignId: { ...locator('list', 4101), cachedResultName: 'Spring 41 (running)' },
	});
});

test('a semicolon file with typed headers is uploaded, and the closing page tells the result', async () => {
	const workflow = await n8n.api.importWorkflow(example('permissions-from-csv'));
	await n8n.api.publish(workflow);
	const markup = '<img src=x> & <b>co</b> {{ 1 }} \\n';
	const text = `${CLEAN.replace(/.*/, 'Client,E-mail Address,Permissions').replaceAll(',', ';')}${markup};a@example.com;none\n`;
	// Not in the editor's own context, whose cache a login would turn off.
	const page = await editor.page
		.context()
		.browser()
		.newPage({ httpCredentials: { username: LOGIN.email, password: LOGIN.password } });
	await page.goto(formOf(n8n.api, workflow));
	await page
		.locator('input[type=file]')
		.setInputFiles({ name: 'guests.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
	await page.getByRole('button', { name: 'Submit' }).click();
	await page.getByText('Some rows failed').waitFor();
	await editor.screenshot('closing-page', page);
	const shown = await page.locator('body').innerText();
	await page.close();
	expect(shown).toContain('Gained: 1. Lost: 2. Already right: 0. Failed: 2.');
	expect(shown).toContain(`a@example.com at ${markup} (line 6): No client has this name`);
	expect(woodpecker.permissionsOf(501, 7001)).toEqual(['mailboxes']);
});
