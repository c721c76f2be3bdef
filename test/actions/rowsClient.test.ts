import { WoodpeckerTrigger } from '../../nodes/Woodpecker/WoodpeckerTrigger.node.ts';
import { inboxMessage, prospect } from '../standIn/data';
import { outcomeOf, startWorkflow } from '../support/engine';
import { allOperations, asClient } from '../support/operations';
import { byEmail, byId, byName, locator } from '../support/parameters';
import { CONTINUE, skipWaits, summary, useWoodpecker } from '../support/scenario';
import { chain } from '../support/workflows';

const { woodpecker, run, pick } = useWoodpecker();
const A = { client_name: 'Example Client A', client_id: 501 };
const B = { client_name: 'Example Client B', client_id: 502 };
const id = byId('={{ $json.id }}');
const REPLY = { resource: 'message', operation: 'reply', messageId: id, body: 'Hello' };

const runChain = async (...steps) =>
	outcomeOf(
		await startWorkflow(
			chain(...steps.map((parameters) => ({ parameters }))),
			woodpecker.credential,
		),
	);
const beyondLookUp = () =>
	woodpecker.requests.filter(({ path }) => path !== '/v2/agency/companies');

beforeEach(() => {
	skipWaits();
	const lead = () => prospect(1, { campaigns: { 50101: 'ACTIVE' }, responses: [{ id: 1 }] });
	woodpecker.company(501).prospects.push(lead());
	woodpecker.company(501).tasks.push({ task: { type: 'CALL' } });
	woodpecker.company(501).blacklist.emails.push('lead1@example.com');
	woodpecker.state.own.prospects.push(prospect(1));
});

describe.each(
	allOperations()
		.filter(({ fields }) => fields.some(({ name }) => name === 'account'))
		.map(({ resource, operation }) => [resource, operation]),
)('%s: %s', (resource, operation) => {
	const ofClient = asClient(resource, operation, byId(501));
	const fromInput = { ...ofClient, account: 'fromInput' };

	test.each([
		['Client', ofClient, {}],
		['From Input Row', fromInput, { client_id: 501 }],
	])('under %s acts at the client, and its rows start with that', async (_, parameters, item) => {
		const { rows } = await run(parameters, [item]);
		expect(rows.length).toBeGreaterThan(0);
		for (const row of rows) expect(Object.entries(row).slice(0, 2)).toEqual(Object.entries(A));
		expect(new Set(beyondLookUp().map(({ headers }) => headers['x-company-id']))).toEqual(
			new Set(['501']),
		);
	});

	test('under From Input Row fails a row without a client, or with two', async () => {
		const items = [
			{ client_name: A.client_name },
			{ client_id: null, id: 1 },
			{ client_id: ' ', id: 1 },
			{ client_id: 999 },
			{ ...A, client_id: 502 },
		];
		const { rows } = await run(fromInput, items, CONTINUE);
		expect([summary(rows), beyondLookUp()]).toEqual([
			[
				...Array(3).fill('This row has no "client_id"'),
				'No client has this ID',
				'The ID and the name are not of the same client',
			],
			[],
		]);
	});

	test('names the client in an error, and a failed row has nothing else', async () => {
		woodpecker.fault({ on: /^(?!GET \/v2\/agency)/, reply: { status: 403 } });
		const parameters = { ...ofClient, campaignId: byId(50101) };
		const named = expect.stringContaining('Example Client A');
		expect((await run(parameters)).error.description).toEqual(named);
		expect((await run(parameters, [{}], CONTINUE)).rows).toEqual([{ error: named }]);
	});
});

test("all clients' running campaigns are paused, and run again from Pause's rows", async () => {
	const list = { resource: 'campaign', operation: 'getAll', account: 'allClients' };
	const next = { resource: 'campaign', account: 'fromInput', campaignId: id };
	const { rows } = await runChain(
		{ ...list, filters: { status: 'RUNNING' } },
		{ ...next, operation: 'pause' },
		{ ...next, operation: 'run' },
	);
	expect(rows).toEqual([
		{ ...A, id: 50101, status: 'RUNNING' },
		{ ...B, id: 50201, status: 'RUNNING' },
	]);
	const posts = woodpecker.requests.filter(({ method }) => method === 'POST');
	expect(posts.map(({ path, headers }) => `${headers['x-company-id']} ${path}`).sort()).toEqual([
		'501 /v2/campaigns/50101/pause',
		'501 /v2/campaigns/50101/run',
		'502 /v2/campaigns/50201/pause',
		'502 /v2/campaigns/50201/run',
	]);
});

test("the own account's rows have no client", async () => {
	const { rows } = await run({ resource: 'campaign', operation: 'pause', campaignId: byId(4101) });
	expect(rows).toEqual([{ id: 4101, status: 'PAUSED' }]);
});

test.each([
	[{ targetCompanyId: byId(502), mailboxIds: [5020] }, B],
	[{ targetAccount: 'own', mailboxIds: [410] }, {}],
])("Copy's row names its target: %j", async (target, expected) => {
	const [row] = (await run({ ...asClient('campaign', 'copy', byId(501)), ...target })).rows;
	expect({ client_name: row.client_name, client_id: row.client_id }).toEqual(expected);
});

