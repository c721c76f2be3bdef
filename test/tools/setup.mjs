// Installs the locked dependencies unless they are in place. Uses nothing that needs installing.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const stamp = 'node_modules/.installed-lock';
const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock) {
	console.log('Installing dependencies. This takes about a minute, once.');
	const { npm_node_execpath: node, npm_execpath: npm } = process.env;
	execFileSync(node, [npm, 'ci', '--include=dev', '--loglevel=error'], { stdio: 'inherit' });
	writeFileSync(stamp, lock);
}
