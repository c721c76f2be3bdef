import type { Browser, Page } from 'playwright-core';

import { until } from './processes';

// The editor takes in what was typed or dropped only after a short timer, so those are counted.
const COUNT_TIMERS = `{
	const [set, clear] = [setTimeout, clearTimeout];
	window.shortTimers = new Set();
	window.setTimeout = (task, ms = 0, ...rest) => {
		const id = set(() => (shortTimers.delete(id), task(...rest)), ms);
		if (ms <= 300) shortTimers.add(id);
		return id;
	};
	window.clearTimeout = (id) => (shortTimers.delete(id), clear(id));
}`;
const IDLE = `new Promise((done) => {
	const end = Date.now() + 3000;
	const check = () => requestIdleCallback(() => (window.shortTimers?.size && Date.now() < end ? check() : done()), { timeout: 500 });
	check();
})`;
const ROUTER = "document.querySelector('#app').__vue_app__.config.globalProperties.$router";

/** The moves that a person makes in the editor of `n8n`. */
export function editorOf(n8n) {
	const part = (id: string) => editor.page.locator(`[data-test-id="${id}"]`);
	const editor = {
		page: undefined as Page,
		part,
		/** The field that stores its value as `name`. */
		field: (name: string) => part(`parameter-input-${name}`),

		/** A data table's cell. Its own columns follow the checkbox and the ID. */
		cell: (row: number, column: number) =>
			editor.page.locator(`.ag-row[row-index="${row}"] .ag-cell`).nth(column + 2),

		/** A node on the canvas. */
		node: (text: string) => part('canvas-node').filter({ hasText: text }),

		async signIn(browser: Browser) {
			const context = await browser.newContext({
				viewport: { width: 1440, height: 900 },
				reducedMotion: 'reduce',
			});
			context.setDefaultTimeout(60_000);
			await context.addInitScript(COUNT_TIMERS);
			editor.page = await context.newPage();
			editor.page.on('dialog', (dialog) => dialog.accept());
			const [name, value] = n8n.api.cookie.split('=');
			await context.addCookies([{ name, value, url: n8n.api.url }]);
		},

		/** Waits until the page has nothing left to do. */
		idle: (page = editor.page) => page.evaluate(IDLE),

		async screenshot(name: string, page = editor.page, folder = 'test-results') {
			await editor.idle(page);
			const style = '.el-notification { display: none }';
			await page.screenshot({ path: `${folder}/${name}.png`, style, animations: 'disabled' });
		},

		/** Goes there inside the editor if it can, because loading that takes ten seconds. */
		async visit(path: string, { reload = false } = {}) {
			const { page } = editor;
			if (!reload && page.url().startsWith(n8n.api.url)) {
				await page.evaluate(`void ${ROUTER}.push('/home/workflows')`);
				// A workflow that is not saved yet asks before it is left.
				const [left, asked] = [
					part('resources-list-wrapper'),
					page.getByText('Save changes before leaving'),
				];
				await left.or(asked).first().waitFor();
				if (await left.isVisible())
					return void (await page.evaluate(`void ${ROUTER}.push('${path}')`));
			}
			await page.goto(n8n.api.url + path);
		},

		/** Opens a node of a workflow that has no input data yet. */
		async open({ id, nodes }, name: string, how = {}) {
			const node = nodes.find((node) => node.name === name);
			await editor.visit(`/workflow/${id}/${node.id.slice(0, 6)}`, how);
			await part('node-execute-button').first().waitFor();
		},

		async openOnCanvas(name: string) {
			await editor.page
				.locator(`[data-node-name="${name}"][data-test-id="canvas-node"]`)
				.dblclick();
			await part('node-execute-button').first().waitFor();
		},

		/** Adds an action after the workflow's last node, through the node panel. */
		async addAction({ id }, action: string) {
			await editor.visit(`/workflow/${id}`);
			await part('canvas-handle-plus').last().click();
			await part('node-creator-search-bar').fill('Woodpecker');
			await part('node-creator-item-name').getByText('Woodpecker', { exact: true }).click();
			await part('node-creator-item-name').getByText(action, { exact: true }).click();
		},

		/** Selects a button that starts an execution, and gives that once it has finished. */
		async execute(button = part('node-execute-button').first()) {
			await editor.idle();
			const started = editor.page.waitForResponse(/\/workflows\/\w+\/run$/);
			await button.click();
			const answer = await (await started).json();
			if (!answer.data) throw new Error(`n8n did not start it: ${answer.message}`);
			const execution = await n8n.api.finished(answer.data.executionId);
			// The title shows this sign until the editor has taken in the data.
			await editor.page.waitForFunction('!document.title.includes("🔄")');
			await editor.idle();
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
			await editor.idle();
		},

		async drag(column: string, target, across = 0.7) {
			const pill = part('ndv-input-panel').locator(
				`[data-target="mappable"][data-name="${column}"]`,
			);
			await pill.first().hover();
			await editor.page.mouse.down();
			await editor.idle();
			const { x, y, width, height } = await target.boundingBox();
			await editor.page.mouse.move(x + width * across, y + Math.min(height / 2, 16), { steps: 12 });
			await editor.idle();
			await editor.page.mouse.up();
			await editor.idle();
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

	return editor;
}
