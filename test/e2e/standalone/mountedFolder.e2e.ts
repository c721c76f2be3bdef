// As near to Docker and n8n 3 as n8n 2 gets. The real image is tried by .github/workflows/docker.yml.
import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { N8n } from '../../n8n/instance';
import { PACKAGE, remove } from '../../n8n/pack';
import { StandIn } from '../../standIn/server';
import { example } from '../../support/examples';
import { workbook } from '../../support/workbooks';
import { filePostedTo, inLine } from '../../support/workflows';

const VERSION_3_DEFAULTS = {
	N8N_UNVERIFIED_PACKAGES_ENABLED: 'false',
	N8N_DEFAULT_BINARY_DATA_MODE: 'filesystem',
	N8N_RUNNERS_TASK_TIMEOUT: '60',
};
// Only root can give the folder to another user. Its n8n then loses the right to ignore permissions.
const IS_ROOT = process.getuid() === 0;
const AS_ORDINARY_USER = IS_ROOT ? ['setpriv', '--bounding-set=-all', '--inh-caps=-all'] : [];

test("the folder of `build:nodes` loads when it is read-only and another user's, and replacing it upgrades", async () => {
	execFileSync('node_modules/.bin/gulp', ['--silent', 'nodes']);
	const woodpecker = await new StandIn().start();
	const n8n = new N8n(VERSION_3_DEFAULTS, [], AS_ORDINARY_USER);
	let folder;
	const unlock = () => execFileSync('chmod', ['-R', 'u+w', folder]);
	function mount(change = () => {}) {
		unlock();
		remove(folder);
		cpSync('build/nodes', folder, { recursive: true });
		change();
		execFileSync('chmod', ['-R', 'a-w', folder]);
		if (IS_ROOT) execFileSync('chown', ['-R', '4242:4242', folder]);
	}
	// An earlier release, as far as n8n can tell.
	function withoutLatestVersion() {
		const file = join(folder, 'node_modules', PACKAGE, 'dist/nodes/Woodpecker/versions.js');
		writeFileSync(file, readFileSync(file, 'utf8').replace(/(VERSIONS = \[.*), [\d.]+\]/, '$1]'));
	}
	try {
		const { api } = await n8n.start({
			installPackage: (nodes) => ((folder = nodes), mount(withoutLatestVersion)),
		});
		const [program, ...args] = [...AS_ORDINARY_USER, 'touch', join(folder, 'written')];
		expect(() => execFileSync(program, args, { stdio: 'pipe' })).toThrow('Permission denied');
		const versions = async () => {
			const types = await (
				await fetch(`${api.url}/types/nodes.json`, { headers: { cookie: api.cookie } })
			).json();
			return types.find(({ name }) => name === `${PACKAGE}.woodpecker`).version;
		};
		const before = await versions();
		await api.createCredential(woodpecker.credential);
		const older = example('update-guest-permissions');
		older.nodes[1].typeVersion = 1.2;
		const saved = await api.importWorkflow(older);
		expect((await api.run(saved)).status).toBe('success');

		await n8n.restart(api.url, mount);
		woodpecker.reset();
		expect((await versions()).slice(0, -1)).toEqual(before);
		expect((await api.call('GET', `/workflows/${saved.id}`)).nodes).toEqual(saved.nodes);
		await api.run(saved);
		const upload = await api.importWorkflow(
			inLine(filePostedTo('file'), { typeVersion: 1.3, parameters: { inputMode: 'file' } }),
		);
		await api.publish(upload);
		await api.postFile(
			'file',
			await workbook([
				['Client', 'ID', 'Mailboxes'],
				[501, 7003, 'x'],
			]),
		);
		await api.firstExecutionOf(upload);
		expect([7001, 7002, 7003].map((id) => woodpecker.permissionsOf(501, id).length)).toEqual([
			1, 0, 1,
		]);
	} finally {
		unlock();
		await Promise.all([n8n.stop(), woodpecker.stop()]);
	}
});
