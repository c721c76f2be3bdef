const { roots, transform } = require('./jest.config');

module.exports = {
	projects: [
		{
			displayName: 'shared',
			roots,
			transform,
			testMatch: ['**/e2e/*.e2e.ts'],
			globalSetup: '<rootDir>/test/n8n/startShared.ts',
			globalTeardown: '<rootDir>/test/n8n/stopShared.ts',
		},
		{
			displayName: 'standalone',
			roots,
			transform,
			testMatch: ['**/e2e/standalone/*.e2e.ts'],
			globalSetup: '<rootDir>/test/n8n/globalSetup.ts',
		},
	],
	maxWorkers: 1,
	verbose: true,
	testTimeout: 600_000,
};
