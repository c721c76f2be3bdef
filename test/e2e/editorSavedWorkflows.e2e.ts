// The workflows that users have stored, in the editor. It drops and rewrites more than the engine does.
import { readFileSync } from 'node:fs';

import { builtIn, chain, to } from '../support/workflows';
import { parametersOf, useEditor } from './editor';
import { useN8n } from './scenario';

const { woodpecker, n8n } = useN8n();
const editor = useEditor(n8n);
const { part } = editor;

const fixture = (file: string) => JSON.parse(readFileSync(`test/fixtures/${file}.json`, 'utf8'));

const effects = () => ({
	holders: [7001, 7002, 7003].filter((id) => woodpecker.permissionsOf(501, id).length),
	writes: woodpecker.requests.filter(({ method }) => method !== 'GET'),
});

// Guest 7002 holds Mailboxes at first.
const leaves = (...holders) => ({ holders });
const dryRun = (status: string) => ({ holders: [7002], writes: [], row: { status } });
const REPLIES = { writes: [{ url: '/rest/v2/inbox/messages/71/reply' }] };
const copiesTo = (mailboxId: number) => ({
	writes: [{ body: { email_account_ids: [mailboxId] } }],
});

// The nodes that are opened and run: the name, what it must do, and a field to type in.
const TRIED = {
	'v1/operations': [
		['Update with defaults', leaves(7001)],
		['Update without inviting', leaves()],
		['Update as a dry run', dryRun('would_update'), 'companyId'],
	],
	'v1.1/outreach': [
		['Copy campaign', copiesTo(5010), 'name'],
		['Reply', REPLIES, 'body'],
	],
	'v1.1/people': [
		['Dragged', leaves(7001, 7002)],
		['One company, as a dry run', dryRun('would_update'), 'companyId'],
	],
	'v1.2/operations': [
		['Revoke everywhere', leaves()],
		['Invite in a dry run', dryRun('would_invite')],
	],
	'v1.3/operations': [
		['Update from fields, with an end', leaves()],
		['Dry run as an option', dryRun('would_update'), 'email'],
	],
	'v1.4/operations': [
		['Update from fields', leaves(7001, 7002)],
		['Copy', copiesTo(5020)],
	],
};

/** The stored nodes have no connections, so each one that runs gets its recorded input. */
function withInput(file: string, names: string[]) {
	const [stored, results] = [fixture(`${file}.workflow`), fixture(`${file}.results`)];
	const workflow = { ...chain(), name: stored.name, pinData: {} };
	workflow.nodes[0].position = [-720, -400];
	workflow.nodes.push(...stored.nodes);
	workflow.connections.Start = { main: [[]] };
	for (const [n, name] of names.entries()) {
		const source = `Input ${n + 1}`;
		workflow.nodes.push({ ...builtIn(source, 'noOp', 1), position: [-400, n * 200] });
		workflow.pinData[source] = (results[name].input ?? [{}]).map((json) => ({ json }));
		workflow.connections.Start.main[0].push(...to(source));
		workflow.connections[source] = { main: [to(name)] };
	}
	return { stored, workflow };
}

/** Any edit makes the editor work out anew which of the node's parameters it keeps. */
async function retype(name: string) {
	const input = editor.field(name).locator('input, textarea').last();
	const text = await input.inputValue();
	for (const value of [`${text}1`, text]) {
		await input.fill(value);
		await editor.idle();
	}
}

test.each(Object.entries(TRIED))(
	'%s is opened, saved, reloaded and run with nothing lost',
	async (file, tried) => {
		const { stored, workflow } = withInput(
			file,
			tried.map(([name]) => name),
		);
		const imported = await n8n.api.importWorkflow(workflow);

		async function inEachNode(act, how = {}) {
			await editor.visit(`/workflow/${imported.id}`, how);
			for (const one of tried) {
				if (one !== tried[0]) await part('ndv-close-button').click();
				await editor.openOnCanvas(one[0]);
				await act(...one);
			}
			const saved = await editor.saved(imported);
			for (const { name, typeVersion, parameters } of stored.nodes) {
				const node = saved.nodes.find((node) => node.name === name);
				expect({ ...node, parameters: parametersOf(saved, name) }).toMatchObject({
					name,
					typeVersion,
					parameters,
				});
				expect([name, parametersOf(saved, name)]).toEqual([name, parametersOf(stored, name)]);
			}
		}

		await inEachNode((_name, _expected, field) => (field ? retype(field) : editor.idle()));
		await inEachNode(
			async (name, expected) => {
				woodpecker.reset();
				const { error, rowsOf } = await editor.execute();
				await editor.screenshot(`saved/${file} ${name}`);
				expect({ name, error, row: rowsOf(name)[0], ...effects() }).toMatchObject({
					name,
					error: undefined,
					...expected,
				});
			},
			{ reload: true },
		);
	},
);
