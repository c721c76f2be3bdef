// Makes one file of test/pure and the node, which exports a loader for each test file.
import { readdirSync, readFileSync } from 'node:fs';

import { build } from 'esbuild';
import ts from 'typescript';

const loaders = readdirSync('test/pure')
	.filter((file) => file.endsWith('.test.ts'))
	.map((file) => `exports['${file}'] = () => require('./test/pure/${file}');`);

// As ts-jest does, so that a test can spy on a module's exports.
const compilerOptions = { module: 'commonjs', target: 'es2022', esModuleInterop: true };
const asCommonJs = ({ path }) => ({
	contents: ts.transpile(readFileSync(path, 'utf8'), compilerOptions),
});

await build({
	stdin: { contents: loaders.join('\n'), resolveDir: '.' },
	outfile: 'build/mutation/pure.js',
	bundle: true,
	platform: 'node',
	packages: 'external',
	plugins: [
		{ name: 'commonjs', setup: (plugin) => plugin.onLoad({ filter: /\.ts$/ }, asCommonJs) },
	],
});
