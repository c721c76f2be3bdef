import { execFileSync } from 'node:child_process';

import { builtIn } from '../../../examples/source/builders/nodes';
import { installN8n, IS_N8N_1 } from '../../n8n/install';
import { example, exampleNames } from '../../support/examples';

const faulty = {
	nodes: [
		builtIn('Each', 'executeWorkflow', 1.2, { mode: 'each' }),
		builtIn('Always', 'if', 2.2, {}, { alwaysOutputData: true }),
	],
};

(IS_N8N_1 ? describe.skip : describe)("n8n's own rules for version 3", () => {
	let findings;
	beforeAll(() => {
		const examples = Object.fromEntries(exampleNames().map((name) => [name, example(name)]));
		const input = JSON.stringify({ ...examples, faulty });
		const script = ['test/n8n/version3Rules.mjs', installN8n()];
		findings = JSON.parse(execFileSync(process.execPath, script, { input, encoding: 'utf8' }));
	});

	test('find what version 3 removes or changes', () =>
		expect(findings.faulty).toEqual([
			expect.stringContaining('Always Output Data'),
			expect.stringContaining('Run once for each item'),
		]));

	test.each(exampleNames())('find nothing in %s', (name) => expect(findings[name]).toEqual([]));
});
