import type { IHookFunctions } from 'n8n-workflow';

import {
	needsPublicAddress,
	subscribe,
	subscribedEvents,
	unsubscribe,
	type Endpoint,
} from '../api/webhooks';
import { Problem, toProblem } from '../base/problem';
import { defined, objectsIn, textOf } from '../base/values';
import { refuseWholeExpressions } from '../form/wholeExpressions';
import { toNodeError } from '../transport/apiProblem';
import { Client } from '../transport/client';
import { refusedAsReadOnly } from '../transport/readOnly';
import { IN_EDITOR } from '../transport/retry';
import { isLocalAddress } from '../transport/url';
import { unlessBlank } from '../values/cell';
import { asPositiveInteger } from '../values/scalars';
import { formerEndpoints, parseOrigin, triggerOptions } from './addresses';
import { readAccount, rememberClient } from './client';
import { readSelection, triggerFilters } from './events';

/** The trigger's subscriptions in Woodpecker, which are those with its URL. */
export class Subscriptions {
	private client: Client;

	private constructor(private readonly context: IHookFunctions) {
		this.client = new Client(context, IN_EDITOR);
	}

	/** Runs one step of the trigger's life, and words what goes wrong for the publish dialog. */
	static async run(context: IHookFunctions, step: 'exist' | 'create' | 'remove'): Promise<boolean> {
		try {
			return await new Subscriptions(context)[step]();
		} catch (error) {
			throw toNodeError(context.getNode(), error, { messageOnly: true });
		}
	}

	private async exist(): Promise<boolean> {
		const { events } = readSelection(this.context);
		const endpoint = await this.reachableEndpoint();
		const subscribed = await subscribedEvents(this.client, endpoint);
		const { toClear, toKeep } = this.former(endpoint);
		if (toClear.length || !events.every((event) => subscribed.includes(event))) return false;
		this.remember([...toKeep, endpoint]);
		return true;
	}

	private async create(): Promise<boolean> {
		// Read Only lets a trigger unsubscribe, so a later refusal would come after that.
		if ((await this.client.connect()).connection.isReadOnly) throw refusedAsReadOnly();
		refuseWholeExpressions([triggerFilters, triggerOptions], this.context.getNode().parameters);
		const { events } = readSelection(this.context);
		const endpoint = await this.reachableEndpoint();
		const { toClear, toKeep } = this.former(endpoint);
		for (const { url } of toKeep) {
			this.context.logger.warn(
				`Woodpecker may still send this trigger's events to ${url.split('/', 3).join('/')}. If this n8n has moved from there, give that address in the trigger's option 'Former Address'.`,
			);
		}
		// First, because Woodpecker has few places. One that cannot be removed must not block publishing.
		const stuck = await this.clearAll(toClear, events);
		for (const problem of stuck.values())
			this.context.logger.warn(`${problem.message}. ${problem.description}`);
		this.remember([...toKeep, ...stuck.keys(), endpoint]);
		for (const [index, event] of events.entries()) {
			try {
				await subscribe(this.client, endpoint, event);
			} catch (error) {
				throw await this.undo(endpoint, events.slice(0, index + 1), toProblem(error));
			}
		}
		return true;
	}

	private async remove(): Promise<boolean> {
		const state = this.context.getWorkflowStaticData('node');
		const endpoint = await this.endpoint(asPositiveInteger(state.clientId));
		const { events } = readSelection(this.context);
		const { toClear, toKeep } = this.former(endpoint);
		const stuck = await this.clearAll([...toClear, endpoint], events);
		this.remember([...toKeep, ...stuck.keys()]);
		const [problem] = stuck.values();
		if (problem) throw problem;
		delete state.clientId;
		delete state.clientName;
		return true;
	}

	private former(present: Endpoint): ReturnType<typeof formerEndpoints> {
		const stored = objectsIn(this.context.getWorkflowStaticData('node').endpoints).map(
			({ url, clientId }) => ({
				url: textOf(url),
				clientId: asPositiveInteger(clientId),
			}),
		);
		const named = this.context.getNodeParameter('options.formerAddress', '');
		return formerEndpoints(stored, present, unlessBlank(parseOrigin)(named, 'Former Address'));
	}

	private remember(endpoints: Endpoint[]): void {
		const state = this.context.getWorkflowStaticData('node');
		state.endpoints = endpoints.map((endpoint) => defined({ ...endpoint }));
	}

	/** Gives those that could not be cleared, and why. */
	private async clearAll(
		endpoints: Endpoint[],
		expected: string[],
	): Promise<Map<Endpoint, Problem>> {
		const stuck = new Map<Endpoint, Problem>();
		for (const endpoint of endpoints) {
			const problem = await this.clear(endpoint, expected);
			if (!problem) continue;
			stuck.set(endpoint, problem);
			// It may have given up on the service.
			this.client = new Client(this.context, IN_EDITOR);
		}
		return stuck;
	}

	/** Woodpecker might take a local address, and the trigger would then never fire. */
	private async reachableEndpoint(): Promise<Endpoint> {
		const url = this.context.getNodeWebhookUrl('default');
		const { connection } = await this.client.connect();
		if (url && isLocalAddress(url) && !connection.isLocal) {
			throw new Problem("Woodpecker cannot reach this n8n's address", needsPublicAddress({ url }));
		}
		return await this.endpoint();
	}

	private async endpoint(knownClientId?: number): Promise<Endpoint> {
		const { context } = this;
		const url = context.getNodeWebhookUrl('default');
		if (!url)
			throw new Problem('n8n gave the trigger no address', 'Save the workflow and try again.');
		const account = readAccount(context);
		if (!account) return { url };
		return {
			url,
			clientId: knownClientId ?? (await rememberClient(context, this.client, account)).id,
		};
	}

	private async undo(endpoint: Endpoint, attempted: string[], cause: Problem): Promise<Problem> {
		// The first client may have given up on the service.
		this.client = new Client(this.context, IN_EDITOR);
		const leftBehind = await this.clear(endpoint, attempted);
		if (!leftBehind) return cause;
		return new Problem(
			cause.message,
			`${cause.description} ${leftBehind.message}. ${leftBehind.description}`,
		);
	}

	/** Unsubscribes all that is ours, or `expected` if that cannot be listed. Tells what remains. */
	private async clear(endpoint: Endpoint, expected: string[]): Promise<Problem | undefined> {
		const listed = (otherwise: string[]): Promise<string[]> =>
			subscribedEvents(this.client, endpoint).catch(() => otherwise);
		const failures = new Map<string, Problem>();
		for (const event of await listed(expected)) {
			await unsubscribe(this.client, endpoint, event).catch((error) =>
				failures.set(event, toProblem(error)),
			);
		}
		// A refusal may only mean that an attempt whose answer was lost had already removed it.
		const remaining = failures.size ? await listed([...failures.keys()]) : [];
		if (!remaining.length) return undefined;
		return new Problem(
			'Some subscriptions may remain in Woodpecker',
			`They are: ${remaining.join(', ')}. ${[...failures.values()][0].message}. To remove them, publish the workflow and unpublish it again.`,
		);
	}
}
