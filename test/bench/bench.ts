import { availableParallelism, cpus } from 'node:os';

import { N8N_VERSION } from '../n8n/install';
import { byEmail, byName, updateFromColumns } from '../support/parameters';
import { workbook } from '../support/workbooks';
import { builtIn, httpRequest } from '../support/workflows';
import { HANDSHAKE_TRIPS } from './relay';
import { SERVICE_MS, startRig } from './rig';

const RUNS = 3;
// A batching setting's time per row, in ms. The fastest is tried first.
const PACES = [10, 12, 14, 15, 16, 17, 18, 19, 20, 21, 22, 25, 30, 40];
const BATCH_SIZES = [1, 5];

const ours = (parameters, more = {}) => ({
	requestsAtOnce: 6,
	parameters,
	...more,
});
const trusting = updateFromColumns({ options: { trustIds: true } });
const rewritten = (pattern, replacement) =>
	JSON.parse(JSON.stringify(trusting).replace(pattern, replacement));

const trusted = ours(trusting);
const autoMap = ours({ inputMode: 'autoMap' });
// Anything more than a mapped field goes through n8n's expression engine.
const computed = ours(rewritten(/\$json\.\w+/g, 'String($&)'));
const ALREADY_RIGHT = { isGranted: true, count: ({ status }) => status === 'unchanged' };
const LINES = {
	'By ID, trusted': trusted,
	'By ID, the default': ours(updateFromColumns()),
	'By name and email': ours(
		updateFromColumns({
			company: () => byName('={{ $json.company_name }}'),
			guest: () => byEmail('={{ $json.email }}'),
		}),
	),
	'Map Automatically': autoMap,
	'Map Automatically, Skip First Check': ours({
		inputMode: 'autoMap',
		options: { skipFirstCheck: true },
	}),
	'Update, nothing differs': ours(autoMap.parameters, ALREADY_RIGHT),
	'Sync, nothing differs': ours(
		{ operation: 'sync', options: { listIsWhole: true } },
		ALREADY_RIGHT,
	),
	'Audit of all clients': ours(
		{ operation: 'getAll', allCompanies: true, returnAll: true },
		{ input: () => [{}], count: ({ id }) => id },
	),
	'Trusted, with a nested list': ours(rewritten('$json.permissions', '$json.body.permissions')),
	'Trusted, computed values': computed,
	'Trusted, one request at once': ours(trusting, { requestsAtOnce: 1 }),
};

// These wait for nothing, so that only the node's own work shows.
const AT_ONCE = { roundTripMs: 0, serviceMs: 0 };
const misspelt = ours(autoMap.parameters, {
	input: (sheet) =>
		['con', 'comm'].flatMap((end) =>
			sheet.map((row) => ({ ...row, email: row.email.replace(/com$/, end) })),
		),
	count: ({ error }) => error?.includes('Did you mean'),
});
const strangers = ours(
	{ operation: 'sync', maxRevocations: 100_000, dryRun: true, options: { listIsWhole: true } },
	{
		isGranted: true,
		input: (sheet) => sheet.map((row) => ({ ...row, email: `visitor${row.guest}@example.org` })),
		count: ({ status }) => status === 'not_invited',
	},
);
const linesOf = (sheet) => [
	['Client', 'Email', 'Permissions'],
	...sheet.map((row) => [row.company_name, row.email, 'mailboxes']),
];
const fromFile = (write) =>
	ours({ inputMode: 'file' }, { input: (sheet) => write(linesOf(sheet)) });
const fileWork = (scale) => ({ rows: 10_000 * scale, guestsEach: 50 });
const earlierRun = (parameters) => ({
	name: 'Run',
	parameters: { inputMode: 'autoMap', ...parameters },
});
const updated = ({ status }) => status === 'updated';
const undoing = ours(
	{ operation: 'undoChanges', changes: "={{ $('Run').all() }}" },
	{ before: [earlierRun({})], count: updated },
);
const applying = ours(
	{ operation: 'applyChanges', changes: "={{ $('Run').item.json.changes }}" },
	{
		// One item for each change comes in, and each leads back to the summary.
		before: [
			earlierRun({ dryRun: true, options: { summary: true } }),
			builtIn('Each', 'splitOut', 1, { fieldToSplitOut: 'would_gain' }),
		],
		count: updated,
	},
);
const changesWork = (scale) => ({ rows: 1000 * scale, guestsEach: 50 });
const GROWING = [
	['Undo from an expression', undoing, changesWork],
	['Apply from an expression', applying, changesWork],
	[
		'Misspelt twice each, one client',
		misspelt,
		(scale) => ({ rows: 150 * scale, guestsEach: 150 * scale }),
	],
	[
		'Sync of strangers, one client',
		strangers,
		(scale) => ({ rows: 200 * scale, guestsEach: 200 * scale }),
	],
	['CSV file', fromFile((lines) => lines.join('\n')), fileWork],
	['Workbook', fromFile(workbook), fileWork],
];

