import { example, exampleNames } from '../support/examples';
import { allOperations, asClient } from '../support/operations';
import { byId, byName } from '../support/parameters';
import { LATEST } from '../support/scenario';
import { chain, NODE_TYPE, rowsFrom, to } from '../support/workflows';
import { parametersOf, useEditor } from './editor';
import { useN8n } from './scenario';
import { CLEAN } from './upload';

const { woodpecker, n8n } = useN8n();
const editor = useEditor(n8n);
const { part } = editor;

describe('Execute step leaves the saved parameters as they were', () => {
	async function expectKept(saved, name: string) {
		const workflow = await n8n.api.importWorkflow(saved);
		await editor.open(workflow, name);
		await editor.execute();
		await editor.page.screenshot({ path: `test-results/forms/${saved.name} ${name}.png` });
		expect(parametersOf(await editor.saved(workflow), name)).toEqual(parametersOf(saved, name));
	}

	const exampleNodes = exampleNames().flatMap((file) =>
		example(file)
			.nodes.filter(({ type }) => type === NODE_TYPE)
			.map(({ name }) => [file, name]),
	);
	test.each(exampleNodes)('%s: %s', async (file, name) => {
		const saved = { ...example(file), name: file };
		if (file === 'permissions-from-csv') {
			// The form would wait for an upload.
			saved.pinData = {
				'Upload CSV': [{ json: {} }],
				'Read bytes': [{ json: { bytes: '' } }],
				'Read text': [{ json: { text: CLEAN } }],
			};
		}
		await expectKept(saved, name);
	});

	const mapped = (column: string) => byId(`={{ $json.${column} }}`);
	const input = [
		{
			company: 'Example Client A',
			campaign: 'Autumn 501',
			email: 'guest7001@example.com',
			mailbox: 'sender5010@example.com',
			step: 2,
			version: 'A',
			profile: 5015,
		},
	];
	const withLocators = allOperations().filter(({ fields }) =>
		JSON.stringify(fields).includes('resourceLocator'),
	);
	test.each([
		...withLocators.map((one) => ({ ...one, ...LATEST })),
		{ resource: 'guest', operation: 'updateGuestPermissions', typeVersion: 1 },
	])(
		'$resource: $operation, version $typeVersion',
		async ({ resource, operation, typeVersion }) => {
			const common = asClient(resource, operation, mapped('company'));
			const parameters = {
				...common,
				options: {
					...common.options,
					mailboxId: mapped('mailbox'),
					linkedInAccountId: mapped('profile'),
				},
				campaignId: mapped('campaign'),
				deleteFrom: 'campaign',
				mailboxId: mapped('mailbox'),
				stepId: mapped('step'),
				versionId: mapped('version'),
				linkedInAccountId: mapped('profile'),
				filters: { campaignId: mapped('campaign') },
				guests: {
					guest: [
						{
							guestId: mapped('email'),
							name: 'Name',
							email: '={{ $json.email }}',
							permissions: ['mailboxes'],
						},
					],
				},
			};
			const workflow = chain(...rowsFrom(input), { name: operation, typeVersion, parameters });
			workflow.nodes[3].parameters = parametersOf(workflow, operation);
			await expectKept({ ...workflow, name: resource }, operation);
		},
	);

	test('a Guest that a model fills in', async () => {
		const guestId = byId(
			"={{ /*n8n-auto-generated-fromAI-override*/ $fromAI('Guest', ``, 'string') }}",
		);
		const parameters = {
			companyId: byName('Example Client A'),
			guests: { guest: [{ guestId, permissions: ['none'] }] },
		};
		const saved = chain({
			name: 'Agent',
			type: '@n8n/n8n-nodes-langchain.agent',
			typeVersion: 2,
			parameters: {},
		});
		saved.nodes.push({
			name: 'Tool',
			type: `${NODE_TYPE}Tool`,
			...LATEST,
			position: [400, 240],
			parameters,
		});
		saved.connections.Tool = { ai_tool: [to('Agent', 'ai_tool')] };
		const workflow = await n8n.api.importWorkflow(saved);
		await editor.open(workflow, 'Tool');
		await part('resource-locator-companyId')
			.locator('[data-test-id="rlc-input"]')
			.fill('Example Client B');
		await part('node-execute-button').first().click();
		await part('from-ai-parameters-modal')
			.or(editor.page.getByRole('dialog').last())
			.getByRole('textbox')
			.last()
			.fill('guest7002@example.com');
		await editor.execute(part('execute-workflow-button').last());
		expect(woodpecker.permissionsOf(502, 7005)).toEqual([]);
		expect(parametersOf(await editor.saved(workflow), 'Tool').guests).toEqual(parameters.guests);
	});
});
