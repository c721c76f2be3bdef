// Whole jobs for 50 clients in virtual time, 100 ms away and at 20 ms a request.
import { CONTINUE, useMemory } from '../pure/inMemory';
import { generatedCompanies, inboxMessage } from '../standIn/data';
import { DistantWoodpecker, droppedShare, mostOnTheirWay, timed } from '../standIn/virtualTime';
import { byId } from '../support/parameters';

const { woodpecker, run } = useMemory();
const [ROUND_TRIP_MS, SERVICE_MS] = [100, 20];
let distant;
/** Gets a request's line, and may give an answer in place of carrying it out. */
let faultAt;

beforeEach(() => {
	jest.useFakeTimers({ doNotFake: ['nextTick'] });
	woodpecker.state.companies = generatedCompanies(50, 20);
	distant = new DistantWoodpecker(ROUND_TRIP_MS);
	faultAt = () => undefined;
	woodpecker.intercept = (label, carryOut) =>
		distant.request(SERVICE_MS, { label, carryOut: () => faultAt(label) ?? carryOut() });
});
afterEach(() => jest.useRealTimers());

const forClients = (each, rowOf) =>
	woodpecker.state.companies.flatMap((client) =>
		Array.from({ length: each }, (_, n) => rowOf(client, n)),
	);
const guests = (Permissions) =>
	forClients(20, ({ name, users }, n) => ({ Client: name, Email: users[n].email, Permissions }));
const invitees = (each) =>
	forClients(each, ({ id, name }, n) => ({
		Client: name,
		Name: 'New',
		Email: `new${n}@client${id}.example.com`,
		Permissions: 'none',
	}));
const campaigns = (each) =>
	forClients(each, ({ id }, n) => ({
		client_id: id,
		id: id * 100 + 1,
		email: `lead${n}@example.com`,
	}));
const INVITE = { operation: 'invite' };
const IN_CAMPAIGN = { account: 'fromInput', campaignId: byId('={{ $json.id }}') };
const status = (operation) => ({ resource: 'campaign', operation, ...IN_CAMPAIGN });
const REPLY = { resource: 'message', operation: 'reply', account: 'fromInput', body: 'Hello' };
const posts = () => distant.requests.filter(({ label }) => label.startsWith('POST'));

async function job(parameters, items, settings = {}) {
	let result;
	const ms = await timed(async () => (result = await run(parameters, items, settings)));
	return { ...result, ms };
}

// The floor is 320 ms for each step, and 20 ms for each further request in it.
// Invitations go in rounds of six.
test.each([
	['1,000 grants', {}, () => guests('mailboxes'), 1000, 3560],
	['a Sync in which nothing differs', { operation: 'sync' }, () => guests('none'), 1000, 1620],
	[
		'1,000 enrolments',
		{ resource: 'prospect', operation: 'addToCampaign', inputMode: 'autoMap', ...IN_CAMPAIGN },
		() => campaigns(20),
		1000,
		1620,
	],
	['200 invitations', INVITE, () => invitees(4), 200, 3520],
	[
		"all clients' mailboxes",
		{ resource: 'mailbox', operation: 'getAll', account: 'allClients', returnAll: true },
		() => [{}],
		100,
		1620,
	],
	['50 pauses', status('pause'), () => campaigns(1), 50, 3220],
])('%s: within 1.2 times the floor', async (_, parameters, items, count, floorMs) => {
	const { error, rows, ms } = await job(parameters, items());
	expect([error, rows?.length, droppedShare(distant.requests)]).toEqual([undefined, count, 0]);
	expect(ms).toBeLessThanOrEqual(1.2 * floorMs);
});

test.each(['add', 'remove'])("a blacklist's requests to %s entries overlap", async (operation) => {
	const entries = Array.from({ length: 10_000 }, (_, n) => `lead${n}@example.com`);
	const { blacklist } = woodpecker.state.own;
	if (operation === 'remove') blacklist.emails = [...entries];
	const { rows, ms } = await job({ resource: 'blacklist', operation, entries: entries.join() }, [
		{},
	]);
	expect([rows.length, blacklist.emails.length]).toEqual([
		10_000,
		operation === 'add' ? 10_000 : 0,
	]);
	// One after another, these 20 take 6,400 ms.
	expect(ms).toBeLessThanOrEqual(1500);
});

