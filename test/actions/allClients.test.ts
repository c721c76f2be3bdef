import { inboxMessage, prospect } from '../standIn/data';
import { outcomeOf, startWorkflow } from '../support/engine';
import { byId } from '../support/parameters';
import { CONTINUE, skipWaits, summary, useWoodpecker } from '../support/scenario';
import { chain } from '../support/workflows';

const { woodpecker, run, pick } = useWoodpecker();
const all = (resource, more = {}) => ({
	resource,
	operation: 'getAll',
	account: 'allClients',
	returnAll: true,
	...more,
});
const clientsOf = (rows) => rows.map(({ client_id }) => client_id);

describe.each(['campaign', 'mailbox', 'message', 'prospect', 'task', 'linkedInAccount', 'user'])(
	'%s',
	(resource) => {
		beforeEach(() => {
			for (const account of [woodpecker.state.own, ...woodpecker.state.companies]) {
				account.prospects.push(prospect(1));
				account.tasks.push({ task: { type: 'CALL' } });
			}
		});

		test.each([true, false])(
			"gives each active client's own rows, which start with the client (Simplify: %s)",
			async (simplify) => {
				const { rows } = await run(all(resource, { simplify }));
				const expected = [];
				for (const { id, name } of woodpecker.state.companies.filter(({ active }) => active)) {
					const own = await run(
						all(resource, { simplify, account: 'client', companyId: byId(id) }),
					);
					expected.push(...own.rows.map((row) => ({ client_name: name, client_id: id, ...row })));
				}
				expect(JSON.stringify(rows)).toBe(JSON.stringify(expected));
			},
		);

		test('has a limit for each client', async () =>
			expect(clientsOf((await run(all(resource, { returnAll: false, limit: 1 }))).rows)).toEqual([
				501, 502,
			]));
	},
);

test.each([403, 404, 500])(
	'a client that answers %i is named, and under Continue the others are listed',
	async (status) => {
		skipWaits();
		woodpecker.fault({ on: /mailboxes/, client: 501, reply: { status } });
		const named = expect.stringContaining('The client "Example Client A" could not be read');
		expect((await run(all('mailbox'))).error.description).toEqual(named);
		expect((await run(all('mailbox'), [{}], CONTINUE)).rows).toMatchObject([
			{ error: named },
			{ client_id: 502 },
			{ client_id: 502 },
		]);
	},
);

test.each([
	['prospect', { campaignId: byId(50101) }],
	['message', { campaignId: byId(50101) }],
	['message', { mailboxIds: [5010] }],
])('the %s filter %j is refused', async (resource, filters) => {
	const { error } = await run(all(resource, { filters }));
	expect([error.message, woodpecker.log]).toEqual([expect.stringContaining('All Clients'), []]);
	await expect(pick('searchCampaigns', all(resource, { filters }))).rejects.toThrow('one account');
});

test('the next node does not take the rows of several clients for a limit that was reached', async () => {
	const add = { resource: 'blacklist', operation: 'add', entries: '={{ $json.email }}' };
	const workflow = chain(
		{ parameters: all('mailbox', { returnAll: false, limit: 3 }) },
		{ parameters: add },
	);
	expect(outcomeOf(await startWorkflow(workflow, woodpecker.credential)).hints).toEqual([]);
});

describe('items that ask for the same list', () => {
	test('share one copy, which is paired with them all', async () => {
		const alone = await run(all('message'));
		const requests = woodpecker.requests.length;
		woodpecker.reset();
		const { rows, items } = await run(all('message'), Array(3).fill({}));
		expect([rows, woodpecker.requests.length]).toEqual([alone.rows, requests]);
		expect(items[0].pairedItem).toEqual([{ item: 0 }, { item: 1 }, { item: 2 }]);
	});

	test.each([
		[{ filters: { status: '={{ $json.value }}' } }, ['RUNNING', 'DRAFT', 'running'], 4],
		[{ simplify: '={{ $json.value }}' }, [true, false, true], 8],
		[{ returnAll: false, limit: '={{ $json.value }}' }, [1, 2, 1], 6],
	])('are told from those that differ in %j', async (more, values, count) => {
		const items = values.map((value) => ({ value }));
		expect((await run(all('campaign', more), items)).rows).toHaveLength(count);
	});

	test("get a client's failure once", async () => {
		woodpecker.fault({ on: /inbox/, client: 501, reply: { status: 403 } });
		const { rows } = await run(all('message'), [{}, {}], CONTINUE);
		expect(rows).toMatchObject([{ error: expect.any(String) }, { client_id: 502 }]);
	});
});

