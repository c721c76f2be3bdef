import { difference, uniqWith } from 'lodash';
import type { IHookFunctions } from 'n8n-workflow';

import { Directory } from '../api/directory';
import {
	needsPublicAddress,
	subscribe,
	subscribedEvents,
	unsubscribe,
	type Account,
	type Endpoint,
} from '../api/webhooks';
import { Problem, raise, toProblem } from '../base/problem';
import { listed, sentences } from '../base/text';
import { defined, objectsIn, show, textOf } from '../base/values';
import { refuseWholeExpressions } from '../form/wholeExpressions';
import { ApiProblem, isInDoubt, toNodeError } from '../transport/apiProblem';
import { Client } from '../transport/client';
import { refusedAsReadOnly } from '../transport/readOnly';
import { IN_EDITOR } from '../transport/retry';
import { isLocalAddress } from '../transport/url';
import { unlessBlank } from '../values/cell';
import { formerEndpoints, isSameEndpoint, parseOrigin, triggerOptions } from './addresses';
import { asAccount, chosenAccounts, isForAllClients, parseStored, storedClients } from './client';
import { readSelection, triggerFilters } from './events';

/** The trigger's subscriptions in Woodpecker, which are those with its URL, at each of its accounts. */
export class Subscriptions {
	private client!: Client;
	private directory!: Directory;
	private readonly address: string;

	private constructor(private readonly context: IHookFunctions) {
		this.reconnect();
		this.address =
			context.getNodeWebhookUrl('default') ??
			raise(new Problem('n8n gave the trigger no address', 'Save the workflow and try again.'));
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
		const endpoints = await this.reachableEndpoints();
		const { toClear, toKeep } = this.former(endpoints);
		// The first usually settles it, which spares a request for each other client.
		for (const some of [endpoints.slice(0, 1), endpoints.slice(1)]) {
			const lists = await this.atEach(some, (one) => subscribedEvents(this.client, one));
			if (toClear.length || lists.some((list) => difference(events, list).length)) return false;
		}
		this.remember(endpoints, toKeep);
		return true;
	}

	private async create(): Promise<boolean> {
		// Read Only lets a trigger unsubscribe, so a later refusal would come after that.
		if (await this.isReadOnly()) throw refusedAsReadOnly().after('So this trigger gets no events.');
		refuseWholeExpressions([triggerFilters, triggerOptions], this.context.getNode().parameters);
		const { events } = readSelection(this.context);
		const endpoints = await this.reachableEndpoints();
		const { toClear, toKeep } = this.former(endpoints);
		for (const origin of new Set(toKeep.map(({ url }) => url.split('/', 3).join('/')))) {
			this.context.logger.warn(
				`Woodpecker may still send this trigger's events to ${origin}. If this n8n has moved from there, give that address in the trigger's option 'Former Address'.`,
			);
		}
		// First, because Woodpecker has few places. One that cannot be removed must not block publishing.
		const former = [...toKeep, ...(await this.clearAll(toClear, () => events)).keys()];
		const changed = new Set<Endpoint>();
		await this.atEach(endpoints, async (endpoint) => {
			for (const event of events) {
				await subscribe(this.client, endpoint, event).catch((error) => {
					if (isInDoubt(error)) changed.add(endpoint);
					throw error;
				});
				changed.add(endpoint);
			}
		}).catch(async (cause: Problem) => {
			this.reconnect();
			const stuck = await this.clearAll(endpoints, (one) => (changed.has(one) ? events : []));
			this.remember([], [...former, ...stuck.keys()]);
			throw new Problem(cause.message, sentences(cause.description, ...new Set(stuck.values())));
		});
		this.remember(endpoints, former);
		return true;
	}

	private async remove(): Promise<boolean> {
		const { events } = readSelection(this.context);
		const isForAll = isForAllClients(this.context);
		const listening = this.endpointsOf(storedClients(this.context));
		const stored = [...listening, ...this.storedEndpoints()];
		// n8n may not have saved the state, so this also looks wherever the form could have led.
		const lookUp = isForAll
			? this.directory.companies().then(({ rows }) => rows.map(asAccount))
			: chosenAccounts(this.context, this.directory);
		const found = await lookUp.catch((error: Problem) => (stored.length ? [] : raise(error)));
		const present = uniqWith([...listening, ...this.endpointsOf(found)], isSameEndpoint);
		// n8n also calls this after Read Only has refused a publish, and a former address may be live.
		const { toClear, toKeep } = this.former(present, !(await this.isReadOnly()));
		const stuck = await this.clearAll([...present, ...toClear], (endpoint) =>
			!isForAll || stored.some((one) => isSameEndpoint(one, endpoint)) ? events : [],
		);
		this.remember([], [...toKeep, ...stuck.keys()]);
		// Older leftovers are only logged: after an error here, n8n takes a failed publish for registered.
		if (!(isForAll ? listening : present).some((endpoint) => stuck.has(endpoint))) return true;
		throw new Problem(
			'Woodpecker did not remove everything',
			sentences(...new Set(stuck.values())),
		);
	}

