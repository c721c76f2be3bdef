import { byId, locator } from '../support/parameters';
import { triggerSamples } from '../support/trigger';
import { builtIn, inLine, TRIGGER_TYPE } from '../support/workflows';
import { parametersOf, useEditor } from './editor';
import { useN8n } from './scenario';

const { n8n } = useN8n();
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
	await editor.page.getByRole('button', { name: 'Add Option' }).click();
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
