import { prospect } from '../standIn/data';
import { example, exampleNames } from '../support/examples';
import { allOperations, asClient } from '../support/operations';
import { byId, byName } from '../support/parameters';
import { builtIn, chain, NODE_TYPE, to } from '../support/workflows';
import { parametersOf, useEditor } from './editor';
import { useN8n } from './scenario';

const { woodpecker, n8n } = useN8n();
const editor = useEditor(n8n);
const { part } = editor;

describe('Execute step leaves the saved parameters as they were', () => {
	/** Executes each node in one page. None has input data when it is opened, as after a reload. */
	async function expectKept(saved, names: string[]) {
		const workflow = await n8n.api.importWorkflow(saved);
		await editor.visit(`/workflow/${workflow.id}`);
		for (const name of names) {
			await editor.openOnCanvas(name);
			await editor.execute();
			await editor.page.screenshot({ path: `test-results/forms/${saved.name} ${name}.png` });
			if (name !== names.at(-1)) await part('ndv-close-button').click();
		}
		const after = await editor.saved(workflow);
		for (const name of names)
			expect([name, parametersOf(after, name)]).toEqual([name, parametersOf(saved, name)]);
	}

	test.each(exampleNames())('examples/%s.json', async (file) => {
		const saved = { ...example(file), name: file };
		// The pinned event's prospect, without whom the node after the look-up would not run.
		woodpecker.state.own.prospects.push(prospect(1));
		// These would wait for a person, or need a table.
		const json = {
			id: 1,
			Client: 'Example Client A',
			Email: 'guest7002@example.com',
			Permissions: 'mailboxes',
			What: 'Got Mailboxes',
			updatedAt: '2026-12-01T00:00:00.000Z',
			File: { filename: 'a.csv' },
			Decision: 'Apply these changes',
			data: { approved: true },
		};
		for (const { name } of saved.nodes.filter(({ type }) => /form|dataTable|emailSend/.test(type)))
			saved.pinData = { ...saved.pinData, [name]: [{ json }] };
		// These run only after a person's real answer.
		const afterAnswer = [
			'The page',
			'Preview what is left',
			'Still wanted',
			'Apply changes',
			'Grant',
			'Revoke',
			'Record',
			'When they end',
		];
		await expectKept(
			saved,
			saved.nodes
				.filter(({ type, name }) => type === NODE_TYPE && !afterAnswer.includes(name))
				.map(({ name }) => name),
		);
	});

	const mapped = (column: string) => byId(`={{ $json.${column} }}`);
	const input = {
		company: 'Example Client A',
		campaign: 'Autumn 501',
		email: 'guest7001@example.com',
		mailbox: 'sender5010@example.com',
		step: 2,
		version: 'A',
		profile: 5015,
	};
	const withLocators = allOperations().filter(({ fields }) =>
		JSON.stringify(fields).includes('resourceLocator'),
	);
	function nodeOf({ resource, operation }) {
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
		const node = {
			name: `${resource} ${operation}`,
			type: NODE_TYPE,
			typeVersion: 1.4,
			parameters,
		};
		return { ...node, parameters: parametersOf({ nodes: [node] }, node.name) };
	}

	// A page is slow to load, but a canvas of many nodes is slow to use.
	const pages = Object.values(
		Object.groupBy(withLocators.map(nodeOf), (_, n) => Math.floor(n / 9)),
	);
	test.each(pages.map((nodes, n) => [n + 1, nodes]))(
		'operations with mapped locators, page %i',
		async (_, nodes) => {
			const saved = { ...chain(), name: 'mapped' };
			saved.connections.Start = { main: [[]] };
			for (const [n, node] of nodes.entries()) {
				const [x, y] = [240 + (n % 3) * 480, Math.floor(n / 3) * 240 + 240];
				const source = builtIn(`Row ${n}`, 'set', 3.4, {
					mode: 'raw',
					jsonOutput: JSON.stringify(input),
				});
				saved.nodes.push({ ...source, position: [x, y] }, { ...node, position: [x + 200, y] });
				saved.connections.Start.main[0].push(...to(source.name));
				saved.connections[source.name] = { main: [to(node.name)] };
			}
			await expectKept(
				saved,
				nodes.map(({ name }) => name),
			);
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
			typeVersion: 1.4,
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
		expect(parametersOf(await editor.saved(workflow), 'Tool').guests).toEqual(
			parametersOf(saved, 'Tool').guests,
		);
	});
});
