import { pathToFileURL } from 'node:url';

import { N8n } from '../../n8n/instance';
import { installInto } from '../../n8n/pack';
import { StandIn } from '../../standIn/server';
import { example } from '../../support/examples';

// The n8n that the other tests share has the package from the tarball.
test('installed from the last commit, by git URL, it runs the main job', async () => {
	const woodpecker = await new StandIn().start();
	const n8n = new N8n();
	try {
		const installPackage = (folder) => installInto(folder, `git+${pathToFileURL(process.cwd())}`);
		const { api } = await n8n.start({ installPackage });
		await api.createCredential(woodpecker.credential);
		const { status } = await api.run(await api.importWorkflow(example('update-guest-permissions')));
		expect(status).toBe('success');
		expect(woodpecker.permissionsOf(501, 7001)).toEqual(['mailboxes']);
	} finally {
		await Promise.all([n8n.stop(), woodpecker.stop()]);
	}
});
