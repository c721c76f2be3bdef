import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';

import { remove, scratchFolder } from '../../n8n/pack';
import { USER_PATH } from '../../support/userPath';

const NPM_OF_NODE_20 = 'npm@10.8.2';

test(`a clone of the last commit sets itself up and runs the demo with ${NPM_OF_NODE_20}`, () => {
	const folder = scratchFolder();
	const [tools, clone] = [join(folder, 'tools'), join(folder, 'clone')];
	// Without this run's npm_* values, which would send the clone back to this npm and checkout.
	const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('npm_'));
	const env = {
		...Object.fromEntries(inherited),
		PATH: [join(tools, 'node_modules/.bin'), USER_PATH].join(delimiter),
	};
	const run = (command: string, args: string[], cwd = folder) =>
		execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
	try {
		run('git', ['clone', process.cwd(), clone]);
		run('npm', ['install', '--prefix', tools, NPM_OF_NODE_20]);
		expect(`npm@${run('npm', ['--version']).trim()}`).toBe(NPM_OF_NODE_20);

		const [, after] = run('npm', ['run', 'demo'], clone).split('Permissions after');
		expect(after).toMatch(/guest7001@example\.com +mailboxes/);
		expect(run('git', ['status', '--short'], clone)).toBe('');
	} finally {
		remove(folder);
	}
});
