import { createInterface } from 'node:readline';

import { N8n } from '../n8n/instance';
import { LOGIN } from '../n8n/restApi';
import { StandIn } from '../standIn/server';
import { example, exampleNames } from '../support/examples';
import { sampleEvent } from '../support/trigger';

async function sendSamples(woodpecker: StandIn) {
	const sent = await woodpecker.deliverSamples(sampleEvent);
	for (const { method, statuses } of sent)
		console.log(`Sent ${method}. n8n answered ${statuses.join(', ')}.`);
	if (!sent.length)
		console.log(
			"No trigger is listening. Publish one, or select its 'Execute step', and press Enter again.",
		);
}

async function main() {
	const n8n = new N8n();
	const woodpecker = await new StandIn().start();
	const stop = async (exitCode: number) => {
		await n8n.stop();
		process.exit(exitCode);
	};
	for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => stop(0));
	try {
		console.log('Starting n8n...');
		const { api } = await n8n.start({ port: Number(process.env.N8N_PORT ?? 5678) });
		await api.createCredential(woodpecker.credential);
		for (const name of exampleNames()) await api.importWorkflow(example(name));
		console.log(`
n8n:       ${api.url}
Email:     ${LOGIN.email}
Password:  ${LOGIN.password}
Stand-in:  ${woodpecker.credential.baseUrl} (API key ${woodpecker.credential.apiKey})

The credential and the example workflows are ready. The upload form's login is the same email and password.
Press Enter here to send a sample event to each Woodpecker Trigger that is published or listening.
Ctrl-C stops everything and discards its data.`);
		createInterface({ input: process.stdin }).on('line', () =>
			sendSamples(woodpecker).catch((error) => console.error(error.message)),
		);
	} catch (error) {
		console.error(error.message);
		await stop(1);
	}
}

main();
