import { startDatabases } from '../../n8n/databases';
import { N8n } from '../../n8n/instance';
import { until } from '../../n8n/processes';
import { generatedCompanies } from '../../standIn/data';
import { StandIn } from '../../standIn/server';
import { byEmail, row, updateFromColumns } from '../../support/parameters';
import { filePostedTo, inLine, rowsPostedTo } from '../../support/workflows';

const EXECUTIONS = 20;
const woodpecker = new StandIn();
let databases, n8n, workers, workflow;

beforeAll(async () => {
	await woodpecker.start();
	databases = await startDatabases();
	n8n = new N8n(databases.env);
	await n8n.start();
	workers = [await n8n.startWorker(EXECUTIONS / 2), await n8n.startWorker(EXECUTIONS / 2)];
	await n8n.api.createCredential(woodpecker.credential);
	const update = { name: 'Update', parameters: updateFromColumns({ guest: byEmail }) };
	workflow = await n8n.api.importWorkflow(inLine(...rowsPostedTo('rows'), update));
	await n8n.api.publish(workflow);
});

afterAll(async () => {
	await n8n?.stop();
	await Promise.all([databases?.stop(), woodpecker.stop()]);
});

test('20 executions at once on two workers lose no row and share no state', async () => {
	const companies = (woodpecker.state.companies = generatedCompanies(10, EXECUTIONS * 5));
	woodpecker.latencyMs = 40;
	const rowsOf = (execution) =>
		companies.flatMap(({ id, users }) =>
			users.slice(execution * 5, execution * 5 + 5).map(({ email }) => row(id, email)),
		);
	await Promise.all(
		Array.from({ length: EXECUTIONS }, (_, n) => n8n.api.postRows('rows', rowsOf(n))),
	);

	const executions = await until(
		'all executions to end',
		async () => {
			const all = await n8n.api.executionsOf(workflow);
			return all.filter(({ stoppedAt }) => stoppedAt).length === EXECUTIONS && all;
		},
		{ seconds: 400, everyMs: 1000 },
	);
	for (const { id } of executions) {
		const updated = (await n8n.api.finished(id)).rowsOf('Update');
		expect(updated.map(({ status }) => status)).toEqual(Array(50).fill('updated'));
	}
	expect(woodpecker.guestsWithAccess).toBe(1000);

	const answered = (status) => woodpecker.requests.filter((request) => request.status === status);
	expect(answered(429).length).toBeGreaterThan(0);
	// For each company, every execution reads both pages of users for itself and writes once.
	// Its first write goes alone, and both pages are read again to check it.
	expect(answered(200).length).toBe(EXECUTIONS * (companies.length + 1) * 3);
	for (const { log } of workers) expect(log).toContain('Worker finished execution');
	expect((await n8n.api.call('GET', `/workflows/${workflow.id}`)).staticData ?? {}).toEqual({});
});

test('a worker reads a file that the main process received', async () => {
	woodpecker.reset();
	const update = { name: 'Update', parameters: { inputMode: 'file' } };
	const fromFile = await n8n.api.importWorkflow(inLine(filePostedTo('file'), update));
	await n8n.api.publish(fromFile);
	await n8n.api.postFile('file', 'Client;Email;Permissions\n501;guest7001@example.com;mailboxes');
	const { rowsOf, runData } = await n8n.api.firstExecutionOf(fromFile);
	expect(runData.Webhook[0].data.main[0][0].binary.data.id).toBeDefined();
	expect(rowsOf('Update')).toMatchObject([{ change: 'Mailboxes granted' }]);
});
