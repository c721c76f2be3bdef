import { RestApi } from '../n8n/restApi';
import { StandIn } from '../standIn/server';

/** The real n8n that all files share, and a stand-in and credentials for the tests of one file. */
export function useN8n({ withCredential = true, keepsState = false } = {}) {
	const woodpecker = new StandIn();
	const api = new RestApi(process.env.SHARED_N8N_URL, process.env.SHARED_N8N_COOKIE);
	beforeAll(async () => {
		await Promise.all([woodpecker.start(), api.ready()]);
		await api.deleteCredentials();
		await api.deleteDataTables();
		await api.createFormLogin();
		if (withCredential) await api.createCredential(woodpecker.credential);
	});
	if (!keepsState) beforeEach(() => woodpecker.reset());
	afterAll(() => woodpecker.stop());

	const run = async (workflow) => await api.run(await api.importWorkflow(workflow));
	return { woodpecker, n8n: { api }, run };
}
