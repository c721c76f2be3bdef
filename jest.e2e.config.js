const { roots, transform } = require('./jest.config');

module.exports = {
	roots,
	transform,
	testMatch: ['**/*.e2e.ts'],
	globalSetup: '<rootDir>/test/n8n/globalSetup.ts',
	globalTeardown: '<rootDir>/test/n8n/globalTeardown.ts',
	maxWorkers: 1,
	verbose: true,
	testTimeout: 600_000,
};
