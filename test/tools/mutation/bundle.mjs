// Makes one file of test/pure and the node, so that Jest has only that to load for each mutant.
import { readdirSync, readFileSync } from 'node:fs';

import { build } from 'esbuild';
import ts from 'typescript';

const suites = readdirSync('test/pure')
	.filter((file) => file.endsWith('.test.ts'))
	.map((file) => `describe('${file}', () => void require('./test/pure/${file}'));`);

// As ts-jest does, so that a test can spy on a module's exports.
const compilerOptions = { module: 'commonjs', target: 'es2022', esModuleInterop: true };
const asCommonJs = ({ path }) => ({
	contents: ts.transpile(readFileSync(path, 'utf8'), compilerOptions),
});

await build({
	stdin: { contents: suites.join('\n'), resolveDir: '.' },
	outfile: 'build/mutation/pure.test.js',
	bundle: true,
	platform: 'node',
	packages: 'external',
	banner: { js: 'require = requireOnce;' },
	plugins: [
		{ name: 'commonjs', setup: (plugin) => plugin.onLoad({ filter: /\.ts$/ }, asCommonJs) },
	],
});