function peer(baseUrl: string, batch?) {
	return httpRequest({
		method: 'PUT',
		url: `=${baseUrl}/v2/agency/companies/{{ $json.company }}/guests/permissions`,
		sendBody: true,
		specifyBody: 'json',
		jsonBody:
			'={"guests": [{"id": {{ $json.guest }}, "permissions": ["{{ $json.permissions }}"]}]}',
		options: batch ? { batching: { batch } } : {},
	});
}

// Each client has one mailbox, which Woodpecker lists as two rows.
const OF_MAILBOXES = { input: () => [{}], count: ({ type }) => type };
const mailboxWork = (clients) => ({ rows: clients * 2, guestsEach: 2, roundTripMs: 100 });
const allMailboxes = ours(
	{ resource: 'mailbox', operation: 'getAll', account: 'allClients', returnAll: true },
	OF_MAILBOXES,
);

/** One request lists 50 clients, and a second node asks each for its mailboxes. */
function mailboxesByPeer(baseUrl: string, batch) {
	const clients = {
		...httpRequest({ url: `${baseUrl}/v2/agency/companies?active=true` }),
		name: 'Clients',
	};
	const asClient = { parameters: [{ name: 'x-company-id', value: '={{ $json.id }}' }] };
	return {
		...httpRequest({
			url: `${baseUrl}/v2/mailboxes`,
			sendHeaders: true,
			headerParameters: asClient,
			options: { batching: { batch } },
		}),
		...OF_MAILBOXES,
		before: [clients, builtIn('Each', 'splitOut', 1, { fieldToSplitOut: 'content' })],
		timedFrom: 'Clients',
	};
}

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const table = [];

/** The stand-in's own time or, if longer, that of one request alone and then full windows. */
function floorSeconds(served: number, window = Infinity, { roundTripMs, serviceMs = SERVICE_MS }) {
	const rounds = 1 + Math.ceil((served - 1) / window);
	const requestMs = (HANDSHAKE_TRIPS + 1) * roundTripMs + serviceMs;
	return Math.max(served * serviceMs, rounds * requestMs) / 1000;
}

/** Adds a line to the table. With `lossFree`, gives up at the first run that loses a row. */
async function compare(rig, label: string, node, work, { lossFree = false } = {}) {
	const runs = [];
	while (runs.length < RUNS) {
		runs.push(await rig.measure(node, work));
		console.error(label, JSON.stringify({ ...work, ...runs.at(-1) }));
		if (lossFree && runs.at(-1).applied < work.rows) return undefined;
	}
	const of = (key: string) => median(runs.map((run) => run[key]));
	const result = { label, ...work, seconds: of('seconds'), heapMb: of('heapMb') };
	const floor = floorSeconds(of('requests') - of('throttled'), node.requestsAtOnce, work);
	const counts = ['applied', 'requests', 'throttled'].map(of);
	table.push({ ...result, counts, floor, holdMs: Math.max(...runs.map(({ holdMs }) => holdMs)) });
	return result;
}

async function tunedPeer(rig, work, peerOf = peer, name = 'HTTP Request') {
	for (const pace of PACES) {
		for (const batchSize of BATCH_SIZES) {
			const batch = { batchSize, batchInterval: batchSize * pace };
			const label = `${name}, ${batchSize} every ${batch.batchInterval} ms`;
			const result = await compare(rig, label, peerOf(rig.baseUrl, batch), work, {
				lossFree: true,
			});
			if (result) return result;
		}
	}
	throw new Error('The HTTP Request node lost rows at every setting');
}

