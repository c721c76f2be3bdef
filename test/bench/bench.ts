// Prints Markdown for docs/maintainers/benchmark.md, and each single run on standard error.
import { availableParallelism, cpus } from 'node:os';

import { N8N_VERSION } from '../n8n/install';
import { JOBS, pacedRequests } from './jobs';
import { OWN_WORK } from './ownWork';
import { SERVICE_MS, startRig } from './rig';

const RUNS = Number(process.env.RUNS ?? 3);
const SCALES = (process.env.SCALES ?? '1,10').split(',').map(Number);
const LONGEST_PEER_MS = 30_000;
const QUEUE_LENGTH = 6;
// The stand-in's timer fires a little late.
const TIMER_SLACK_MS = 1;

// An argument chooses the jobs whose names match it.
const wanted = new RegExp(process.argv[2] ?? '', 'i');
const chosen = (jobs) => jobs.filter(({ name }) => wanted.test(name));

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const whole = (value: number) => Math.round(value).toLocaleString('en-US');
const times = (ratio: number) => `${ratio.toFixed(ratio < 2 ? 2 : 1)}x`;
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function printHead(first: string, others: string) {
	const columns = others.split(', ');
	console.log();
	printRow(first, ...columns);
	printRow('---', ...columns.map(() => '--:'));
}

/** A run that ended wrong has no time to compare. */
function timeOf({ isRight, seconds }) {
	if (!isRight) process.exitCode = 1;
	return isRight ? seconds.toFixed(2) : 'ENDED WRONG';
}

async function measure(rig, job, work) {
	const run = await rig.measure(job, work);
	console.error(job.name, JSON.stringify({ ...work, ...run }));
	return run;
}

/** The median time and heap, and the worst of everything else. */
async function measureOurs(rig, job, work, count: number) {
	const runs = [];
	while (runs.length < count) runs.push(await measure(rig, job, work));
	const each = (key: string) => runs.map((run) => run[key]);
	return {
		isRight: each('isRight').every(Boolean),
		seconds: median(each('seconds')),
		heapMb: median(each('heapMb')),
		requests: Math.max(...each('requests')),
		throttled: Math.max(...each('throttled')),
		holdMs: Math.max(...each('holdMs')),
	};
}

/** The peer at the quickest pace that loses nothing. Undefined if even twice the service's time does. */
async function measurePeer(rig, job, work) {
	const { input = job.input, nodes, requests } = job.peer;
	// A short job can go quicker than the service, until it has filled the queue.
	const quickest = Math.round((SERVICE_MS + TIMER_SLACK_MS) * (1 - QUEUE_LENGTH / requests(work)));
	for (let gapMs = quickest; gapMs <= 2 * SERVICE_MS; gapMs++) {
		const name = `${job.name}, the peer at one every ${gapMs} ms`;
		const paced = nodes(pacedRequests(rig.baseUrl, gapMs));
		const run = await measure(rig, { ...job, name, input, nodes: paced, reports: undefined }, work);
		if (run.isRight && !run.throttled) return run;
		// Without a 429, the pace is not at fault.
		if (!run.throttled) break;
	}
	process.exitCode = 1;
	return undefined;
}

async function printJobs(rig, jobs) {
	printHead(
		'Job',
		'Clients, Rows, Requests, 429s, Time (s), Floor (s), Time over floor, Peer requests, Peer (s), As fast as the peer, Heap growth (MB), Longest hold (ms)',
	);
	// Two jobs have the same peer.
	const peerRuns = new Map();
	for (const job of jobs)
		for (const scale of SCALES) {
			const work = job.size(scale);
			const ours = await measureOurs(rig, job, work, scale === 1 ? RUNS : 1);
			const hasPeer = job.peer && job.peer.requests(work) * SERVICE_MS < LONGEST_PEER_MS;
			const byScale = peerRuns.get(job.peer) ?? {};
			peerRuns.set(job.peer, byScale);
			const peer = hasPeer && (byScale[scale] ??= await measurePeer(rig, job, work));
			const floor = job.floorMs(work) / 1000;
			printRow(
				job.name,
				whole(work.clients),
				job.hasNoRows ? '' : whole(work.rows),
				whole(ours.requests),
				whole(ours.throttled),
				timeOf(ours),
				floor.toFixed(2),
				ours.isRight ? times(ours.seconds / floor) : '',
				peer ? whole(peer.requests) : '',
				hasPeer ? timeOf(peer ?? { isRight: false }) : '',
				peer && ours.isRight ? times(peer.seconds / ours.seconds) : '',
				whole(ours.heapMb),
				whole(ours.holdMs),
			);
		}
}

async function printSharedKey(rig) {
	printHead('Executions', 'Requests, 429s, Sync (s), Slowest small run (s)');
	for (const [name, work] of Object.entries({
		'A small run alone': { rows: 0, smallRuns: 1 },
		'A Sync of 2,000 rows alone': { rows: 2000, smallRuns: 0 },
		'That Sync beside 20 small runs': { rows: 2000, smallRuns: 20 },
	})) {
		const { isRight, requests, throttled, ...run } = await rig.measureSideBySide(work);
		const time = (seconds: number) => (seconds ? timeOf({ isRight, seconds }) : '');
		printRow(name, requests, throttled, time(run.syncSeconds), time(run.slowestSmallSeconds));
	}
}

async function printOwnWork(rig, jobs) {
	printHead('Work', 'Rows, Requests, Time (s), Heap growth (MB), Longest hold (ms)');
	for (const job of jobs)
		for (const scale of SCALES) {
			const work = { ...job.size(scale), isAtOnce: true };
			const run = await measure(rig, job, work);
			const [rows, requests] = [work.rows, run.requests].map(whole);
			printRow(job.name, rows, requests, timeOf(run), whole(run.heapMb), whole(run.holdMs));
		}
}

async function main() {
	const [jobs, ownWork] = [JOBS, OWN_WORK].map(chosen);
	const sharesKey = wanted.test('Executions that share a key');
	if (!jobs.length && !ownWork.length && !sharesKey) {
		const names = [...JOBS, ...OWN_WORK].map(({ name }) => name);
		throw new Error(`No job matches. They are:\n${names.join('\n')}\nExecutions that share a key`);
	}
	const rig = await startRig();
	try {
		const [grants] = JOBS;
		const warmUp = { clients: 50, rows: 200, isAtOnce: true };
		const peerNodes = grants.peer.nodes(pacedRequests(rig.baseUrl, 1));
		for (const nodes of [grants.nodes, peerNodes]) await rig.measure({ ...grants, nodes }, warmUp);
		console.log(
			`n8n ${N8N_VERSION} with SQLite, Node.js ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}.`,
		);
		if (jobs.length) await printJobs(rig, jobs);
		if (sharesKey) await printSharedKey(rig);
		if (ownWork.length) await printOwnWork(rig, ownWork);
	} finally {
		await rig.stop();
	}
}

main();