test('a row that an earlier try got through keeps its client', async () => {
	woodpecker.fault({ on: /50201\/pause/, times: 1, reply: { status: 403 } });
	const { rows } = await run(
		{ resource: 'campaign', operation: 'pause', account: 'fromInput', campaignId: id },
		[
			{ ...A, id: 50101 },
			{ ...B, id: 50201 },
		],
		{ retryOnFail: true, waitBetweenTries: 1 },
	);
	expect(rows).toMatchObject([A, B]);
});

describe('Add to Campaign', () => {
	const ADD = {
		resource: 'prospect',
		operation: 'addToCampaign',
		inputMode: 'autoMap',
		campaignId: byId('={{ $json.campaign_id }}'),
	};
	const NEW = { email: 'new@example.com', campaign_id: 50101, unsubscribed: false };
	const OUT = { email: 'out@example.com', campaign_id: 50201, unsubscribed: true };

	test.each([
		[true, 'would_add'],
		[false, 'added'],
	])('names the client of skipped rows too (Dry Run: %s)', async (dryRun, status) => {
		const { rows } = await run({ ...ADD, account: 'fromInput', dryRun }, [
			{ ...A, ...NEW },
			{ ...B, ...OUT },
		]);
		expect(rows).toMatchObject([
			{ ...A, status },
			{ ...B, status: 'skipped' },
		]);
	});

	test("does not take a row's client for the prospect's company", async () => {
		await run({ ...ADD, account: 'fromInput' }, [{ ...A, ...NEW }]);
		const stored = woodpecker.company(501).prospects.find(({ email }) => email === NEW.email);
		expect(JSON.stringify(stored)).toMatch(/^(?!.*Example Client).*new@/);
	});

	test('skips a row although the clients cannot be listed', async () => {
		woodpecker.fault({ on: /agency/, reply: { status: 403 } });
		const { rows } = await run({ ...ADD, account: 'client', companyId: byId(502) }, [OUT]);
		expect(rows).toMatchObject([{ client_name: null, client_id: 502, status: 'skipped' }]);
	});
});

describe('under Own Account', () => {
	const DELETE = { resource: 'prospect', operation: 'delete', deleteFrom: 'account' };
	const email = byEmail('={{ $json.email }}');

	test.each([
		['message', REPLY],
		['prospect', { ...DELETE, prospectId: id }],
		['prospect', { ...DELETE, prospectId: email }],
	])("one client's %s is refused by %j", async (resource, next) => {
		const list = { resource, operation: 'getAll', account: 'client', companyId: byId(501) };
		const { error } = await runChain(list, next);
		expect(error.description).toMatch(/Example Client A.*'From Input Row'.*remove "client_id"/);
		expect(woodpecker.log.filter((line) => !line.startsWith('GET'))).toEqual([]);
	});

	test.each([
		['stop', byId('={{ $json.campaign_id }}'), { id: 1, campaign_id: 4101 }],
		['stop', byId('={{ $json.prospect.campaign_id }}'), { prospect: { campaign_id: '4101' } }],
		['delete', byName('={{ $json.name }}'), { name: 'Autumn 41' }],
	])("%s refuses %j from a client's row", async (operation, campaignId, row) => {
		const { error } = await run({ resource: 'campaign', operation, campaignId }, [
			{ ...A, ...row },
		]);
		expect([error.message, beyondLookUp()]).toEqual([expect.stringContaining('Own Account'), []]);
	});

	test("Copy refuses a source from a client's row", async () => {
		const copy = {
			resource: 'campaign',
			operation: 'copy',
			campaignId: id,
			targetCompanyId: byId(502),
			mailboxIds: [5020],
		};
		const { error } = await run(copy, [{ ...A, id: 4101 }]);
		expect([error.message, beyondLookUp()]).toEqual([expect.stringContaining('Own Account'), []]);
	});

	test("Copy takes its target and mailboxes from a client's row", async () => {
		const copy = {
			resource: 'campaign',
			operation: 'copy',
			campaignId: byId(4101),
			targetCompanyId: byId('={{ $json.client_id }}'),
			mailboxIds: '={{ $json.id }}',
		};
		expect((await run(copy, [{ ...B, id: 5020 }])).rows).toMatchObject([B]);
	});

	describe("a sheet's own client_id and client_name", () => {
		const pause = async (row) =>
			await run({ resource: 'campaign', operation: 'pause', campaignId: id }, [
				{ ...row, id: 4101 },
			]);
		const PAUSED = [{ id: 4101, status: 'PAUSED' }];

		test.each([17, 501])('are no client, with the ID %d', async (client_id) =>
			expect((await pause({ client_id, client_name: 'Acme' })).rows).toEqual(PAUSED),
		);

		test.each([400, 403, 404])(
			'are no client of a key that gets %d for clients',
			async (status) => {
				woodpecker.fault({ on: /agency/, reply: { status } });
				expect((await pause(A)).rows).toEqual(PAUSED);
			},
		);

		test('may be a client while the list is down', async () => {
			woodpecker.fault({ on: /agency/, reply: { status: 500 } });
			const { error } = await pause(A);
			expect([error.message, beyondLookUp()]).toEqual([
				expect.stringContaining('could not handle'),
				[],
			]);
		});
	});

	test.each([
		['is typed', byEmail('lead1@example.com'), A],
		['comes without client_id', email, { client_name: A.client_name }],
		['is of the own account', email, { client_name: null, client_id: null }],
	])('Delete takes an email that %s', async (_, prospectId, row) => {
		await run({ ...DELETE, prospectId }, [{ ...row, email: 'lead1@example.com' }]);
		expect(woodpecker.state.own.prospects).toEqual([]);
	});

	test("Get takes an email from a client's row", async () => {
		const get = { resource: 'prospect', operation: 'get', prospectId: email };
		expect((await run(get, [{ ...A, email: 'lead1@example.com' }])).rows).toMatchObject([
			{ id: 1 },
		]);
	});

	test.each([
		[{ ...locator('list', 72), cachedResultName: 'picked@example.com: Hi' }, 'picked@example.com'],
		[byId(72), null],
	])('Reply takes %j, and not the sender of an item with that id', async (messageId, to) => {
		woodpecker.state.own.messages.push(inboxMessage(72));
		const item = { ...A, id: 72, from_email: 'other@example.com' };
		expect((await run({ ...REPLY, messageId }, [item])).rows).toEqual([
			{ to, message_id: 72, status: 'sent' },
		]);
	});
});

