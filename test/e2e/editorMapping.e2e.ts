import { until } from '../n8n/processes';
import { LOGIN } from '../n8n/restApi';
import { example, tableReader } from '../support/examples';
import { byEmail, byId, byName, guestsAsJson, locator } from '../support/parameters';
import { workbook } from '../support/workbooks';
import { chain, rowsFrom } from '../support/workflows';
import { parametersOf, useEditor } from './editor';
import { useN8n } from './scenario';
import { CONFIRM, formOf } from './upload';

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
	await expectSheetApplied('dragged');
	await expectAppliedAfterReload(workflow, 'dragged-reloaded');
});

test('Map Automatically needs one choice, and names the columns it used', async () => {
	await newNodeAfterSheet();
	await editor.select('inputMode', 'Map Automatically');
	await expectSheetApplied('map-automatically');
	expect(await part('output-panel').innerText()).toContain('Columns used: "Client", "E-mail"');
});

test('a column that the node asks about is named by dragging, which lasts through a reload', async () => {
	const sheet = SHEET.map((row, n) => ({
		...row,
		Permissions: 'mailboxes',
		'End Date': n ? '2020-01-31' : '',
	}));
	const node = { name: 'Update', parameters: { inputMode: 'autoMap' } };
	const workflow = await n8n.api.importWorkflow(chain(...rowsFrom(sheet), node));
	await editor.open(workflow, 'Update');
	expect((await editor.execute()).error.description).toContain("'Column Names'");

	await editor.add('Add Option', 'Column Names');
	await editor.page.getByRole('button', { name: 'Add Column' }).click();
	await field('field').locator('.el-select').last().click();
	await editor.page.getByRole('option', { name: 'Until' }).click();
	await field('header').scrollIntoViewIfNeeded();
	await editor.drag('End Date', field('header'));
	await expectSheetApplied('column-names');
	await expectAppliedAfterReload(workflow, 'column-names-reloaded');
});

