// Installs the locked dependencies unless they are in place. Uses nothing that needs installing.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const packagesIn = (lock) => (existsSync(lock) ? JSON.parse(readFileSync(lock)).packages : {});

function npm(...args) {
	const { npm_node_execpath: node, npm_execpath: cli } = process.env;
	execFileSync(node, [cli, ...args, '--loglevel=error'], { stdio: 'inherit' });
}

const installed = packagesIn('node_modules/.package-lock.json');
const isOutdated = Object.entries(packagesIn('package-lock.json')).some(
	([path, { version, optional }]) => path && !optional && installed[path]?.version !== version,
);

// An install without scripts leaves out the Node.js that n8n needs.
if (isOutdated || !existsSync('node_modules/.bin/node')) {
	console.log('Installing dependencies. This takes about a minute, once.');
	// Older npm, such as Node.js 20's own, does not know allowScripts and would run every script.
	const { allowScripts } = JSON.parse(readFileSync('package.json'));
	npm('ci', '--include=dev', '--ignore-scripts');
	npm('rebuild', ...Object.keys(allowScripts).filter((name) => allowScripts[name]));
}
