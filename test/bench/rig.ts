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
export const SERVICE_MS = 20;

/** One n8n and one stand-in, in separate processes, that all measurements share. */
export async function startRig() {
	const woodpecker = await new StandIn().start();
	const PROBE_PORT = await freePort();
	const n8n = new N8n({ PROBE_PORT }, ['--expose-gc', '--import', resolve('test/bench/probe.mjs')]);
	const { api } = await n8n.start();
	const relay = new Relay(woodpecker.credential.baseUrl);
	const baseUrl = await relay.start();
	const probe = async (path: string) =>
		(await fetch(`http://127.0.0.1:${PROBE_PORT}${path}`)).json();

	/**
	 * Runs `node` once, in a published workflow, on rows that each grant one guest Mailboxes. `input`
	 * makes something else of those rows.
	 */
	async function measure(
		{
			requestsAtOnce,
			input = (sheet) => sheet,
			isGranted,
			count,
			before = [],
			timedFrom = 'Measured',
			...node
		},
		work,
	) {
		const { rows, roundTripMs, guestsEach = GUESTS_EACH, serviceMs = SERVICE_MS } = work;
		woodpecker.reset();
		const companies = (woodpecker.state.companies = generatedCompanies(
			rows / guestsEach,
			guestsEach,
		));
		if (isGranted)
			for (const user of companies.flatMap(({ users }) => users))
				user.guest_permissions = ['mailboxes'];
		woodpecker.latencyMs = serviceMs;
		relay.roundTripMs = roundTripMs;
		await api.createCredential({ ...woodpecker.credential, baseUrl, requestsAtOnce });
		const posted = await input(
			interleavedRows(companies).map((row) => ({
				...row,
				company_name: `Client ${row.company}`,
				email: `guest${row.guest}@example.com`,
				body: { permissions: [row.permissions] },
			})),
		);
		// Building a large input takes long enough for n8n to close the kept connection.
		await api.ready();
		const isFile = !Array.isArray(posted);
		const path = randomUUID();
		const measured = { ...node, name: 'Measured', onError: 'continueRegularOutput' };
		const source = isFile ? [filePostedTo(path)] : rowsPostedTo(path);
		const workflow = await api.importWorkflow(inLine(...source, ...before, measured));
		await api.publish(workflow);

		const [baseline] = await probe('/restart');
		await (isFile ? api.postFile(path, posted) : api.postRows(path, posted));
		const ended = async () => (await api.executionsOf(workflow))[0]?.stoppedAt;
		await until('the execution', ended, { seconds: 600, everyMs: 1000 });
		const samples = await probe('/');
		const { runData, rowsOf } = await api.firstExecutionOf(workflow);
		const { startTime } = runData[timedFrom][0];
		const executionTime =
			runData.Measured[0].startTime + runData.Measured[0].executionTime - startTime;
		await api.unpublish(workflow);

		const endTime = startTime + executionTime;
		const during = samples.filter(({ at }) => at > startTime && at < endTime);
		const ticks = [startTime, ...during.map(({ at }) => at), endTime];
		return {
			applied: count ? rowsOf('Measured').filter(count).length : woodpecker.guestsWithAccess,
			requests: woodpecker.requests.length,
			throttled: woodpecker.requests.filter(({ status }) => status === 429).length,
			seconds: executionTime / 1000,
			holdMs: Math.max(...ticks.slice(1).map((at, n) => at - ticks[n])),
			heapMb: (Math.max(...during.map(({ heap }) => heap)) - baseline.heap) / 2 ** 20,
		};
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
		woodpecker.reset();
		const companies = (woodpecker.state.companies = generatedCompanies(120, GUESTS_EACH));
		woodpecker.latencyMs = SERVICE_MS;
		relay.roundTripMs = 100;
		await api.createCredential({ ...woodpecker.credential, baseUrl, requestsAtOnce: 6 });
		const node = (parameters) => ({ name: 'Measured', parameters });
		const large = await publish(node({ operation: 'sync', options: { listIsWhole: true } }));
		const small = await publish(node({ inputMode: 'autoMap' }));
		const sheet = companies.flatMap(({ name, users }) =>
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
			applied: woodpecker.guestsWithAccess,
			requests: woodpecker.requests.length,
			throttled: woodpecker.requests.filter(({ status }) => status === 429).length,
			syncSeconds,
			slowestSmallSeconds: Math.max(0, ...smallSeconds),
		};
	}

	const stop = () => Promise.all([n8n.stop(), relay.stop(), woodpecker.stop()]);
	return { baseUrl, measure, measureSideBySide, stop };
}
