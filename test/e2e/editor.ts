import type { Browser } from 'playwright-core';

import { launchBrowser } from '../n8n/browser';
import { editorOf } from '../n8n/editor';
import { loadWorkflow } from '../support/engine';

/** A browser that is signed in to `n8n`, for the tests of one file. */
export function useEditor(n8n) {
	const editor = editorOf(n8n);
	let browser: Browser;
	beforeAll(async () => editor.signIn((browser = await launchBrowser())));
	afterEach(() => editor.page.screenshot({ path: 'test-results/latest.png' }));
	afterAll(() => browser?.close());
	return editor;
}

/** A node's parameters with their defaults, which the editor leaves out when it saves. */
export const parametersOf = (workflow, name) => {
	const nodes = workflow.nodes.filter((node) => node.name === name);
	return loadWorkflow({ nodes }).getNode(name).parameters;
};