describe('Include Statistics', () => {
	const withStatistics = (more = {}) =>
		run(all('campaign', { options: { includeStatistics: true }, ...more }));

	test.each([true, false])(
		'adds the counts at one request for each listed campaign (Simplify: %s)',
		async (simplify) => {
			const { rows } = await withStatistics({ simplify, returnAll: false, limit: 1 });
			expect(rows).toMatchObject(
				[501, 502].map((client_id) => ({ client_id, sent: 30, replied: 3, queue: 10 })),
			);
			expect(woodpecker.requests).toHaveLength(5);
		},
	);

	test('has no queue if Woodpecker gives none', async () => {
		woodpecker.behaviour.statisticsAsReported = false;
		expect((await withStatistics()).rows[0]).not.toHaveProperty('queue');
	});
});

describe("a client's id, dragged while Account is not that client", () => {
	const id = byId('={{ $json.id }}');
	const ROW = { client_name: 'Example Client A', client_id: 501 };
	const REPLY = { resource: 'message', operation: 'reply', messageId: id, body: 'Hello' };

	test.each([
		[REPLY, 71],
		[{ resource: 'campaign', operation: 'stop', campaignId: id }, 4101],
		[{ resource: 'mailbox', operation: 'get', mailboxId: id }, 410],
		[{ resource: 'prospect', operation: 'delete', prospectId: id, deleteFrom: 'account' }, 1],
		[{ resource: 'prospect', operation: 'getResponses', prospectId: id }, 1],
		[{ resource: 'prospect', operation: 'getAll', filters: { campaignId: id } }, 4101],
		[{ resource: 'message', operation: 'getAll', filters: { mailboxIds: '={{ $json.id }}' } }, 410],
	])('fails %j, and offers From Input Row', async (parameters, value) => {
		const { error } = await run(parameters, [{ ...ROW, id: value }]);
		expect([error.description, woodpecker.log]).toEqual([
			expect.stringContaining("'From Input Row'"),
			['GET /v2/agency/companies'],
		]);
	});

	test.each([
		[
			{ account: 'client', companyId: byId('={{ $json.client_id }}') },
			{ ...ROW, id: 71 },
		],
		[{}, { client_id: 501, id: 71 }],
		[{}, { client_name: 'A name', id: 71 }],
		[{ messageId: byId(72) }, { ...ROW, id: 71 }],
	])('is fine with %j and %j', async (parameters, item) => {
		woodpecker.state.own.messages.push(inboxMessage(72));
		expect(summary((await run({ ...REPLY, ...parameters }, [item])).rows)).toEqual(['sent']);
	});

	test.each([
		[REPLY, byId(502)],
		[REPLY, byId('Example Client B')],
		[{ resource: 'prospect', operation: 'getAll', filters: { campaignId: id } }, byId(502)],
	])('fails %j at the client %j', async (parameters, companyId) => {
		const { error } = await run({ ...parameters, account: 'client', companyId }, [
			{ ...ROW, id: 71 },
		]);
		expect([error.message, woodpecker.sent('POST')]).toEqual([
			expect.stringContaining('another client than "Example Client B"'),
			[],
		]);
	});

	test.each([
		{ ...ROW, client_id: 17 },
		{ client_name: 'A Ltd', client_id: 502 },
		{ client_name: 'Example Client B', client_id: 'C-17' },
	])("is fine at a client if %j is another system's", async (row) => {
		const { rows } = await run({ ...REPLY, account: 'client', companyId: byId(501) }, [
			{ ...row, id: 71 },
		]);
		expect(summary(rows)).toEqual(['sent']);
	});
});