describe('a value from an earlier node', () => {
	const list = { resource: 'prospect', operation: 'getAll' };
	const at = (client) => ({ account: 'client', companyId: byId(client) });
	const between = {
		resource: 'blacklist',
		operation: 'add',
		account: 'agency',
		entries: 'x@example.com',
	};
	const DELETE = {
		resource: 'prospect',
		operation: 'delete',
		deleteFrom: 'account',
		prospectId: byId("={{ $('Step 1').item.json.id }}"),
	};
	const left = () =>
		[woodpecker.state.own, woodpecker.company(501)].map(({ prospects }) => prospects.length);

	test.each([
		['Own Account', between, {}],
		['Client', between, at(502)],
		['From Input Row', { ...between, ...at(502) }, { account: 'fromInput' }],
	])('is refused under %s, with a cure that works', async (_, middle, account) => {
		const first = [{ ...list, ...at(501) }, middle];
		const { error } = await runChain(...first, { ...DELETE, ...account });
		const [cure] = /{{.*}}/.exec(error.description);
		expect([cure, left()]).toEqual(["{{ $('Step 1').item.json.client_id }}", [1, 1]]);
		await runChain(...first, { ...DELETE, ...at(`=${cure}`) });
		expect(left()).toEqual([1, 0]);
	});

	test("is the own account's, though a client's row with that id stands between", async () => {
		await runChain(list, { ...list, ...at(501) }, DELETE);
		expect(left()).toEqual([0, 1]);
	});
});

test.each([
	['company', 'Smith, Jones', 'Smith, Brown'],
	['email', 'a=1@example.com', 'b=1@example.com'],
])('All Clients keeps two searches by %s apart', async (field, ...texts) => {
	woodpecker
		.company(502)
		.prospects.push(...texts.map((text, n) => prospect(n + 2, { [field]: text })));
	const list = { resource: 'prospect', operation: 'getAll', account: 'allClients' };
	const { rows } = await run(
		{ ...list, filters: { [field]: '={{ $json.text }}' } },
		texts.map((text) => ({ text })),
	);
	expect(rows.map((row) => row[field])).toEqual(texts);
});

describe('From Input Row', () => {
	const fromInput = { ...REPLY, account: 'fromInput' };

	test("takes a client as a sheet has it, and skips the sheet's empty rows", async () => {
		const item = { client_id: ' 501.0 ', client_name: 'example client a ', id: 71 };
		expect((await run(fromInput, [item, {}])).rows).toMatchObject([{ ...A, status: 'sent' }]);
	});

	test('refuses what is still picked from the list of another account', async () => {
		const { error } = await run({ ...fromInput, messageId: locator('list', 71) }, [A]);
		expect([error.message, woodpecker.log]).toEqual([expect.stringContaining('picked'), []]);
	});

	test("offers no list, and least of all the own account's", async () => {
		const advice = 'Each row has its own client, so drag a column in here';
		await expect(pick('searchMessages', fromInput)).rejects.toThrow(advice);
		const create = { resource: 'campaign', operation: 'create', account: 'fromInput' };
		expect(await pick('getMailboxes', create)).toEqual([{ name: advice, value: '' }]);
		expect(woodpecker.log).toEqual([]);
	});

	test('is no choice of the trigger, which has no input', () => {
		const { properties } = new WoodpeckerTrigger().description;
		const { options } = properties.find(({ name }) => name === 'account');
		expect(options.map(({ value }) => value)).toEqual(['own', 'client', 'allClients']);
	});
});
