import js from '@eslint/js';
import { n8nCommunityNodesPlugin } from '@n8n/eslint-plugin-community-nodes';
import nodesBase from 'eslint-plugin-n8n-nodes-base';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

import { noImportCycles } from './test/tools/noImportCycles.mjs';

const source = ['nodes/**/*.ts', 'credentials/**/*.ts'];

// The folders of nodes/Woodpecker, as docs/maintainers/development.md lists them. Each imports only later ones.
const LAYERS = [
	'trigger',
	'actions',
	'earlierNodes',
	'form',
	'runner',
	'api',
	'transport',
	'table',
	'values',
	'base',
];

// The same for actions/guest. Those on one line do not import each other, and the operations are above all.
const GUEST_LAYERS = [
	['sync/', 'applyAndUndo/', 'guestTable/'],
	['steps'],
	['read/', 'plan/', 'check/', 'apply/', 'report/'],
	['record/', 'form/'],
	['shared/'],
];

const barring = (...regexes) => ({
	'no-restricted-imports': [
		'error',
		{
			patterns: regexes.map((regex) => ({
				regex,
				message: 'See the layout in docs/maintainers/development.md.',
			})),
		},
	],
});

function layersAbove(layer) {
	const barred = layer === 'trigger' ? ['actions'] : LAYERS.slice(0, LAYERS.indexOf(layer));
	return `^(\\.\\./)+(${barred.join('|')}|[^/]+\\.node)(/|$)`;
}

const importDirection = LAYERS.map((layer) => ({
	files: [`nodes/Woodpecker/${layer}/**/*.ts`],
	rules: barring(layersAbove(layer)),
}));

const guestImportDirection = GUEST_LAYERS.flatMap((parts, index) =>
	parts.map((part) => {
		const isFolder = part.endsWith('/');
		const barred = GUEST_LAYERS.slice(0, index + 1)
			.flat()
			.filter((other) => other !== part);
		const names = [...barred, 'index$', '[^/]+\\.operation$'].join('|');
		return {
			files: [`nodes/Woodpecker/actions/guest/${part}${isFolder ? '*' : ''}.ts`],
			rules: barring(layersAbove('actions'), `^${isFolder ? '\\.' : ''}\\./(${names})`),
		};
	}),
);

export default defineConfig(
	globalIgnores(['build', 'dist', 'coverage', 'test-results', '.stryker-tmp']),
	{
		files: ['**/*.{ts,mts,js,mjs}'],
		extends: [js.configs.recommended, tseslint.configs.recommended],
		languageOptions: { globals: globals.node },
		linterOptions: { noInlineConfig: true },
	},
	{ files: ['*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
	{
		files: [...source, 'examples/source/**/*.ts'],
		extends: [tseslint.configs.recommendedTypeChecked],
		languageOptions: { parserOptions: { projectService: true } },
		plugins: { local: { rules: { 'no-import-cycles': noImportCycles } } },
		rules: {
			'local/no-import-cycles': 'error',
			'no-console': 'error',
			'@typescript-eslint/consistent-type-imports': 'error',
			'@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
		},
	},
	importDirection,
	guestImportDirection,
	{
		files: ['nodes/Woodpecker/WoodpeckerTrigger.node.ts'],
		rules: { 'no-restricted-imports': ['error', { patterns: ['./actions', './actions/*'] }] },
	},
	{
		files: ['nodes/**/*.ts'],
		ignores: ['nodes/Woodpecker/{api,transport}/**'],
		rules: {
			'no-restricted-syntax': [
				'error',
				{
					selector:
						'MemberExpression[property.name=/^(send|read)$/]:matches([object.name="client"], [object.property.name="client"])',
					message: 'Requests are built in api/.',
				},
			],
		},
	},
	{
		files: [...source, 'package.json'],
		extends: [n8nCommunityNodesPlugin.configs.recommended],
		plugins: { 'n8n-nodes-base': nodesBase },
	},
	{
		files: ['package.json'],
		languageOptions: { parser: tseslint.parser },
		rules: nodesBase.configs.community.rules,
	},
	// The rules switched off below contradict the community plugin. n8n's scanner drops them too.
	{
		files: ['credentials/**/*.ts'],
		rules: {
			...nodesBase.configs.credentials.rules,
			'n8n-nodes-base/cred-class-field-documentation-url-miscased': 'off',
		},
	},
	{
		files: ['nodes/**/*.ts'],
		rules: {
			...nodesBase.configs.nodes.rules,
			'n8n-nodes-base/node-class-description-inputs-wrong-regular-node': 'off',
			'n8n-nodes-base/node-class-description-outputs-wrong': 'off',
		},
	},
);
