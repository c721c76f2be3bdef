// Runs one step's workflow in the engine, with its faults, and collects all that came of it.
import { setTimeout as sleep } from 'node:timers/promises';
import { ExecuteContext } from 'n8n-core';

import { Woodpecker } from '../../../nodes/Woodpecker/Woodpecker.node.ts';
import { outcomeOf, startWorkflow } from '../../support/engine';
import '../../support/engineSettings';
import { skipWaits } from '../../support/scenario';
import { DRY_RUN } from './workflows';

const realExecute = Woodpecker.prototype.execute;

const REQUESTS = {
	clients: () => /^GET .*\/companies$/,
	guests: (client) => new RegExp(`^GET .*/companies/${client}/users`),
	write: (client) => new RegExp(`^(PUT|POST) .*/companies/${client}/`),
};

/** Takes over the clock and n8n's log, until the mocks are restored. */
function watch(world, dryRunItems) {
	const seen = { log: [], tries: [] };
	skipWaits();
	jest.spyOn(Date, 'now').mockImplementation(() => world.now);
	const logger = { debug() {}, info() {}, error() {}, warn: (text) => seen.log.push(text) };
	jest.spyOn(ExecuteContext.prototype, 'logger', 'get').mockReturnValue(logger);
	jest.spyOn(Woodpecker.prototype, 'execute').mockImplementation(async function () {
		// An execution that has waited goes on with the output that its earlier nodes gave then.
		if (this.getNode().name === DRY_RUN) return [dryRunItems.map(({ json }) => ({ json }))];
		seen.tries.push(realExecute.call(this));
		return await seen.tries.at(-1);
	});
	return seen;
}

/** A cancelled run does not wait for its requests, which Woodpecker may still carry out. */
async function settle(woodpecker) {
	let count;
	do {
		count = woodpecker.requests.length;
		await sleep(20);
	} while (woodpecker.inFlight || woodpecker.requests.length > count);
}

export async function execute(world, step, workflow, { items = [{}], dryRunItems = [] } = {}) {
	const { woodpecker } = world;
	woodpecker.reset(woodpecker.state);
	world.withdrawInvitations();
	for (const { request, client = '\\d+', failure, after, times } of step.faults)
		woodpecker.fault({ on: REQUESTS[request](client), ...failure, after, times });
	const before = world.snapshot();
	const { log, tries } = watch(world, dryRunItems);

	const execution = startWorkflow(workflow, woodpecker.credential, items);
	woodpecker.travelMs = () => {
		const writes = woodpecker.requests.filter(({ method }) => method !== 'GET');
		if (writes.length === step.cancelAtWrite) execution.cancel();
		return 0;
	};
	const outcome = outcomeOf(await execution);
	await Promise.allSettled(tries);
	if (execution.isCanceled) await settle(woodpecker);
	jest.restoreAllMocks();

	return {
		step,
		today: world.days,
		people: world.people,
		before,
		after: world.snapshot(),
		outcome,
		log,
		tries: tries.length,
		isCancelled: execution.isCanceled,
		requests: woodpecker.requests,
		failedRequests: woodpecker.requests.filter(
			({ status, wasFaulted }) => wasFaulted || status !== 200,
		),
		mails: woodpecker.state.mails,
	};
}

/** The people whose access or invitation the run has really changed. */
export const changedBy = ({ people, before, after }) =>
	people.filter(({ key }) => before.standings[key] !== after.standings[key]);

export const wasCalm = (run) => !run.isCancelled && !run.failedRequests.length;
