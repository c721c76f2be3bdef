// Runs the node without n8n's engine or a socket, which is quick enough for mutation testing.
import { NodeHelpers } from 'n8n-workflow';

import { properties, runOperation } from '../../nodes/Woodpecker/actions';
import { VERSIONS } from '../../nodes/Woodpecker/form/storedParameters';
import * as waiting from '../../nodes/Woodpecker/transport/wait';
import { defaultBehaviour } from '../standIn/behaviour';
import { AGENCY_KEY, sampleAgency } from '../standIn/data';
import { route } from '../standIn/router';
import { NODE_TYPE } from '../support/workflows';

export const [A, B] = ['Example Client A', 'Example Client B'];
export const AT_FIRST = [7002, 7005, 7006];
export const CONTINUE = { continueOnFail: true };
export const person = (id, Permissions: unknown = 'mailboxes', more = {}) => ({
	Client: A,
	Email: `guest${id}@example.com`,
	Permissions,
	...more,
});

class Woodpecker {
	state = sampleAgency();
	behaviour = defaultBehaviour();
	log = [];
	/** Gets "METHOD /path" and a way to carry the request out. What it gives replaces the answer. */
	intercept = undefined;

	company(id) {
		return this.state.companies.find((company) => company.id === id);
	}

	get holders() {
		const users = this.state.companies.flatMap(({ users }) => users);
		return users.filter((user) => user.guest_permissions.length).map(({ id }) => id);
	}

	get writes() {
		return this.log.filter((line) => !line.startsWith('GET'));
	}

	remove(guestId) {
		for (const company of this.state.companies)
			company.users = company.users.filter(({ id }) => id !== guestId);
	}

	/** Answers matching requests with `status`, after carrying them out if `applied`. */
	fail(pattern, status, { applied = false, after = 0 } = {}) {
		this.intercept = (line, carryOut) => {
			if (!pattern.test(line) || after-- > 0) return undefined;
			if (applied) carryOut();
			return { status };
		};
	}

	async answer({ method, url, qs = {}, body, headers }) {
		const path = new URL(url).pathname.replace('/rest', '');
		const given = Object.entries(qs).filter(([, value]) => value !== undefined);
		const request = {
			method,
			path,
			url: `/rest${path}`,
			query: Object.fromEntries(given.map(([key, value]) => [key, String(value)])),
			headers: { ...headers, 'x-api-key': AGENCY_KEY },
			body: structuredClone(body),
		};
		this.log.push(`${method} ${path}`);
		const carryOut = () => route(request, this.state, this.behaviour);
		const reply = (await this.intercept?.(`${method} ${path}`, carryOut)) ?? carryOut();
		const text = JSON.stringify(reply.body ?? '');
		return { statusCode: reply.status, headers: {}, body: JSON.parse(text) };
	}
}

/** `before` are the nodes in line before ours, each with `name`, `type` and the `items` that it gave. */
function earlierNodes(before) {
	const names = [...before.map(({ name }) => name), 'Woodpecker'];
	const itemsOf = (name, output, runIndex) => {
		const { items } = before.find((node) => node.name === name);
		if (!items || output || runIndex) throw new Error('No data');
		return items.map((json) => ({ json }));
	};
	return {
		getParentNodes: () => before,
		getConnections: ({ name }) => {
			const node = names[names.indexOf(name) - 1];
			return node ? [[{ node, index: 0 }]] : [];
		},
		getInputSourceData: () => before.length && { previousNode: before.at(-1).name },
		getWorkflowDataProxy: () => ({ $runIndex: 0, $items: itemsOf }),
	};
}

export function useMemory() {
	const woodpecker = new Woodpecker();
	beforeEach(() => {
		Object.assign(woodpecker, new Woodpecker());
		jest.spyOn(waiting, 'wait').mockResolvedValue();
	});
	afterEach(() => jest.restoreAllMocks());

	/** Gives the output's `rows`, or the `error` that stopped the node, as one text. */
	async function run(given, items = [{}], settings = {}) {
		const { before = [], tries = 1, timeZone = 'UTC' } = settings;
		const node = {
			name: 'Woodpecker',
			type: settings.type ?? NODE_TYPE,
			typeVersion: VERSIONS.at(-1),
			retryOnFail: tries > 1,
			maxTries: tries,
		};
		const stored = { inputMode: 'autoMap', ...given };
		node.parameters = NodeHelpers.getNodeParameters(properties, stored, true, false, node, null);
		const input = items.map((json) => ({ json }));
		const executeData = {};
		const result = { hints: [], log: [], stored: node.parameters };
		const context = {
			...earlierNodes(before),
			getNode: () => node,
			getNodeParameter: (_, item) => settings.evaluate(item),
			getInputData: () => input,
			getExecuteData: () => executeData,
			getExecutionId: () => '17',
			getContext: () => ({}),
			getTimezone: () => timeZone,
			getExecutionCancelSignal: () => settings.signal,
			continueOnFail: () => !!settings.continueOnFail,
			getCredentials: async () => ({
				apiKey: AGENCY_KEY,
				baseUrl: 'http://127.0.0.1/rest',
				...settings.credential,
			}),
			addExecutionHints: ({ message }) => result.hints.push(message),
			logger: { warn: (message) => result.log.push(message) },
			helpers: { httpRequestWithAuthentication: (_, request) => woodpecker.answer(request) },
			...settings.context,
		};
		for (let left = tries; ; left--) {
			const outcome = await runOperation(context).then(
				(items) => ({ items, rows: items.map(({ json }) => json) }),
				({ message, description }) => ({ error: `${message}. ${description}` }),
			);
			if (left === 1 || !(outcome.error ?? outcome.rows[0]?.error))
				return { ...result, ...outcome };
			settings.betweenTries?.();
		}
	}

	const summaryOf = async (parameters, ...rest) =>
		(await run({ ...parameters, options: { ...parameters.options, summary: true } }, ...rest))
			.rows[0];

	return { woodpecker, run, summaryOf };
}

export const timeIs = (moment) => jest.spyOn(Date, 'now').mockReturnValue(Date.parse(moment));
