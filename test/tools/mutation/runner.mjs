// A Stryker plugin. Jest itself takes most of a second to start for each mutant, and runs on after a failure.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';

import { DryRunStatus, TestStatus, toMutantRunResult } from '@stryker-mutator/api/test-runner';

import { collect } from './collect.mjs';

const BUNDLE = 'build/mutation/pure.js';
const stryker = (globalThis.__stryker__ ??= {});

async function resultOf(id, { name, run }) {
	const start = performance.now();
	let result = { status: TestStatus.Success };
	try {
		await run();
	} catch (error) {
		result = { status: TestStatus.Failed, failureMessage: String(error).slice(0, 500) };
	}
	return { id, name, timeSpentMs: performance.now() - start, ...result };
}

class PureTests {
	capabilities = () => ({ reloadEnvironment: true });

	async init() {
		this.evaluate = compileFunction(readFileSync(BUNDLE, 'utf8'), ['exports', 'require']);
	}

	/** Loads the node afresh, and runs the tests with these IDs, or all, up to the first failure. */
	async run(ids, measuresCoverage) {
		const loaders = {};
		const tests = [];
		const done = { status: DryRunStatus.Complete, tests };
		this.evaluate(loaders, createRequire(import.meta.url));
		for (const [file, load] of Object.entries(loaders)) {
			if (ids && !ids.some((id) => id.startsWith(`${file}#`))) continue;
			for (const [index, test] of collect(load).entries()) {
				const id = `${file}#${index}`;
				if (ids && !ids.includes(id)) continue;
				if (measuresCoverage) stryker.currentTestId = id;
				tests.push(await resultOf(id, test));
				stryker.currentTestId = undefined;
				if (tests.at(-1).status === TestStatus.Failed) return done;
			}
		}
		return done;
	}

	async dryRun() {
		return { ...(await this.run(undefined, true)), mutantCoverage: stryker.mutantCoverage };
	}

	async mutantRun({ activeMutant, testFilter }) {
		stryker.activeMutant = activeMutant.id;
		// A mutant that stops the tests from loading is not counted.
		const notLoaded = (error) => ({ status: DryRunStatus.Error, errorMessage: String(error) });
		return toMutantRunResult(await this.run(testFilter, false).catch(notLoaded));
	}
}

export const strykerPlugins = [{ kind: 'TestRunner', name: 'pure', injectableClass: PureTests }];