describe.each([
	['invitations', INVITE, () => invitees(1)],
	['replies', { ...REPLY, messageId: '71' }, () => campaigns(1)],
	['starts of campaigns', status('run'), () => campaigns(1)],
])('%s', (_, parameters, items) => {
	test('overlap up to six, after one alone has succeeded', async () => {
		let count = 0;
		faultAt = (line) => (line.startsWith('POST') && count++ < 2 ? { status: 403 } : undefined);
		const { rows } = await job(parameters, items(), CONTINUE);
		expect([rows.filter(({ error }) => !error).length, posts().length]).toEqual([48, 50]);
		expect([mostOnTheirWay(posts().slice(0, 3)), mostOnTheirWay(posts())]).toEqual([1, 6]);
	});

	test('go once each, although every row comes twice', async () => {
		const { error } = await job(parameters, [...items(), ...items()]);
		expect([error, posts().length]).toEqual([undefined, 50]);
	});

	test.each([400, 403, 500])('under Stop, none starts after a %i', async (failure) => {
		let count = 0;
		faultAt = (line) =>
			line.startsWith('POST') && count++ === 9 ? { status: failure } : undefined;
		const { error } = await job(parameters, items());
		const { answeredAt } = posts().find((one) => one.status === failure);
		expect(posts().filter(({ sentAt }) => sentAt >= answeredAt)).toEqual([]);
		expect(posts().some((one) => one.answeredAt > answeredAt)).toBe(true);
		expect(error).toMatch(new RegExp(`${posts().length - 1} \\w+ were already`));
	});
});

describe.each([
	['replies', { ...REPLY, messageId: '71' }],
	...['run', 'pause', 'stop'].map((operation) => [operation, status(operation)]),
])('the error that stops %s', (_, parameters) => {
	const errorWith = async (statuses, items = campaigns(1).slice(0, 7)) => {
		let count = 0;
		faultAt = (line) =>
			line.startsWith('POST') ? { status: statuses[count++] ?? 200 } : undefined;
		return (await job(parameters, items)).error;
	};

	test('names the later rows that went through, or may have', async () => {
		expect(await errorWith({ 2: 403, 4: 504, 5: 404 })).toContain(
			'The request went through for item 3, item 6, and every row before item 2. It may have gone through for item 4.',
		);
	});

	test('names none if they are just those before the failed one', async () => {
		expect(await errorWith({ 6: 504 })).toMatch(/\[item 6\](?!.*through for)/);
	});
});

test('the error says so if a reply before the failed one was still waiting', async () => {
	let count = 0;
	faultAt = (line) => (line.startsWith('POST') ? { status: count++ ? 403 : 200 } : undefined);
	const parameters = { ...REPLY, messageId: '={{ $json.id }}', options: { to: 'a@example.com' } };
	const items = [1, 1, 2].map((client_id, n) => ({ client_id, id: 71 + n }));
	const { error } = await job(parameters, items);
	expect(error).toMatch(/\[item 2\].*went through for every row before item 1\./);
});

describe.each([{ status: 502 }, { status: 200, body: '<html>Back soon</html>' }])(
	'%j during 100 pauses',
	(answer) => {
		async function pausesWithOutage(ms) {
			woodpecker.state.companies = generatedCompanies(100, 1);
			distant = new DistantWoodpecker(150);
			let [count, until] = [0, 0];
			faultAt = (line) => {
				if (line.startsWith('POST') && ++count === 20) until = Date.now() + ms;
				return line.startsWith('POST') && Date.now() < until ? answer : undefined;
			};
			return await job(status('pause'), campaigns(1), CONTINUE);
		}

		test('for 600 ms leaves none unsent', async () => {
			const { rows } = await pausesWithOutage(600);
			expect(posts()).toHaveLength(100);
			expect(rows.filter(({ error }) => error).length).toBeGreaterThanOrEqual(20);
			expect(rows.at(-1).status).toBe('PAUSED');
		});

		test('for good is given up after one round and 19 more', async () => {
			const { rows, ms } = await pausesWithOutage(Infinity);
			expect(posts().length).toBeLessThanOrEqual(19 + 32 + 19);
			expect(rows.at(-1).error).toContain('The request was not sent');
			expect(ms).toBeLessThanOrEqual(20_000);
		});
	},
);

test("one client's invitations keep their order", async () => {
	woodpecker.state.companies = generatedCompanies(1, 1);
	const list = invitees(45);
	await job(INVITE, list);
	expect(woodpecker.state.mails).toEqual(list.map(({ Email }) => Email));
	expect(mostOnTheirWay(posts())).toBe(1);
});

test('replies to one person keep their order', async () => {
	const ids = [71, 72, 73, 74];
	woodpecker.company(1).messages = ids.map((id) => inboxMessage(id));
	const parameters = { ...REPLY, messageId: '={{ $json.id }}', options: { to: 'a@example.com' } };
	await job(
		parameters,
		ids.map((id) => ({ client_id: 1, id })),
	);
	expect([posts().length, mostOnTheirWay(posts())]).toEqual([4, 1]);
});
