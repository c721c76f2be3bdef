import { Woodpecker } from '../../nodes/Woodpecker/Woodpecker.node.ts';
import { until } from '../n8n/processes';
import { generatedCompanies, interleavedRows } from '../standIn/data';
import { startWorkflow } from '../support/engine';
import { byId, updateFromColumns } from '../support/parameters';
import { CONTINUE, pairing, skipWaits, summary, useWoodpecker } from '../support/scenario';
import { chain } from '../support/workflows';

const { woodpecker, run } = useWoodpecker();
const update = updateFromColumns();
const trusting = updateFromColumns({ options: { trustIds: true } });
const widths = (requests = woodpecker.requests) => requests.map(({ inFlight }) => inFlight);
const audit = { operation: 'getAll', allCompanies: true, returnAll: true };

function rowsFor(companies, guestsEach = 1) {
	woodpecker.state.companies = generatedCompanies(companies, guestsEach);
	return interleavedRows(woodpecker.state.companies);
}

// Long enough for the requests of one window to meet, however busy the machine is.
beforeEach(() => void (woodpecker.travelMs = () => 100));

describe('the window', () => {
	test.each([
		[5, 5],
		[3, 3],
		[1, 1],
	])(
		'with Requests at Once %s, starts at one, grows to %i and causes no 429',
		async (requestsAtOnce, widest) => {
			const { rows } = await run(update, rowsFor(14), { credential: { requestsAtOnce } });
			expect(summary(rows)).toEqual(Array(14).fill('updated'));
			expect(widths().slice(0, 2)).toEqual([1, 1]);
			expect([woodpecker.mostInFlight, woodpecker.requests.length]).toEqual([widest, 29]);
		},
	);

	test.each([0, 7, 1.5, 'many'])('Requests at Once %j is refused', async (requestsAtOnce) => {
		const { error } = await run(update, rowsFor(1), { credential: { requestsAtOnce } });
		expect(error.message).toContain("'Requests at Once'");
	});

	test.each([429, 503])('falls back to one after a %i, and recovers', async (status) => {
		skipWaits();
		woodpecker.fault({ after: 1, times: 8, reply: { status } });
		const { rows } = await run(update, rowsFor(36));
		expect(summary(rows)).toEqual(Array(36).fill('updated'));
		expect(widths().slice(7, 11)).toEqual([1, 1, 1, 1]);
		expect(Math.max(...widths().slice(11))).toBeGreaterThanOrEqual(6);
	});

	test("is narrower when six slow requests would outlast Woodpecker's queue", async () => {
		woodpecker.travelMs = () => 1700;
		await run(trusting, rowsFor(5));
		expect(Math.max(...widths().slice(0, 4))).toBeLessThanOrEqual(2);
		expect(woodpecker.guestsWithAccess).toBe(5);
	});
});

describe('reads', () => {
	test('look-ups and Verify overlap', async () => {
		await run(updateFromColumns({ options: { verify: true } }), rowsFor(8));
		const reads = woodpecker.sent('GET');
		expect([reads.slice(0, 8), reads.slice(8)].map((part) => Math.max(...widths(part)))).toEqual([
			6, 6,
		]);
	});

	test.each([
		['companies', 10, 2],
		['pages', 1, 400],
	])("an audit's %s overlap, and keep their order", async (_, companies, guestsEach) => {
		rowsFor(companies, guestsEach);
		woodpecker.travelMs = ({ url }) => (/\/2\/|page=2/.test(url) ? 300 : 100);
		const { rows } = await run(audit);
		expect(rows.map(({ id }) => id)).toEqual(
			woodpecker.state.companies.flatMap(({ users }) => users.map(({ id }) => id)),
		);
		expect(woodpecker.mostInFlight).toBe(6);
	});

	test('a limit overlaps just the pages that it needs', async () => {
		rowsFor(400);
		await run({ resource: 'company', operation: 'getAll', limit: 151 });
		expect([woodpecker.requests.length, woodpecker.mostInFlight]).toEqual([4, 3]);
	});

	test("items' own requests overlap", async () => {
		const parameters = {
			resource: 'company',
			operation: 'getMailboxes',
			companyId: byId('={{ $json.company }}'),
			limit: 1,
		};
		expect(pairing((await run(parameters, rowsFor(8))).items)).toEqual([...Array(8).keys()]);
		expect(woodpecker.mostInFlight).toBe(6);
	});
});

describe('writes', () => {
	test('those of one prospect keep their order across campaigns and a retry', async () => {
		woodpecker.fault({ after: 1, times: 1, reply: { status: 503 } });
		const parameters = {
			resource: 'prospect',
			operation: 'addToCampaign',
			campaignId: byId('={{ $json.campaign }}'),
			email: 'lead@example.com',
			additionalFields: { city: '={{ $json.city }}' },
		};
		await run(
			parameters,
			[4101, 4102, 4101].map((campaign, city) => ({ campaign, city })),
		);
		expect(woodpecker.requests.map(({ body }) => body.prospects[0].city)).toEqual([
			'0',
			'1',
			'1',
			'2',
		]);
	});
});

describe('ending early', () => {
	test.each([400, 403])(
		'after a %i under Stop, nothing new starts and what was in flight is counted',
		async (status) => {
			woodpecker.fault({ on: /^PUT.*\/3\//, reply: { status } });
			woodpecker.travelMs = ({ path }) => (path.includes('/3/') ? 100 : 400);
			const { error } = await run(update, rowsFor(20));
			expect(error.context.itemIndex).toBe(2);
			expect(error.description).toContain('6 guests were already updated');
			expect([
				woodpecker.sent('PUT').length,
				woodpecker.guestsWithAccess,
				woodpecker.inFlight,
			]).toEqual([7, 6, 0]);
		},
	);

	test('a write whose retry is called off is counted as unknown', async () => {
		woodpecker.fault({
			on: /\/2\//,
			applied: true,
			reply: { status: 503, headers: { 'retry-after': '60' } },
		});
		woodpecker.fault({ on: /\/3\//, reply: { status: 403 } });
		const { error } = await run(trusting, rowsFor(3));
		expect(error.description).toContain(
			'1 guest was already updated. For 1 guest, the outcome is unknown.',
		);
		expect(woodpecker.requests).toHaveLength(3);
	});

	test('a failed audit starts no more reads', async () => {
		rowsFor(40);
		woodpecker.fault({ on: /\/3\//, reply: { status: 403 } });
		woodpecker.travelMs = ({ path }) => (path.includes('/3/') ? 100 : 400);
		expect((await run(audit)).error.httpCode).toBe('403');
		expect([woodpecker.requests.length, woodpecker.inFlight]).toEqual([7, 0]);
	});

	test('cancelling counts what was confirmed, and what n8n cut off', async () => {
		woodpecker.fault({ after: 1, reply: 'hang' });
		const execute = jest.spyOn(Woodpecker.prototype, 'execute');
		const execution = startWorkflow(
			chain({ parameters: trusting, ...CONTINUE }),
			woodpecker.credential,
			rowsFor(20),
		);
		await until('a full window', () => woodpecker.requests.length === 7 && !woodpecker.inFlight);
		execution.cancel();
		await expect(execute.mock.results[0].value).rejects.toMatchObject({
			message: 'The execution was canceled',
			description: expect.stringContaining(
				'1 guest was already updated. For 6 guests, the outcome',
			),
		});
		await execution;
		expect(woodpecker.requests).toHaveLength(7);
	});
});
