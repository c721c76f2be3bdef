import type { Page } from 'playwright-core';

import { v2Error } from '../standIn/replies';
import { useEditor } from './editor';
import { useN8n } from './scenario';

// The tests follow one new user through the editor, each going on where the last one stopped.
const { woodpecker, n8n } = useN8n({ withCredential: false });
const editor = useEditor(n8n);
const { part, pick: choose, screenshot } = editor;
let page: Page;

const executeStep = () => part('node-execute-button').first().click();

async function saveCredential(apiKey: string) {
	await part('parameter-input-apiKey').locator('input').fill(apiKey);
	await part('credential-save-button').click();
}

beforeAll(() => void (page = editor.page));

test('Woodpecker is in the node panel, and can be added', async () => {
	await page.goto(`${n8n.api.url}/workflow/new`);
	await part('canvas-add-button').click();
	await page.getByText('Trigger manually').click();
	await part('node-creator-plus-button').click();
	await part('node-creator-search-bar').fill('Woodpecker');

	await part('node-creator-item-name').getByText('Woodpecker', { exact: true }).click();
	await page.getByText('Update guest permissions').scrollIntoViewIfNeeded();
	await screenshot('node-panel');
	await page.getByText('Update guest permissions').click();
	expect(await part('parameter-input-operation').locator('input').inputValue()).toBe(
		'Update Guest Permissions',
	);
});

test('a bad key fails the credential test, and a good one passes', async () => {
	await part('node-credentials-slot').getByRole('button').first().click();
	// First, so that nothing is ever tested against the default address.
	await part('parameter-input-baseUrl').locator('input').fill(woodpecker.credential.baseUrl);
	await saveCredential('wrong');
	await page.getByText('More details').click();
	await page.getByText('Woodpecker did not accept the API key').waitFor();
	await screenshot('credential');
	expect(await part('parameter-input-apiKey').locator('input').getAttribute('type')).toBe(
		'password',
	);

	await saveCredential(woodpecker.credential.apiKey);
	await part('credential-edit-dialog').waitFor({ state: 'hidden' });
	const tests = woodpecker.requests.filter(({ path }) => path === '/v1/me');
	expect([tests[0].status, tests.at(-1).status]).toEqual([401, 200]);
});

test('picking a client, a guest and Mailboxes changes that guest', async () => {
	await choose('companyId', 'Example Client A');
	await screenshot('new-node');
	await choose('guestId', 'Guest 7001 (guest7001@example.com)');
	await part('parameter-input-permissions').click();
	await page.getByRole('option', { name: /Mailboxes/ }).click();
	await page.getByText('Input Mode', { exact: true }).click();
	await executeStep();
	await part('output-panel').getByText('updated').waitFor();
	await screenshot('update-guest-permissions');
	expect(woodpecker.permissionsOf(501, 7001)).toEqual(['mailboxes']);
});

test('outside text in an error is shown as text', async () => {
	woodpecker.fault({ on: /^PUT/, reply: v2Error(400, 'Guest <b>7001</b> & co is locked') });
	await executeStep();
	await part('node-error-description').waitFor();
	await screenshot('error');
	expect(await part('node-error-description').innerText()).toContain(
		'Guest <b>7001</b> & co is locked',
	);
});

test('a picker shows why it has no entries', async () => {
	woodpecker.fault({ reply: v2Error(403, 'No agency add-on') });
	await part('resource-locator-companyId').locator('[data-test-id="rlc-input"]').click();
	await editor.idle();
	// Searching asks again, in case the editor has kept the list. If not, the box may be gone already.
	await page.keyboard.type('B');
	await page.getByText('Could not load list').waitFor();
	await screenshot('picker-error');
	expect(await page.getByText('No agency add-on').isVisible()).toBe(true);
	await part('ndv-close-button').click();
});

test.each([
	['light', 'woodpecker.svg'],
	['dark', 'woodpecker.dark.svg'],
])('the canvas shows the %s icon and a readable subtitle', async (colorScheme, file) => {
	await page.emulateMedia({ colorScheme });
	const node = part('canvas-node').filter({ has: page.locator(`img[src$="/${file}"]`) });
	const width = await node
		.locator('img')
		.evaluate((image) => image.decode().then(() => image.naturalWidth));
	await screenshot(`canvas-${colorScheme}`);
	expect(width).toBeGreaterThan(0);
	expect(await node.getByText('Update guest permissions').count()).toBe(2);
});

test('the node panel words the LinkedIn triggers', async () => {
	await page.goto(`${n8n.api.url}/workflow/new`);
	await part('canvas-add-button').click();
	await part('node-creator-search-bar').fill('Woodpecker');
	await screenshot('package');
	await part('node-creator-item-name').getByText('Woodpecker', { exact: true }).click();
	await page.getByText('On LinkedIn message sent').waitFor();
	await screenshot('triggers');
	expect(await page.getByText(/^On LinkedIn /).count()).toBe(5);
});
