import { until } from '../n8n/processes';
import { byId, locator } from '../support/parameters';
import { chain, rowsFrom } from '../support/workflows';
import { useEditor } from './editor';
import { useN8n } from './scenario';

const { woodpecker, n8n } = useN8n();
const editor = useEditor(n8n);
const { part, field } = editor;

const input = (name: string) => field(name).last().locator('input, textarea');
const closeDropdown = () => editor.page.getByText('Resource', { exact: true }).click();

async function type(name: string, text: string) {
	await input(name).click();
	await editor.page.keyboard.type(text, { delay: 20 });
	await editor.idle();
}

async function paste(name: string, text: string) {
	await input(name).click();
	await editor.paste(text);
}

async function newNode(action: string) {
	const workflow = await n8n.api.importWorkflow(chain());
	await editor.addAction(workflow, action);
	return workflow;
}

test('a two-step campaign is built by clicking, with typed and pasted snippets', async () => {
	const workflow = await newNode('Create campaign');
	await type('name', 'Clicked');
	await editor.select('mailboxIds', 'sender410@example.com');
	await closeDropdown();
	await type('timeZone', 'Europe/Wars');
	await editor.page.getByRole('option', { name: 'Europe/Warsaw' }).click();
	await editor.screenshot('create-campaign-top');
	await paste('subject', 'An idea for {{COMPANY}}');
	await type('message', 'Hi {{FIRST_NAME}},\nbye');
	await editor.page.getByRole('button', { name: 'Add Step' }).last().click();
	await field('wait').nth(1).waitFor();
	await input('wait').fill('3');
	await type('message', 'Any thoughts?');
	await editor.execute();
	await editor.screenshot('create-campaign');

	const saved = await editor.saved(workflow);
	await editor.open(saved, saved.nodes[1].name, { reload: true });
	await editor.execute();
	const steps = [
		{
			followup_after: { range: 'DAY', value: 3 },
			body: {
				versions: [{ subject: 'An idea for {{COMPANY}}', message: 'Hi {{FIRST_NAME}},<br>bye' }],
			},
		},
		{ body: { versions: [{ subject: null, message: 'Any thoughts?' }] } },
	];
	expect(woodpecker.state.own.campaigns.slice(2)).toMatchObject(
		Array(2).fill({ name: 'Clicked', status: 'DRAFT', email_account_ids: [410], steps }),
	);
});

test("a campaign is copied by picking, from the target's own mailboxes and LinkedIn accounts", async () => {
	const visit = { action_type: 'VISIT_PROFILE', linkedin_account_id: 415 };
	woodpecker.state.own.campaigns[0].steps.push({ id: 'visit', type: 'LINKEDIN', body: visit });
	await newNode('Copy campaign');
	await editor.pick('campaignId', 'Spring 41');
	await editor.pick('targetCompanyId', 'Example Client A');
	await editor.pick('mailboxId', 'sender5010@example.com');
	await editor.pick('targetCompanyId', 'Example Client B');
	const mailbox = part('resource-locator-mailboxId').locator('[data-test-id="rlc-input"]');
	await until("the other client's mailbox to go", async () => !(await mailbox.inputValue()), {
		seconds: 20,
	});
	await editor.pick('mailboxId', 'sender5020@example.com');
	await editor.add('Add Option', 'LinkedIn Account');
	await editor.pick('linkedInAccountId', 'Profile 502');
	await editor.execute();
	await editor.screenshot('copy-campaign');
	expect(woodpecker.company(502).campaigns[2]).toMatchObject({
		name: 'Spring 41',
		email_account_ids: [5020],
		steps: [{}, {}, { body: { linkedin_account_id: 5025 } }],
	});
});

test('a step and its version are picked, and a running campaign is resumed', async () => {
	await newNode('Update step of campaign');
	await editor.pick('campaignId', 'Spring 41');
	await editor.pick('stepId', '1. Email: An idea');
	await editor.pick('versionId', 'B: A question');
	await type('subject', 'Picked');
	await editor.add('Add Option', 'Make Editable');
	await editor.add('Add Option', 'Resume Afterwards');
	await editor.execute();
	await editor.screenshot('update-step');
	expect(woodpecker.state.own.campaigns[0]).toMatchObject({
		status: 'RUNNING',
		steps: [{ body: { versions: [{ subject: 'An idea' }, { subject: 'Picked' }] } }, {}],
	});
	expect(await part('output-panel').innerText()).toContain('RUNNING');
});

test('a pasted snippet and a dragged column stand in one message, also after a reload', async () => {
	const parameters = {
		resource: 'campaign',
		operation: 'updateStep',
		account: 'client',
		companyId: byId('={{ $json.Client }}'),
		stepId: locator('number', '2'),
	};
	const workflow = await n8n.api.importWorkflow(
		chain(...rowsFrom([{ Client: 'Example Client A' }]), { name: 'Edit', parameters }),
	);
	await editor.open(workflow, 'Edit');
	await part('resource-locator-campaignId').locator('[data-test-id="rlc-input"]').click();
	await editor.page.getByText('Execute the earlier nodes first').waitFor();
	await editor.screenshot('mapped-company');
	await closeDropdown();
	await editor.execute(part('execute-previous-node'));
	await editor.pick('campaignId', 'Autumn 501');
	await paste('message', 'Hi {{FIRST_NAME | "there"}}, greetings from ');
	await closeDropdown();
	await editor.drag('Client', field('message'), 0.9);

	async function expectSent() {
		woodpecker.reset();
		await editor.execute();
		await editor.screenshot('snippet-and-column');
		expect(woodpecker.company(501).campaigns[1].steps[1].body.versions[0].message).toBe(
			'Hi {{FIRST_NAME | "there"}}, greetings from Example Client A',
		);
	}
	await expectSent();
	await editor.open(await editor.saved(workflow), 'Edit', { reload: true });
	await expectSent();
});

test("a reply goes out from a mailbox that is picked among a client's", async () => {
	await newNode('Reply to message');
	await editor.select('account', 'Client One of');
	await editor.pick('companyId', 'Example Client A');
	await editor.pick('messageId', 'Re: 71');
	await type('body', 'Thanks');
	await editor.add('Add Option', 'Mailbox');
	await editor.pick('mailboxId', 'sender5010@example.com');
	await editor.execute();
	await editor.screenshot('reply');
	expect(woodpecker.company(501).replies).toMatchObject([{ message: 71, mailbox_id: 5010 }]);
});
