// What Docker does with folders and owners, imitated. The real image is tried by .github/workflows/docker.yml.
// The tests follow one n8n, each going on where the last one stopped.

import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { VERSIONS } from '../../../nodes/Woodpecker/form/storedParameters';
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
// Only root can give a folder to another user. Its n8n then has no more rights than a plain user.
const IS_ROOT = process.getuid() === 0;
const AS_PLAIN_USER = IS_ROOT ? ['setpriv', '--bounding-set=-all', '--inh-caps=-all'] : [];
const OTHER = 'n8n-nodes-other';

const woodpecker = new StandIn();
const n8n = new N8n(VERSION_3_DEFAULTS, [], AS_PLAIN_USER);
let nodes: string;
let installer: string;
let saved;

function giveAway() {
	execFileSync('chmod', ['-R', 'a-w', nodes]);
	if (IS_ROOT) execFileSync('chown', ['-R', '4242:4242', nodes]);
}

function takeBack() {
	if (IS_ROOT) execFileSync('chown', ['-R', '0:0', nodes]);
	execFileSync('chmod', ['-R', 'u+w', nodes]);
}

/** As `docker exec -i n8n node -` does. */
function runInstaller(script: string, ...args: string[]) {
	const [program, ...rest] = [...AS_PLAIN_USER, process.execPath, '-', ...args];
	const env = { PATH: process.env.PATH, HOME: join(nodes, '../..') };
	const { status, stdout, stderr } = spawnSync(program, rest, {
		input: script,
		env,
		encoding: 'utf8',
	});
	return [status, stdout + stderr];
}

async function typeNamed(name: string) {
	const { url, cookie } = n8n.api;
	const types = await (await fetch(`${url}/types/nodes.json`, { headers: { cookie } })).json();
	return types.find((type) => type.name === name);
}

const versions = async () => (await typeNamed(`${PACKAGE}.woodpecker`))?.version;

function addOtherPackage() {
	const folder = join(nodes, 'node_modules', OTHER);
	const description = {
		name: 'other',
		displayName: 'Other',
		version: 1,
		group: [],
		inputs: [],
		outputs: [],
		defaults: {},
		properties: [],
	};
	mkdirSync(folder, { recursive: true });
	writeFileSync(
		join(folder, 'Other.node.js'),
		`exports.Other = class { description = ${JSON.stringify(description)} };`,
	);
	writeFileSync(
		join(folder, 'package.json'),
		JSON.stringify({ name: OTHER, version: '1.0.0', n8n: { nodes: ['Other.node.js'] } }),
	);
}

beforeAll(async () => {
	execFileSync('node_modules/.bin/gulp', ['--silent', 'nodes']);
	installer = readFileSync('build/install.js', 'utf8');
	await woodpecker.start();
});

afterAll(async () => {
	takeBack();
	await Promise.all([n8n.stop(), woodpecker.stop()]);
});

test('a mounted build/nodes still loads', async () => {
	await n8n.start({
		installPackage(folder) {
			nodes = folder;
			cpSync('build/nodes', nodes, { recursive: true });
			giveAway();
		},
	});
	expect(await versions()).toEqual(VERSIONS);
});

test('the mount point that it leaves stops n8n, until it is given to its user', async () => {
	const unmount = () => {
		takeBack();
		remove(nodes);
		mkdirSync(nodes);
		giveAway();
	};
	await expect(n8n.restart(n8n.api.url, unmount)).rejects.toThrow(/EACCES/);
	expect(runInstaller(installer)).toEqual([
		1,
		expect.stringContaining('If you mounted the folder'),
	]);
	await n8n.restart(n8n.api.url, takeBack);
	expect(await versions()).toBeUndefined();
});

test('it is installed beside another community node', async () => {
	addOtherPackage();
	// An earlier release, as far as n8n can tell.
	expect(runInstaller(installer.replace(/(VERSIONS = \[[^\]]*), [\d.]+\]/, '$1]'))[0]).toBe(0);
	await n8n.restart();
	expect([await versions(), (await typeNamed(`${OTHER}.other`)).version]).toEqual([
		VERSIONS.slice(0, -1),
		1,
	]);

	await n8n.api.createCredential(woodpecker.credential);
	const older = example('update-guest-permissions');
	older.nodes[1].typeVersion = 1.2;
	saved = await n8n.api.importWorkflow(older);
	expect((await n8n.api.run(saved)).status).toBe('success');
});

test('it is upgraded, and keeps what was saved', async () => {
	const { api } = n8n;
	runInstaller(installer);
	await n8n.restart();
	woodpecker.reset();
	expect([await versions(), (await api.call('GET', `/workflows/${saved.id}`)).nodes]).toEqual([
		VERSIONS,
		saved.nodes,
	]);
	await api.run(saved);

	const upload = await api.importWorkflow(
		inLine(filePostedTo('file'), { parameters: { inputMode: 'file' } }),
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
	await api.unpublish(upload);
	expect([7001, 7002, 7003].map((id) => woodpecker.permissionsOf(501, id).length)).toEqual([
		1, 0, 1,
	]);
});

test('it is removed, and n8n and the other node go on', async () => {
	expect(runInstaller(installer, 'remove')).toEqual([0, expect.stringContaining('removed')]);
	await n8n.restart();
	expect([
		await versions(),
		existsSync(join(nodes, 'node_modules', PACKAGE)),
		(await typeNamed(`${OTHER}.other`)).version,
		(await n8n.api.call('GET', `/workflows/${saved.id}`)).nodes,
	]).toEqual([undefined, false, 1, saved.nodes]);
});
