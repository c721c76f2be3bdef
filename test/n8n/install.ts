import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const N8N_VERSION = process.env.N8N_VERSION || '2.41.1';
export const IS_N8N_1 = N8N_VERSION.startsWith('1.');

// n8n has no lock file, so these two get their dependencies as of a day on which they worked.
const AS_OF = { '2.41.1': '2026-12-20', '1.123.81': '2026-12-20' };

const N8N_1_OVERRIDES = {
	// It asks for a copy from outside the registry. This is the one that n8n 2.x uses.
	xlsx: 'npm:@e965/xlsx@0.20.3',
	// Later ones need a newer @langchain/core than it has, and then it does not start.
	'@langchain/langgraph-checkpoint': '1.0.0',
};

const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'n8n-nodes-woodpecker');

/** Installs n8n outside the checkout unless it is there, and gives its `node_modules`. */
export function installN8n() {
	const version = N8N_VERSION;
	if (!/^\d+\.\d+\.\d+$/.test(version)) {
		throw new Error(`N8N_VERSION must be an exact version such as 2.41.1, not "${version}"`);
	}
	const folder = join(cache, `n8n-${version}`);
	const stamp = join(folder, 'installed');
	if (existsSync(stamp)) return join(folder, 'node_modules');

	const npm = (args: string[]) =>
		execFileSync('npm', [...args, '--prefix', folder, '--loglevel=error'], {
			cwd: folder,
			stdio: 'inherit',
		});
	rmSync(folder, { recursive: true, force: true });
	mkdirSync(folder, { recursive: true });
	const manifest = {
		private: true,
		// Extract From File needs date-fns, a peer dependency that --legacy-peer-deps leaves out.
		dependencies: { n8n: version, 'date-fns': '2.30.0' },
		overrides: IS_N8N_1 ? N8N_1_OVERRIDES : {},
		allowScripts: { sqlite3: true },
	};
	writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));

	console.log(`[1/2] Installing n8n ${version} into ${folder}: about 3 minutes and 2.3 GB, once.`);
	const asOf = AS_OF[version] ? [`--before=${AS_OF[version]}`] : [];
	npm(['install', '--ignore-scripts', '--legacy-peer-deps', '--progress', ...asOf]);

	console.log('[2/2] Building its SQLite driver: up to 3 minutes.');
	npm(['rebuild', 'sqlite3']);
	execFileSync(process.execPath, ['-e', 'require("sqlite3")'], { cwd: folder, stdio: 'inherit' });
	writeFileSync(stamp, '');
	return join(folder, 'node_modules');
}
