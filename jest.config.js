module.exports = {
	roots: ['<rootDir>/test'],
	testMatch: ['**/*.test.ts'],
	transform: { '\\.ts$': 'ts-jest' },
	setupFilesAfterEnv: ['<rootDir>/test/support/loopbackOnly.ts'],
	restoreMocks: true,
	testTimeout: 120_000,
	collectCoverageFrom: ['nodes/**/*.ts', 'credentials/**/*.ts'],
};
