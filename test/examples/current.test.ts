import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { example, exampleNames } from '../support/examples';

const built = mkdtempSync(join(tmpdir(), 'examples-'));
beforeAll(() => {
	const env = { ...process.env, EXAMPLES_TO: built };
	execFileSync(process.execPath, ['node_modules/gulp/bin/gulp.js', 'examples'], {
		env,
		stdio: 'pipe',
	});
});
afterAll(() => rmSync(built, { recursive: true }));

test.each(exampleNames().map((name) => `${name}.json`))(
	'examples/%s is what "npm run examples" makes of its source',
	(file) =>
		expect(readFileSync(join('examples', file), 'utf8')).toBe(
			readFileSync(join(built, file), 'utf8'),
		),
);

test.each(exampleNames())('%s names only nodes that it has, and has each name once', (name) => {
	const { nodes, connections } = example(name);
	const names = nodes.map((node) => node.name);
	const named = JSON.stringify([nodes, connections]).matchAll(/\$\('([^']+)'\)|"node":"([^"]+)"/g);
	expect(
		Array.from(named, ([, read, next]) => read ?? next).filter((one) => !names.includes(one)),
	).toEqual([]);
	expect(names).toEqual([...new Set(names)]);
});
