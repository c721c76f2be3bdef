for (const name of ['n8n-workflow', 'luxon', 'zod', 'fast-check']) {
	jest.doMock(name, () => globalThis.requireOnce(name));
}