test('another company clears a picked guest, and nothing typed or mapped', async () => {
	const kept = [byEmail('guest7002@example.com'), byId('7003'), byId('={{ $json.id }}')];
	const guest = [...kept, { ...locator('list', 7001), cachedResultName: 'Guest 7001' }].map(
		(guestId) => ({ guestId, permissions: ['none'] }),
	);
	const companyId = { ...locator('list', 501), cachedResultName: 'Example Client A' };
	const parameters = { companyId, guests: { guest }, options: { dryRun: true } };
	const workflow = await n8n.api.importWorkflow(chain({ parameters }));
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
	const workflow = await n8n.api.importWorkflow(chain({ parameters }));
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

const END_OF_PANEL = 875;

async function endOfAddOption() {
	const { y, height } = await editor.page
		.getByPlaceholder('Add Option')
		.or(editor.page.getByRole('button', { name: 'Add Option' }))
		.boundingBox();
	return y + height;
}

test('no switch between guest operations loses Dry Run, and each form ends with Options', async () => {
	const workflow = await n8n.api.importWorkflow(chain({ parameters: {} }));
	await editor.open(workflow, 'Step 1');
	expect(await endOfAddOption()).toBeLessThanOrEqual(END_OF_PANEL);
	await editor.field('dryRun').locator('.el-switch').click();
	const operations =
		'Sync Guest Permissions, Get Many, Invite or Update, Invite, Revoke Everywhere, Apply Changes, Undo Changes, Update Guest Permissions';
	for (const name of operations.split(', ')) {
		await editor.field('operation').click();
		await editor.page.getByRole('option').getByText(name, { exact: true }).click();
		await editor.screenshot(`forms/${name}`);
		const text = await part('node-parameters').innerText();
		const notices = await part('node-parameters').getByRole('alert').count();
		const hasNotice = !['Get Many', 'Update Guest Permissions'].includes(name);
		expect([name, text, notices]).toEqual([
			name,
			expect.stringMatching(/Options\s+No properties[^]{0,60}$/),
			Number(hasNotice),
		]);
	}
	await editor.page.getByPlaceholder('Add Option').click();
	expect(await editor.page.getByRole('option').allInnerTexts()).toEqual(
		expect.not.arrayContaining(['Dry Run']),
	);
	expect(parametersOf(await editor.saved(workflow), 'Step 1').dryRun).toBe(true);
	expect(await editor.node('Step 1').innerText()).toContain('Dry run:');
});

test.each(['Pacific/Auckland', 'America/Los_Angeles'])(
	"a day that is picked in a data table in %s is that day's end",
	async (timezone) => {
		const row = {
			Client: 'Example Client A',
			Email: 'guest7002@example.com',
			Permissions: 'mailboxes',
			Until: null,
		};
		const path = await n8n.api.createGuestsTable([row], { Until: 'date' });
		const { page } = editor;
		const devTools = await page.context().newCDPSession(page);
		await devTools.send('Emulation.setTimezoneOverride', { timezoneId: timezone });
		await editor.visit(path);
		// The first click selects the cell, and the second opens it.
		await editor.cell(0, 3).click();
		await editor.idle();
		await editor.cell(0, 3).click();
		const saved = page.waitForResponse(/data-tables\/.*\/rows/);
		await page.locator('.el-date-table td.today').click();
		await page.getByRole('button', { name: 'OK' }).click();
		await saved;
		await devTools.detach();
		const workflow = chain(tableReader(), { parameters: { operation: 'sync' } });
		const { rowsOf } = await n8n.api.run(
			await n8n.api.importWorkflow({ ...workflow, settings: { executionOrder: 'v1', timezone } }),
		);
		const today = new Date().toLocaleDateString('sv-SE', { timeZone: timezone });
		expect(rowsOf('Step 2')).toMatchObject([{ until: today, permissions: ['mailboxes'] }]);
	},
);

test('an expression on all of Options is refused, until an option is added in its place', async () => {
	const parameters = guestsAsJson([{ id: 7002, permissions: [] }], '={{ { trustIds: true } }}');
	const workflow = await n8n.api.importWorkflow(chain({ parameters }));
	await editor.open(workflow, 'Step 1');
	expect((await editor.execute()).error.message).toContain('cannot be filled by one expression');
	await editor.screenshot('whole-expression');
	await editor.add('Add Option', 'Trust IDs');
	expect((await editor.execute()).rowsOf('Step 1')).toMatchObject([{ status: 'updated' }]);
});

test('a campaign filter can be added and picked', async () => {
	const parameters = { resource: 'prospect', operation: 'getAll' };
	const workflow = await n8n.api.importWorkflow(chain({ parameters }));
	await editor.open(workflow, 'Step 1');
	await editor.add('Add Filter', 'Campaign');
	await editor.pick('campaignId', 'Spring 41');
	await editor.screenshot('campaign-filter');
	expect(parametersOf(await editor.saved(workflow), 'Step 1').filters).toEqual({
		campaignId: { ...locator('list', 4101), cachedResultName: 'Spring 41 (running)' },
	});
});

test('the upload form takes a workbook, shows what would change, and applies it once confirmed', async () => {
	await n8n.api.deleteDataTables();
	const workflow = await n8n.api.importWorkflow(example('permissions-from-csv'));
	await n8n.api.publish(workflow);
	const markup = '<img src=x> & <b>co</b> {{ 1 }} \\n';
	const lines = [
		['Guests in March'],
		['Client', 'E-mail Address', 'Permissions'],
		...[7001, 7002, 7003].map((id) => [
			'Example Client A',
			`guest${id}@example.com`,
			id === 7002 ? 'none' : 'mailboxes',
		]),
		[markup, 'a@example.com', 'none'],
	];
	// Not in the editor's own context, whose cache a login would turn off.
	const page = await editor.page
		.context()
		.browser()
		.newPage({ httpCredentials: { username: LOGIN.email, password: LOGIN.password } });
	async function send(hidden, title) {
		const buffer = await workbook(lines, (tab) => {
			['A1:C1', 'A3:A5'].forEach((range) => tab.mergeCells(range));
			tab.getRow(5).hidden = hidden;
		});
		await page.goto(formOf(n8n.api, workflow));
		await page
			.locator('input[type=file]')
			.setInputFiles({ name: 'guests.xlsx', mimeType: 'application/zip', buffer });
		await page.getByLabel('Your name').fill('Staff');
		await page.getByRole('button', { name: 'Show what would change' }).click();
		return await shown(title);
	}
	async function shown(title) {
		await page.getByText(title).waitFor();
		await editor.screenshot(title, page);
		return await page.locator('body').innerText();
	}
	expect(await send(true, 'Nothing was changed')).toMatch(/hidden.*tab "Guests", row 5/);
	expect((await send(false, 'Check these changes')).replace(/\s+/g, ' ')).toContain(
		`Tab "Guests", row 6 a@example.com ${markup} No client has this name`,
	);
	expect(woodpecker.sent('PUT')).toEqual([]);
	await page.getByLabel(CONFIRM).click();
	await page.getByRole('button', { name: 'Confirm' }).click();
	expect(await shown('This is not finished')).toContain('Lost: 1. Gained: 2.');
	await page.close();
	expect(woodpecker.permissionsOf(501, 7003)).toEqual(['mailboxes']);
});
