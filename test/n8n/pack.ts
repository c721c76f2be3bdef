import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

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
