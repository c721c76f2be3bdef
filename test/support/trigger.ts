import { readFileSync } from 'node:fs';

import { HookContext, WebhookContext } from 'n8n-core';

import { additionalData, loadWorkflow } from './engine';

/** A saved workflow's first node, called with the contexts that n8n-core gives a webhook trigger. */
export function loadTrigger(saved, credential, n8nAddress?: string) {
	const workflow = loadWorkflow(saved);
	const node = workflow.getNode(saved.nodes[0].name);
	const type = workflow.nodeTypes.getByName(node.type);
	const data = additionalData(credential, n8nAddress);
	const hook = (name: string) => () =>
		type.webhookMethods.default[name].call(
			new HookContext(workflow, node, data, 'trigger', 'activate'),
		);

	/** The events that a delivery starts an execution with, or undefined if it starts none. */
	async function receive(body: unknown, address = 'https://n8n.example.com') {
		const query = Object.fromEntries(new URL(address).searchParams);
		const withRequest = { ...data, httpRequest: { body, headers: {}, params: {}, query } };
		const context = new WebhookContext(workflow, node, withRequest, 'webhook', {}, [], null);
		return (await type.webhook.call(context)).workflowData?.[0].map(({ json }) => json);
	}

	const state = () => workflow.getStaticData('node', node);
	return {
		state,
		exists: hook('checkExists'),
		create: hook('create'),
		remove: hook('delete'),
		receive,
	};
}

/** The payloads that the docs give users to paste. */
export function triggerSamples() {
	const page = readFileSync('docs/trigger-samples.md', 'utf8');
	return [...page.matchAll(/```json\n(.*?)```/gs)].map(([, json]) => json);
}

/** The docs' sample of an event or, where they have none, that of a prospect who changed. */
export function sampleEvent(method: string) {
	const samples = triggerSamples().flatMap((json) => JSON.parse(json));
	const [own, general] = [method, 'prospect_saved'].map((name) =>
		samples.find((one) => one.method === name),
	);
	return own ?? { ...general, method };
}
