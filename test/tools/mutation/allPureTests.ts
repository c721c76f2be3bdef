// One file, so that each mutant loads the node once, and not once for each test file.
for (const file of process.getBuiltinModule('fs').readdirSync('test/pure')) {
	if (file.endsWith('.test.ts'))
		describe(file, () => void jest.requireActual(`../../pure/${file}`));
}
