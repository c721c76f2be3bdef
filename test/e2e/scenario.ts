import { N8n } from '../n8n/instance';
import { StandIn } from '../standIn/server';

/** A real n8n and a stand-in for the tests of one file. */
export function useN8n({ withCredential = true, env = {} } = {}) {
	const woodpecker = new StandIn();
	const n8n = new N8n(env);
	beforeAll(async () => {
		await Promise.all([woodpecker.start(), n8n.start()]);
		if (withCredential) await n8n.api.createCredential(woodpecker.credential);
	});
	beforeEach(() => woodpecker.reset());
	afterAll(() => Promise.all([n8n.stop(), woodpecker.stop()]));

	const run = async (workflow) => await n8n.api.run(await n8n.api.importWorkflow(workflow));
	return { woodpecker, n8n, run };
}
