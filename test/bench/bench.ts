import { availableParallelism, cpus } from 'node:os';

import { N8N_VERSION } from '../n8n/install';
import { byEmail, byName, updateFromColumns } from '../support/parameters';
import { httpRequest } from '../support/workflows';
import { startRig } from './rig';

const RUNS = 3;
// A batching setting's time per row, as a multiple of the latency. The fastest is tried first.
const PACES = [0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1, 1.05, 1.1, 1.25, 1.5];
const BATCH_SIZES = [1, 5];

const byId = { parameters: updateFromColumns() };
// Anything more than a mapped field goes through n8n's expression engine.
const computed = {
	parameters: JSON.parse(JSON.stringify(byId.parameters).replace(/\$json\.\w+/g, 'String($&)')),
};
const byWords = {
	parameters: updateFromColumns({
		company: () => byName('={{ $json.name }}'),
		guest: () => byEmail('={{ $json.email }}'),
	}),
};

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

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const table = [];

/** Adds a line to the table. With `lossFree`, gives up at the first run that loses a row. */
async function compare(rig, label: string, node, work, { lossFree = false } = {}) {
	const runs = [];
	while (runs.length < RUNS) {
		runs.push(await rig.measure(node, work));
		console.error(label, JSON.stringify({ ...work, ...runs.at(-1) }));
		if (lossFree && runs.at(-1).applied < work.rows) return undefined;
	}
	const of = (key: string) => median(runs.map((run) => run[key]));
	const floor = ((of('requests') - of('throttled')) * work.latencyMs) / 1000;
	const result = { seconds: of('seconds'), heapMb: of('heapMb') };
	table.push([
		...[label, work.rows, work.latencyMs, of('applied'), of('requests'), of('throttled')],
		...[result.seconds.toFixed(2), floor.toFixed(2), Math.round(result.heapMb)],
		Math.max(...runs.map(({ holdMs }) => holdMs)),
	]);
	return result;
}

async function tunedPeer(rig, work) {
	// Below the latency by more than n8n's own time for a request, a setting is sure to lose rows.
	for (const pace of PACES.filter((pace) => (1 - pace) * work.latencyMs <= 10.5)) {
		for (const batchSize of BATCH_SIZES) {
			const batch = { batchSize, batchInterval: Math.round(batchSize * pace * work.latencyMs) };
			const label = `HTTP Request, ${batchSize} every ${batch.batchInterval} ms`;
			const result = await compare(rig, label, peer(rig.baseUrl, batch), work, { lossFree: true });
			if (result) return result;
		}
	}
	throw new Error('The HTTP Request node lost rows at every setting');
}

async function main() {
	const rig = await startRig();
	const ratios = [];
	const ratio = (what: string, value: number) => ratios.push(`- ${what}: ${value.toFixed(1)}x`);
	try {
		const base = { rows: 1000, latencyMs: 20 };
		for (const warmUp of [byId, computed, peer(rig.baseUrl)]) await rig.measure(warmUp, base);
		const small = await compare(rig, 'Woodpecker, by ID', byId, base);
		await compare(rig, 'Woodpecker, by name and email', byWords, base);
		await compare(rig, 'Woodpecker, computed values', computed, base);
		await compare(rig, 'Woodpecker, computed values', computed, { ...base, rows: 10_000 });
		const large = await compare(rig, 'Woodpecker, by ID', byId, { ...base, rows: 10_000 });
		ratio('Time of 10,000 rows over that of 1,000', large.seconds / small.seconds);
		ratio('Heap growth of 10,000 rows over that of 1,000', large.heapMb / small.heapMb);

		for (const work of [base, { ...base, latencyMs: 100 }]) {
			const ours = work === base ? small : await compare(rig, 'Woodpecker, by ID', byId, work);
			await compare(rig, 'HTTP Request, defaults', peer(rig.baseUrl), work);
			const tuned = await tunedPeer(rig, work);
			ratio(
				`Speed over the tuned HTTP Request node at ${work.latencyMs} ms`,
				tuned.seconds / ours.seconds,
			);
		}
	} finally {
		await rig.stop();
	}
	const head =
		'Node,Rows,Latency (ms),Applied,Requests,429s,Time (s),Floor (s),Heap growth (MB),Longest hold (ms)'.split(
			',',
		);
	console.log(
		`n8n ${N8N_VERSION}, Node.js ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}\n`,
	);
	for (const cells of [head, head.map(() => '---'), ...table])
		console.log(`| ${cells.join(' | ')} |`);
	console.log(`\n${ratios.join('\n')}`);
}

main();
