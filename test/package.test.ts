import { execFileSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { preProcessFile } from 'typescript';

import { remove, scratchFolder, unpackInto } from './n8n/pack';

const folder = scratchFolder();
const read = (file: string) => readFileSync(join(folder, file), 'utf8');
let files: string[];

beforeAll(() => {
	unpackInto(folder);
	files = globSync('**/*', { cwd: folder, withFileTypes: true })
		.filter((entry) => entry.isFile())
		.map((entry) => relative(folder, join(entry.parentPath, entry.name)));
});
afterAll(() => remove(folder));

test('the tarball holds what n8n loads, and nothing else', () => {
	const { n8n, dependencies } = JSON.parse(read('package.json'));
	const needed = new Set(['package.json', 'README.md', 'LICENSE', 'dist/THIRD_PARTY_LICENSES.txt']);
	const outside = new Set();
	function follow(file: string) {
		if (needed.has(file)) return;
		needed.add(file);
		for (const { fileName } of preProcessFile(read(file), true, true).importedFiles) {
			const path = relative(folder, resolve(folder, dirname(file), fileName));
			if (!fileName.startsWith('.')) outside.add(fileName);
			else follow(files.includes(`${path}.js`) ? `${path}.js` : `${path}/index.js`);
		}
		for (const [, icon] of read(file).matchAll(/'file:([^']+)'/g))
			needed.add(join(dirname(file), icon));
	}
	[...n8n.nodes, ...n8n.credentials].forEach(follow);
	for (const node of n8n.nodes) needed.add(`${node}on`);

	expect(files.toSorted()).toEqual([...needed].sort());
	expect([...outside].sort()).toEqual(['lodash', 'luxon', 'n8n-workflow', 'node:crypto', 'zod']);
	expect(dependencies).toBeUndefined();
});

test('the bundled libraries come with their licences, and load only with a workbook', () => {
	const named = read('dist/THIRD_PARTY_LICENSES.txt').match(/^\S+(?= [\d.]+ \(.*\), by)/gm);
	expect(named).toEqual(['saxes', 'ssf', 'xmlchars']);
	const script = `require('./dist/nodes/Woodpecker/Woodpecker.node.js'); Object.keys(require.cache).filter((file) => file.includes('/dist/nodes/'))`;
	const loaded = execFileSync(
		process.execPath,
		['-p', `JSON.stringify(eval(${JSON.stringify(script)}))`],
		{ encoding: 'utf8' },
	);
	expect([loaded.includes('table/readTables.js'), loaded.includes('table/workbook/')]).toEqual([
		true,
		false,
	]);
});