function print(peerSeconds) {
	const head =
		'Node,Rows,Round trip (ms),Applied,Requests,429s,Time (s),Floor (s),Against tuned,Heap growth (MB),Longest hold (ms)'.split(
			',',
		);
	const lines = table.map(
		({ label, rows, roundTripMs, counts, seconds, floor, heapMb, holdMs }) => {
			const isComparable = peerSeconds && rows === 1000 && counts[0] === rows;
			const speed = isComparable ? `${(peerSeconds / seconds).toFixed(1)}x` : '';
			return [
				label,
				rows,
				roundTripMs,
				...counts,
				seconds.toFixed(2),
				floor.toFixed(2),
				speed,
				Math.round(heapMb),
				holdMs,
			];
		},
	);
	console.log(
		`n8n ${N8N_VERSION}, Node.js ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}\n`,
	);
	for (const cells of [head, head.map(() => '---'), ...lines])
		console.log(`| ${cells.join(' | ')} |`);
}

async function sideBySide(rig) {
	const lines = [
		'| Sync rows | Small runs | Applied | Requests | 429s | Sync (s) | Slowest small run (s) |',
		`|${' --- |'.repeat(7)}`,
	];
	for (const work of [
		{ rows: 0, smallRuns: 1 },
		{ rows: 2000, smallRuns: 0 },
		{ rows: 2000, smallRuns: 20 },
	]) {
		const runs = [];
		while (runs.length < RUNS) runs.push(await rig.measureSideBySide(work));
		const medians = Object.keys(runs[0]).map((key) => median(runs.map((run) => run[key])));
		lines.push(`| ${[work.rows, work.smallRuns, ...medians].join(' | ')} |`);
		console.error(lines.at(-1));
	}
	return lines.join('\n');
}

const growth = [];
const [far, near] = [100, 0].map((roundTripMs) => ({ rows: 1000, roundTripMs }));

async function grow(rig, label, node, small, work) {
	const large = await compare(rig, label, node, work);
	const [time, heap] = ['seconds', 'heapMb'].map((key) => (large[key] / small[key]).toFixed(1));
	growth.push(`- ${label}: ten times the rows take ${time}x the time and ${heap}x the heap`);
}

// An argument chooses the lines whose labels match it.
const wanted = new RegExp(process.argv[2] ?? '');
const chosen = (lines) => lines.filter(([label]) => wanted.test(label));

async function allClients(rig) {
	const label = 'Mailboxes of All Clients';
	const small = await compare(rig, label, allMailboxes, mailboxWork(50));
	const tuned = await tunedPeer(
		rig,
		mailboxWork(50),
		mailboxesByPeer,
		'Mailboxes by two HTTP Request nodes',
	);
	growth.push(`- ${label}: ${(tuned.seconds / small.seconds).toFixed(2)}x as fast as tuned`);
	await grow(rig, label, allMailboxes, small, mailboxWork(500));
}

async function main() {
	const rig = await startRig();
	try {
		for (const warmUp of [trusted, autoMap, computed, peer(rig.baseUrl)])
			await rig.measure(warmUp, near);
		const results = {};
		for (const [label, node] of chosen(Object.entries(LINES)))
			results[label] = await compare(rig, label, node, far);
		for (const [label, node] of chosen([['Map Automatically, 100 ms a request', autoMap]]))
			await compare(rig, label, node, { ...far, serviceMs: 100 });
		const shared = wanted.test('Side by side') ? await sideBySide(rig) : '';
		const hasPeer = wanted.test('HTTP Request');
		if (hasPeer) await compare(rig, 'HTTP Request, defaults', peer(rig.baseUrl), far);
		const farPeer = hasPeer && (await tunedPeer(rig, far));
		if (wanted.test('Mailboxes of All Clients')) await allClients(rig);

		for (const label of ['By ID, trusted', 'Map Automatically', 'Sync, nothing differs'])
			if (results[label])
				await grow(rig, label, LINES[label], results[label], { ...far, rows: 10_000 });
		for (const [label, node, workOf] of chosen(GROWING)) {
			const small = await compare(rig, label, node, { ...AT_ONCE, ...workOf(1) });
			await grow(rig, label, node, small, { ...AT_ONCE, ...workOf(10) });
		}
		print(farPeer.seconds);
		console.log(`\n${growth.join('\n')}\n\n${shared}`);
	} finally {
		await rig.stop();
	}
}

main();
