import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { N8n } from '../n8n/instance';
import { pack, PACKAGE } from '../n8n/pack';
import { StandIn } from '../standIn/server';
import { example } from '../support/examples';
import { USER_PATH } from '../support/userPath';

test.each([
	['the tarball', pack],
	['the last commit, by git URL', () => `git+${pathToFileURL(process.cwd())}`],
])('installed from %s, it runs the main job', async (_, source) => {
	const woodpecker = await new StandIn().start();
	const n8n = new N8n();
	function installPackage(folder: string) {
		mkdirSync(folder, { recursive: true });
		const args = ['install', '--prefix', folder, source(folder)];
		const env = { ...process.env, PATH: USER_PATH };
		execFileSync('npm', args, { cwd: folder, env, stdio: 'pipe' });
		const installed = readdirSync(join(folder, 'node_modules'));
		expect(installed.filter((name) => !name.startsWith('.'))).toEqual([PACKAGE]);
	}
	try {
		const { api } = await n8n.start({ installPackage });
		await api.createCredential(woodpecker.credential);
		const { status } = await api.run(await api.importWorkflow(example('update-guest-permissions')));
		expect(status).toBe('success');
		expect(woodpecker.permissionsOf(501, 7001)).toEqual(['mailboxes']);
	} finally {
		await Promise.all([n8n.stop(), woodpecker.stop()]);
	}
});
