// Jest's globals, as far as test/pure uses them.
import { expect } from 'expect';
import { bind } from 'jest-each';
import { ModuleMocker } from 'jest-mock';

const mocker = new ModuleMocker(globalThis);
Object.assign(globalThis, { expect, jest: mocker });

/** The tests that loading a file declares, each as a function that throws if it fails. */
export function collect(load) {
	const tests = [];
	const blocks = [];
	function describe(title, declare) {
		blocks.push({ title, before: [], after: [] });
		declare();
		blocks.pop();
	}
	function test(title, body) {
		const around = [...blocks];
		async function run() {
			try {
				for (const hook of around.flatMap(({ before }) => before)) await hook();
				await body();
			} finally {
				for (const hook of around.flatMap(({ after }) => after)) await hook();
				mocker.restoreAllMocks();
			}
		}
		tests.push({ name: [...around.map((block) => block.title), title].join(' ').trim(), run });
	}
	describe.each = bind(describe, false);
	test.each = bind(test);
	Object.assign(globalThis, {
		describe,
		test,
		beforeEach: (hook) => blocks.at(-1).before.push(hook),
		afterEach: (hook) => blocks.at(-1).after.push(hook),
	});
	describe('', load);
	return tests;
}
