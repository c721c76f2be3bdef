// Installs the locked dependencies unless they are in place. Uses nothing that needs installing.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const packagesIn = (lock) => (existsSync(lock) ? JSON.parse(readFileSync(lock)).packages : {});

const installed = packagesIn('node_modules/.package-lock.json');
const isOutdated = Object.entries(packagesIn('package-lock.json')).some(
	([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
);

// An install without scripts leaves out the Node.js that n8n needs.
if (isOutdated || !existsSync('node_modules/.bin/node')) {
	console.log('Installing dependencies. This takes about a minute, once.');
	const { npm_node_execpath: node, npm_execpath: npm } = process.env;
	execFileSync(node, [npm, 'ci', '--include=dev', '--loglevel=error'], { stdio: 'inherit' });
}
