import type { Browser, Page } from 'playwright-core';

import { launchBrowser } from '../n8n/browser';
import { until } from '../n8n/processes';
import { LOGIN } from '../n8n/restApi';
import { loadWorkflow } from '../support/engine';

/** A browser that is signed in to `n8n`, and the moves that a person makes in its editor. */
export function useEditor(n8n) {
	let browser: Browser;
	const part = (id: string) => editor.page.locator(`[data-test-id="${id}"]`);
	const editor = {
		page: undefined as Page,
		part,
		/** The field that stores its value as `name`. */
		field: (name: string) => part(`parameter-input-${name}`),

		async screenshot(name: string, page = editor.page) {
			await page.waitForTimeout(1000); // The editor fades things in.
			const style = '.el-notification { display: none }';
			await page.screenshot({ path: `test-results/${name}.png`, style });
		},

		/** Opens a node in a freshly loaded editor, which has no input data yet. */
		async open({ id, nodes }, name: string) {
			const node = nodes.find((node) => node.name === name);
			await editor.page.goto(`${n8n.api.url}/workflow/${id}/${node.id.slice(0, 6)}`);
			await part('node-execute-button').first().waitFor();
		},

		/** Adds an action after the workflow's last node, through the node panel. */
		async addAction({ id }, action: string) {
			await editor.page.goto(`${n8n.api.url}/workflow/${id}`);
			await part('canvas-handle-plus').last().click();
			await part('node-creator-search-bar').fill('Woodpecker');
			await part('node-creator-item-name').getByText('Woodpecker', { exact: true }).click();
			await part('node-creator-item-name').getByText(action, { exact: true }).click();
		},

		/** Selects a button that starts an execution, and gives that once it has finished. */
		async execute(button = part('node-execute-button').first()) {
			const started = editor.page.waitForResponse(/\/workflows\/\w+\/run$/);
			await button.click();
			const execution = await n8n.api.finished((await (await started).json()).data.executionId);
			await editor.page.waitForTimeout(1500); // For the editor to take in the data.
			return execution;
		},

		async pick(name: string, entry: string) {
			await part(`resource-locator-${name}`).locator('[data-test-id="rlc-input"]').last().click();
			await part('rlc-item').filter({ hasText: entry, visible: true }).click();
		},

		async select(name: string, option: string) {
			await editor.field(name).last().click();
			await editor.page.getByRole('option', { name: option }).click();
		},

		/** Adds a field to the collection whose button reads `button`. */
		async add(button: string, option: string) {
			await editor.page.getByPlaceholder(button).click();
			await editor.page.getByRole('option', { name: option, exact: true }).click();
		},

		async paste(text: string) {
			await editor.page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
			await editor.page.evaluate((text) => navigator.clipboard.writeText(text), text);
			await editor.page.keyboard.press('Control+v');
			await editor.page.waitForTimeout(500);
		},

		async drag(column: string, target) {
			const pill = part('ndv-input-panel').locator(
				`[data-target="mappable"][data-name="${column}"]`,
			);
			await pill.first().hover();
			await editor.page.mouse.down();
			const { x, y, width, height } = await target.boundingBox();
			await editor.page.mouse.move(x + width * 0.7, y + Math.min(height / 2, 16), { steps: 12 });
			await editor.page.waitForTimeout(300);
			await editor.page.mouse.up();
			await editor.page.waitForTimeout(500);
		},

		/** Closes the node, and gives the workflow as the editor has saved it. */
		async saved({ id }) {
			await part('ndv-close-button').click();
			const before = await n8n.api.call('GET', `/workflows/${id}`);
			// Moving a node makes sure that there is something to save.
			await part('canvas-node').first().hover();
			const { x, y } = await part('canvas-node').first().boundingBox();
			await editor.page.mouse.down();
			await editor.page.mouse.move(x, y + 150, { steps: 5 });
			await editor.page.mouse.up();
			return await until(
				'the save',
				async () => {
					const workflow = await n8n.api.call('GET', `/workflows/${id}`);
					return workflow.versionId !== before.versionId && workflow;
				},
				{ seconds: 30 },
			);
		},
	};

	beforeAll(async () => {
		browser = await launchBrowser();
		const context = await browser.newContext({
			viewport: { width: 1440, height: 900 },
			httpCredentials: { username: LOGIN.email, password: LOGIN.password },
		});
		const page = (editor.page = await context.newPage());
		page.setDefaultTimeout(60_000);
		page.on('dialog', (dialog) => dialog.accept());
		await page.goto(`${n8n.api.url}/signin`);
		await page.locator('input[type=email]').fill(LOGIN.email);
		await page.locator('input[type=password]').fill(LOGIN.password);
		await page.keyboard.press('Enter');
		await page.waitForURL(/home/);
	});
	afterEach(() => editor.page.screenshot({ path: 'test-results/latest.png' }));
	afterAll(() => browser?.close());
	return editor;
}

/** A node's parameters with their defaults, which the editor leaves out when it saves. */
export const parametersOf = (workflow, name) => {
	const nodes = workflow.nodes.filter((node) => node.name === name);
	return loadWorkflow({ nodes }).getNode(name).parameters;
};