	/** After a failure, the client may have given up on the service. */
	private reconnect(): void {
		this.client = new Client(this.context, IN_EDITOR);
		this.directory = new Directory(this.client);
	}

	private async isReadOnly(): Promise<boolean> {
		return (await this.client.connect()).connection.isReadOnly;
	}

	private endpointsOf(accounts: Account[]): Endpoint[] {
		const isForAll = isForAllClients(this.context);
		return accounts.map((account) => ({
			url: isForAll ? `${this.address}?client=${account.clientId}` : this.address,
			...account,
		}));
	}

	/** Woodpecker might take a local address, and the trigger would then never fire. */
	private async reachableEndpoints(): Promise<Endpoint[]> {
		const url = this.address;
		const { connection } = await this.client.connect();
		if (isLocalAddress(url) && !connection.isLocal) {
			throw new Problem("Woodpecker cannot reach this n8n's address", needsPublicAddress({ url }));
		}
		return this.endpointsOf(await chosenAccounts(this.context, this.directory));
	}

	private storedEndpoints(): Endpoint[] {
		const { endpoints } = this.context.getWorkflowStaticData('node');
		return objectsIn(endpoints).map((one) => ({ url: textOf(one.url), ...parseStored(one) }));
	}

	private former(present: Endpoint[], clearsNamed = true): ReturnType<typeof formerEndpoints> {
		const named = clearsNamed ? this.context.getNodeParameter('options.formerAddress', '') : '';
		const origin = unlessBlank(parseOrigin)(named, 'Former Address');
		return formerEndpoints(this.storedEndpoints(), present, this.address, origin);
	}

	private remember(listening: Endpoint[], former: Endpoint[]): void {
		const state = this.context.getWorkflowStaticData('node');
		state.clients = listening.map(({ clientId, clientName }) => defined({ clientId, clientName }));
		state.endpoints = [...former, ...listening].map((endpoint) => defined({ ...endpoint }));
	}

	/** Overlaps the steps, and waits for all, so that none is still on its way when they are undone. */
	private async atEach<Result>(
		endpoints: Endpoint[],
		step: (endpoint: Endpoint) => Promise<Result>,
	): Promise<Result[]> {
		const outcomes = await Promise.all(endpoints.map((one) => step(one).catch(toProblem)));
		const [cause, ...others] = outcomes.filter((outcome) => outcome instanceof Problem);
		if (!cause) return outcomes as Result[];
		// What fails everywhere, as a wrong address does, is no client's fault.
		const hasWorked = outcomes.some((outcome) => !(outcome instanceof Problem));
		if (!isForAllClients(this.context) || (!hasWorked && others.length)) throw cause;
		const alike: unknown[] = [cause, ...others.filter(({ message }) => message === cause.message)];
		const names = endpoints.filter((_, index) => alike.includes(outcomes[index])).map(labelOf);
		const status = cause instanceof ApiProblem && cause.answer.status;
		const isTheirs = [401, 403, 409].includes(status || 0) || (hasWorked && !others.length);
		const advice = isTheirs && "The option 'Excluded Client Names or IDs' leaves a client out.";
		throw cause.after(sentences(`Publishing failed at ${listed(names, 10)}.`, advice));
	}

	/** Logs and gives those that could not be cleared, and why. */
	private async clearAll(
		endpoints: Endpoint[],
		expected: (endpoint: Endpoint) => string[],
	): Promise<Map<Endpoint, string>> {
		// Until the key has worked once, one client's 401 is blamed on it, and stops all requests.
		if (endpoints.some(({ clientId }) => clientId !== endpoints[0].clientId))
			await this.directory.companies().catch(() => undefined);
		const stuck = new Map<Endpoint, string>();
		const clearing = endpoints.map(async (endpoint) => {
			const remains = await this.clear(endpoint, expected(endpoint));
			if (!remains) return;
			this.context.logger.warn(remains);
			stuck.set(endpoint, stuck.size < 10 ? remains : "n8n's log names the other clients.");
		});
		await Promise.all(clearing);
		if (stuck.size) this.reconnect();
		return stuck;
	}

	/** Unsubscribes all that is ours, or `expected` if that cannot be listed. Tells what remains. */
	private async clear(endpoint: Endpoint, expected: string[]): Promise<string | undefined> {
		const subscribed = (otherwise: string[]): Promise<string[]> =>
			subscribedEvents(this.client, endpoint).catch(() => otherwise);
		const failures = new Map<string, Problem>();
		for (const event of await subscribed(expected)) {
			await unsubscribe(this.client, endpoint, event).catch((error) =>
				failures.set(event, toProblem(error)),
			);
		}
		// A refusal may only mean that an attempt whose answer was lost had already removed it.
		const remaining = failures.size ? await subscribed([...failures.keys()]) : [];
		if (!remaining.length) return undefined;
		return `Subscriptions may remain at ${labelOf(endpoint)}. They are: ${remaining.join(', ')}. ${[...failures.values()][0].message}. Once that is mended, publish the workflow and unpublish it again.`;
	}
}

function labelOf({ clientId, clientName }: Endpoint): string {
	return clientId ? `client ${show(clientName ?? clientId)}` : 'your own account';
}
