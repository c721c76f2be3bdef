// Runs the main job in an n8n that has just started for the first time, at the address given.
import { deepStrictEqual } from 'node:assert';

import { until } from '../n8n/processes';
import { RestApi } from '../n8n/restApi';
import { StandIn } from '../standIn/server';
import { example } from '../support/examples';

async function main() {
	const woodpecker = await new StandIn().start();
	const api = new RestApi(process.argv[2]);
	try {
		await api.ready();
		// n8n answers that it is ready a moment before its routes are.
		await until('the editor', () => api.call('GET', '/settings').catch(() => false));
		await api.createOwner();
		await api.createCredential(woodpecker.credential);
		const { error } = await api.run(await api.importWorkflow(example('update-guest-permissions')));
		deepStrictEqual(
			[error, woodpecker.permissionsOf(501, 7001), woodpecker.permissionsOf(501, 7002)],
			[undefined, ['mailboxes'], []],
		);
		console.log('The main job ran.');
	} finally {
		await woodpecker.stop();
	}
}

main();
