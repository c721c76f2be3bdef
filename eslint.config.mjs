import js from '@eslint/js';
import { n8nCommunityNodesPlugin } from '@n8n/eslint-plugin-community-nodes';
import nodesBase from 'eslint-plugin-n8n-nodes-base';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const source = ['nodes/**/*.ts', 'credentials/**/*.ts'];

// The folders of nodes/Woodpecker, as docs/maintainers/development.md lists them. Each imports only later ones.
const LAYERS = [
	'trigger',
	'actions',
	'pickers',
	'fields',
	'runner',
	'parameters',
	'lookup',
	'api',
	'transport',
	'input',
	'base',
];

const importDirection = LAYERS.map((layer, index) => {
	const barred = layer === 'trigger' ? ['actions'] : LAYERS.slice(0, index);
	const regex = `^(\\.\\./)+(${barred.join('|')}|[^/]+\\.node)(/|$)`;
	return {
		files: [`nodes/Woodpecker/${layer}/**/*.ts`],
		rules: {
			'no-restricted-imports': [
				'error',
				{ patterns: [{ regex, message: 'See the layout in docs/maintainers/development.md.' }] },
			],
		},
	};
});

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
		files: source,
		extends: [tseslint.configs.recommendedTypeChecked],
		languageOptions: { parserOptions: { projectService: true } },
		rules: {
			'no-console': 'error',
			'@typescript-eslint/consistent-type-imports': 'error',
			'@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
		},
	},
	importDirection,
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
