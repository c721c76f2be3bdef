import { generatedCompanies, mailboxPair } from '../standIn/data';
import { ok } from '../standIn/replies';
import { byId, byName } from '../support/parameters';
import { CONTINUE, ERROR_OUTPUT, pairing, summary, useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
const list = (operation, parameters = {}, settings = {}) =>
	run({ resource: 'company', operation, returnAll: true, ...parameters }, [{}], settings);
const idsOf = async (...args) => (await list(...args)).rows.map(({ id }) => id);

test.each(['getAll', 'getUsers', 'getMailboxes', 'getDeliverability'])(
	'%s reports a failure',
	async (operation) => {
		woodpecker.fault({ reply: { status: 403 } });
		const { rows, failed } = await list(operation, { companyId: byId(501) }, ERROR_OUTPUT);
		expect(rows).toEqual([]);
		expect(failed[0].json.error).toContain("agency's main account");
	},
);

test('Get Many filters on active, pages, and stops at the default limit', async () => {
	expect(await idsOf('getAll', { filters: { active: true } })).toEqual([501, 502]);
	expect(await idsOf('getAll', { filters: { active: false } })).toEqual([503]);
	woodpecker.state.companies = generatedCompanies(120, 0);
	expect(await idsOf('getAll')).toHaveLength(120);
	woodpecker.requests = [];
	expect(await idsOf('getAll', { returnAll: false })).toHaveLength(50);
	expect(woodpecker.requests).toHaveLength(1);
});

test('Get Users lists everyone, or one role', async () => {
	const companyId = byName('Example Client B');
	expect(await idsOf('getUsers', { companyId })).toEqual([9001, 7004, 7005]);
	const { rows } = await list('getUsers', { companyId, filters: { role: 'owner' } });
	expect(rows).toMatchObject([{ company_id: 502, id: 9001, roles: ['admin', 'owner'] }]);
});

test('Get Mailboxes shows errors without looking like a failed row', async () => {
	woodpecker.company(501).mailboxes.push(...mailboxPair(1, 'Login refused'));
	const { rows, failed } = await list('getMailboxes', { companyId: byId(501) }, ERROR_OUTPUT);
	expect(failed).toEqual([]);
	expect(rows.map(({ has_error }) => has_error)).toEqual([false, false, true, false]);
	expect(rows[2]).toMatchObject({
		company_id: 501,
		email: 'sender1@example.com',
		error_message: 'Login refused',
	});
	expect(rows[2]).not.toHaveProperty('error');
	expect(
		await idsOf('getMailboxes', { companyId: byId(501), filters: { withErrorsOnly: true } }),
	).toEqual([1]);
	expect(await idsOf('getMailboxes', { companyId: byId(501), filters: { type: 'IMAP' } })).toEqual([
		5011, 2,
	]);
});

describe('Get Deliverability', () => {
	test.each([true, false])(
		'pages by either spelling of the totals (%s)',
		async (deliverabilityCounts) => {
			woodpecker.behaviour.deliverabilityCounts = deliverabilityCounts;
			woodpecker.state.companies = generatedCompanies(100, 0);
			const { rows } = await list('getDeliverability');
			expect(rows).toHaveLength(100);
			expect(rows[0].replies).toEqual({ current_period: 20, previous_period: 10 });
			expect(woodpecker.requests).toHaveLength(2);
		},
	);

	test.each([
		'2026-02-03',
		' 2026/2/3 ',
		'2026-02-03T00:00:00',
		'2026-02-03T23:30:00.000-08:00',
		'={{ DateTime.fromISO("2026-02-03") }}',
	])('%s is sent as that day', async (from) => {
		await list('getDeliverability', { filters: { from, to: '2026-02-28' } });
		expect(woodpecker.requests[0].query).toMatchObject({ from: '2026-02-03', to: '2026-02-28' });
	});

	test.each([
		[{ from: '03/02/2026' }, 'without guessing'],
		[{ from: '2026-02-30' }, 'without guessing'],
		[{ to: 46056 }, 'without guessing'],
		[{ to: '' }, 'no value'],
		[{ from: '2026-03-01', to: '2026-02-01' }, 'later than'],
	])('%j is refused', async (filters, message) => {
		expect((await list('getDeliverability', { filters })).error.message).toContain(message);
	});
});

describe('Create', () => {
	const create = (names, settings = {}) =>
		run(
			{ resource: 'company', operation: 'create', name: '={{ $json.name }}' },
			names.map((name) => ({ name })),
			settings,
		);
	const names = (count) => Array.from({ length: count }, (_, n) => `New ${n}`);

	test('sends ten a request, and gives each row its own company', async () => {
		const { rows, items } = await create(names(12));
		expect(rows.map(({ id }) => woodpecker.company(id).name)).toEqual(names(12));
		expect(pairing(items)).toEqual([...names(12).keys()]);
		expect(woodpecker.sent('POST').map(({ body }) => body.companies.length)).toEqual([10, 2]);
	});

	test('a name given twice is created, and billed, once', async () => {
		const { rows } = await create(['New', ' new ']);
		expect(rows[1].id).toBe(rows[0].id);
		expect(woodpecker.state.companies).toHaveLength(4);
	});

	test.each([
		['example client a', 'already has this name'],
		['Example  Client\tA', 'already has this name'],
		['#REF!', 'formula'],
	])('%j is refused before any write', async (name, message) => {
		expect((await create(['New', name])).error.message).toContain(message);
		expect(woodpecker.sent('POST')).toEqual([]);
	});

	test.each([400, 409])('a name that Woodpecker refuses with %i fails alone', async (status) => {
		woodpecker.behaviour.takenCompanyName = status;
		woodpecker.fault({ on: /^GET/, reply: ok({ content: [] }) });
		const { failed, rows } = await create(['A', 'Example Client A', 'B'], ERROR_OUTPUT);
		expect([summary(rows), pairing(failed)]).toEqual([['created', 'created'], [1]]);
	});

	test.each([{ status: 500 }, 'reset', { status: 201 }])(
		'is not repeated after %j',
		async (reply) => {
			woodpecker.fault({ on: /^POST/, reply, applied: true });
			expect((await create(['New'], CONTINUE)).rows[0].error).toContain('outcome is unknown');
			expect(woodpecker.sent('POST')).toHaveLength(1);
		},
	);

	test('Retry On Fail does not take a company that it created for a name in use', async () => {
		const { rows } = await create(['Example Client A', 'New'], {
			retryOnFail: true,
			waitBetweenTries: 1,
			...CONTINUE,
		});
		expect(summary(rows)).toEqual(['A client already has this name', 'created']);
		expect(woodpecker.sent('POST')).toHaveLength(1);
	});
});

test.each([
	[2, true],
	[4, false],
])('a Get Many of 3 with a limit of %i says that there may be more: %s', async (limit, says) => {
	const { hints = [] } = await run({ resource: 'company', operation: 'getAll', limit });
	expect(hints.join().includes("Turn on 'Return All'")).toBe(says);
});
