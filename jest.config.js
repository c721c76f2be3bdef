module.exports = {
	roots: ['<rootDir>/test'],
	testMatch: ['**/*.test.ts'],
	transform: { '\\.ts$': 'ts-jest' },
	setupFilesAfterEnv: ['<rootDir>/test/support/loopbackOnly.ts'],
	restoreMocks: true,
	// Jest would leave one core idle, which is half of CI's machine.
	maxWorkers: '100%',
	// A worker's heap grows with each file, and a full one slows the later files.
	workerIdleMemoryLimit: '300MB',
	testTimeout: 120_000,
	collectCoverageFrom: ['nodes/**/*.ts', 'credentials/**/*.ts'],
};
