import { LoadOptionsContext } from 'n8n-core';

import * as waiting from '../../nodes/Woodpecker/transport/wait';
import { StandIn } from '../standIn/server';
import { additionalData, loadWorkflow, outcomeOf, startWorkflow } from './engine';
import { chain } from './workflows';

export const CONTINUE = { onError: 'continueRegularOutput' };
export const ERROR_OUTPUT = { onError: 'continueErrorOutput' };

/** A stand-in that is reset for each test of the file, and ways to run the node against it. */
export function useWoodpecker() {
	const woodpecker = new StandIn();
	beforeAll(() => woodpecker.start());
	beforeEach(() => woodpecker.reset());
	afterAll(() => woodpecker.stop());

	async function run(parameters, items = [{}], { credential = {}, ...settings } = {}) {
		const workflow = chain({ parameters, ...settings });
		return outcomeOf(
			await startWorkflow(workflow, { ...woodpecker.credential, ...credential }, items),
		);
	}

	/** Opens a picker as the editor does, and gives its entries. */
	async function pick(method: string, parameters = {}, filter?: string) {
		const workflow = loadWorkflow(chain({ parameters }));
		const node = workflow.getNode('Step 1');
		const data = {
			...additionalData(woodpecker.credential),
			currentNodeParameters: node.parameters,
		};
		const context = new LoadOptionsContext(workflow, node, data, 'parameters');
		const { listSearch, loadOptions } = workflow.nodeTypes.getByName(node.type).methods;
		if (method in loadOptions) return await loadOptions[method].call(context);
		return (await listSearch[method].call(context, filter)).results;
	}

	return { woodpecker, run, pick };
}

/** Skips the waits between retries, and collects how long each would have been. */
export function skipWaits() {
	const waits: number[] = [];
	jest.spyOn(waiting, 'wait').mockImplementation(async (ms) => void waits.push(ms));
	return waits;
}

export const pairing = (items) => items.map(({ pairedItem }) => pairedItem.item);

/** Each row's status, or the first sentence of its error. */
export const summary = (rows) => rows.map((row) => row.error?.split('. ')[0] ?? row.status);
