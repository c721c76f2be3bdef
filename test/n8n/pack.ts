import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { USER_PATH } from '../support/userPath';

export const PACKAGE = 'n8n-nodes-woodpecker';

export const scratchFolder = () => mkdtempSync(join(tmpdir(), 'woodpecker-'));
export const remove = (folder: string) => rmSync(folder, { recursive: true, force: true });

/** Packs dist/ as it was last built, and gives the tarball's path. */
export function pack(destination: string) {
	const args = ['pack', '--json', '--ignore-scripts', '--pack-destination', destination];
	return join(destination, JSON.parse(execFileSync('npm', args, { encoding: 'utf8' }))[0].filename);
}

/** Puts the tarball's content into `folder`. */
export function unpackInto(folder: string) {
	mkdirSync(folder, { recursive: true });
	const tarball = pack(folder);
	execFileSync('tar', ['-xzf', tarball, '-C', folder, '--strip-components=1']);
	remove(tarball);
}

/** Installs the package into n8n's folder of community nodes, as the README says. */
export function installInto(folder: string, source: string) {
	const env = { ...process.env, PATH: USER_PATH };
	execFileSync('npm', ['install', '--prefix', folder, source], { cwd: folder, env, stdio: 'pipe' });
	const installed = readdirSync(join(folder, 'node_modules')).filter(
		(name) => !name.startsWith('.'),
	);
	if (installed.join() !== PACKAGE) throw new Error(`It installed ${installed.join(', ')}`);
}

export const installTarball = (folder: string) => installInto(folder, pack(folder));
