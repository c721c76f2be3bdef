const guest = 'nodes/Woodpecker/actions/guest';

export default {
	// The code that decides. Only test/pure runs against it, which starts neither n8n's engine nor a server.
	mutate: [
		`${guest}/read/{dateColumns,given,guestColumns,guestRow,guestsJson,period,renewals,unusedColumns}.ts`,
		`${guest}/shared/{permissions,requestedChange,slips}.ts`,
		`${guest}/{record,plan,check,apply,report,applyAndUndo,guestTable}/*.ts`,
		`${guest}/sync/unlisted.ts`,
		'nodes/Woodpecker/earlierNodes/*.ts',
		'nodes/Woodpecker/table/{checkbox,headerLine,readTables}.ts',
	],
	plugins: ['./test/tools/mutation/runner.mjs', './test/tools/mutation/ignoreTexts.mjs'],
	ignorers: ['texts'],
	buildCommand: 'node test/tools/mutation/bundle.mjs',
	testRunner: 'pure',
	ignorePatterns: ['build', 'dist', 'docs', 'test-results'],
	concurrency: 2,
	// Far above the tests' own time, so that only a mutant that loops runs into it.
	timeoutMS: 15_000,
	reporters: ['clear-text', 'json', 'progress-append-only'],
	clearTextReporter: { reportTests: false, logTests: false },
	jsonReporter: { fileName: 'test-results/mutation.json' },
	thresholds: { break: 95 },
};
