// Loaded into the n8n process. Samples its heap on a timer, so a late sample shows a held event loop.
import { createServer } from 'node:http';
import { isMainThread } from 'node:worker_threads';

let samples = [];
const sample = () => samples.push({ at: Date.now(), heap: process.memoryUsage().heapUsed });

if (isMainThread) {
	setInterval(sample, 5).unref();
	createServer((request, response) => {
		if (request.url === '/restart') {
			globalThis.gc();
			samples = [];
			sample();
		}
		response.end(JSON.stringify(samples));
	})
		.listen(Number(process.env.PROBE_PORT), '127.0.0.1')
		.unref();
}
