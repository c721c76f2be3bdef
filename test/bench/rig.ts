import { randomUUID } from 'node:crypto';
import { resolve } from 'node:path';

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
		{ requestsAtOnce, input = (sheet) => sheet, isGranted, count, ...node },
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
		const workflow = await api.importWorkflow(inLine(...source, measured));
		await api.publish(workflow);

		const [baseline] = await probe('/restart');
		await (isFile ? api.postFile(path, posted) : api.postRows(path, posted));
		const ended = async () => (await api.executionsOf(workflow))[0]?.stoppedAt;
		await until('the execution', ended, { seconds: 600, everyMs: 1000 });
		const samples = await probe('/');
		const { runData, rowsOf } = await api.firstExecutionOf(workflow);
		const { startTime, executionTime } = runData.Measured[0];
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

	const stop = () => Promise.all([n8n.stop(), relay.stop(), woodpecker.stop()]);
	return { baseUrl, measure, stop };
}
