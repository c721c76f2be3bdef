import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { N8n } from '../n8n/instance';
import { freePort, until } from '../n8n/processes';
import { generatedCompanies, interleavedRows } from '../standIn/data';
import { StandIn } from '../standIn/server';
import { filePostedTo, inLine, rowsPostedTo } from '../support/workflows';
import { Relay } from './relay';

const GUESTS_EACH = 20;
export const ROUND_TRIP_MS = 100;
export const SERVICE_MS = 20;

/** One n8n and one stand-in, in separate processes, that all measurements share. */
export async function startRig() {
	const woodpecker = await new StandIn().start();
	const PROBE_PORT = await freePort();
	const n8n = new N8n({ PROBE_PORT }, ['--expose-gc', '--import', resolve('test/bench/probe.mjs')]);
	const { api } = await n8n.start();
	const relay = new Relay(woodpecker.credential.baseUrl);
	const baseUrl = await relay.start();
	await api.createCredential({ ...woodpecker.credential, baseUrl });
	const probe = async (path: string) =>
		(await fetch(`http://127.0.0.1:${PROBE_PORT}${path}`)).json();

	/** Sets up an agency with a guest for each row, and gives a row that grants each of them Mailboxes. */
	function prepare(job, { clients, rows, isAtOnce = false }) {
		woodpecker.reset();
		woodpecker.state.companies = generatedCompanies(clients, rows / clients);
		job.prepare?.(woodpecker.state);
		woodpecker.latencyMs = isAtOnce ? 0 : SERVICE_MS;
		relay.roundTripMs = isAtOnce ? 0 : ROUND_TRIP_MS;
		return interleavedRows(woodpecker.state.companies).map((row) => ({
			...row,
			company_name: `Client ${row.company}`,
			email: `guest${row.guest}@example.com`,
		}));
	}

	function countRequests() {
		// The older API says it with a 409.
		const throttled = woodpecker.requests.filter(({ status }) => [409, 429].includes(status));
		return { requests: woodpecker.requests.length, throttled: throttled.length };
	}

	async function execute({ input, before = [], nodes }, sheet, work) {
		const posted = input ? await input(sheet, work) : sheet;
		// Building a large input takes long enough for n8n to close the kept connection.
		await api.ready();
		const isFile = !Array.isArray(posted);
		const path = randomUUID();
		const timed = nodes.map((node) => ({
			name: 'Ours',
			onError: 'continueRegularOutput',
			...node,
		}));
		const source = isFile ? [filePostedTo(path)] : rowsPostedTo(path);
		const workflow = await api.importWorkflow(inLine(...source, ...before, ...timed));
		await api.publish(workflow);

		const [baseline] = await probe('/restart');
		await (isFile ? api.postFile(path, posted) : api.postRows(path, posted));
		const ended = async () => (await api.executionsOf(workflow))[0]?.stoppedAt;
		await until('the execution', ended, { seconds: 600, everyMs: 500 });
		const samples = await probe('/');
		const { runData, rowsOf } = await api.firstExecutionOf(workflow);
		const ran = timed.flatMap(({ name }) => runData[name] ?? []);
		const endTime = ran.at(-1).startTime + ran.at(-1).executionTime;
		const output = rowsOf(timed.at(-1).name);
		return { workflow, baseline, samples, startTime: ran[0].startTime, endTime, output };
	}

	async function publishTrigger({ trigger }) {
		const workflow = await api.importWorkflow(inLine(trigger));
		const [baseline] = await probe('/restart');
		const startTime = Date.now();
		await api.publish(workflow);
		const endTime = Date.now();
		return { workflow, baseline, samples: await probe('/'), startTime, endTime, output: [] };
	}

	/** Runs a job once, in a published workflow. */
	async function measure(job, work) {
		const sheet = prepare(job, work);
		const { workflow, baseline, samples, startTime, endTime, output } = await (job.trigger
			? publishTrigger(job)
			: execute(job, sheet, work));
		const during = samples.filter(({ at }) => at > startTime && at < endTime);
		const ticks = [startTime, ...during.map(({ at }) => at), endTime];
		const result = {
			isRight:
				job.isRight({ state: woodpecker.state, sheet, output }) &&
				(job.reports?.(output, work) ?? true),
			...countRequests(),
			seconds: (endTime - startTime) / 1000,
			holdMs: Math.max(...ticks.slice(1).map((at, n) => at - ticks[n])),
			heapMb: Math.max(0, ...during.map(({ heap }) => heap - baseline.heap)) / 2 ** 20,
			firstError: output.map(({ error }) => error?.message ?? error).find(Boolean),
		};
		woodpecker.latencyMs = relay.roundTripMs = 0;
		await api.unpublish(workflow);
		return result;
	}

	async function publish(...nodes) {
		const path = randomUUID();
		const workflow = await api.importWorkflow(inLine(...rowsPostedTo(path), ...nodes));
		await api.publish(workflow);
		return { workflow, post: (rows) => api.postRows(path, rows) };
	}

	/** The seconds that the node Measured took in each of the workflow's `count` executions. */
	async function secondsOf({ workflow }, count: number) {
		const ended = async () => {
			const executions = (await api.executionsOf(workflow)).filter(({ stoppedAt }) => stoppedAt);
			return executions.length === count && executions;
		};
		const seconds = [];
		for (const { id } of await until('the executions', ended, { seconds: 600, everyMs: 1000 })) {
			const { runData, error } = await api.finished(id);
			if (error) throw new Error(error.message);
			seconds.push(runData.Measured[0].executionTime / 1000);
		}
		await api.unpublish(workflow);
		return seconds;
	}

	/** A Sync that grants `rows` guests, and `smallRuns` of one row each, which all start a second later. */
	async function measureSideBySide({ rows, smallRuns }) {
		prepare({}, { clients: 120, rows: 120 * GUESTS_EACH });
		const node = (parameters) => ({ name: 'Measured', parameters });
		const large = await publish(node({ operation: 'sync', options: { listIsWhole: true } }));
		const small = await publish(node({ inputMode: 'autoMap' }));
		const sheet = woodpecker.state.companies.flatMap(({ name, users }) =>
			users.map(({ email }) => ({ Client: name, Email: email, Permissions: 'mailboxes' })),
		);

		if (rows) await large.post(sheet.slice(0, rows));
		await sleep(1000);
		await Promise.all(
			Array.from({ length: smallRuns }, (_, n) => small.post([sheet.at(-1 - n * GUESTS_EACH)])),
		);
		const smallSeconds = await secondsOf(small, smallRuns);
		const [syncSeconds = 0] = await secondsOf(large, rows ? 1 : 0);
		return {
			isRight: woodpecker.guestsWithAccess === rows + smallRuns,
			...countRequests(),
			syncSeconds,
			slowestSmallSeconds: Math.max(0, ...smallSeconds),
		};
	}

	const stop = () => Promise.all([n8n.stop(), relay.stop(), woodpecker.stop()]);
	return { baseUrl, measure, measureSideBySide, stop };
}
