import { Woodpecker } from '../../nodes/Woodpecker/Woodpecker.node.ts';
import { until } from '../n8n/processes';
import { ok } from '../standIn/replies';
import { startWorkflow } from '../support/engine';
import { pairing, skipWaits, useWoodpecker } from '../support/scenario';
import { chain } from '../support/workflows';

const { woodpecker, run } = useWoodpecker();
const get = { resource: 'report', operation: 'get' };
const daysAgo = (days: number) =>
	new Date(Date.now() - days * 86_400_000).toISOString().slice(0, 10);

test('by default it is the campaigns report of 7 days, ordered once and polled with backoff', async () => {
	const waits = skipWaits();
	woodpecker.behaviour.pollsUntilReady = 3;
	const { items, rows } = await run(get, [{}, {}]);
	expect([pairing(items), rows[0]]).toEqual([
		[0, 0, 1, 1],
		{ id: 4101, name: 'Spring 41', open_rate: '4.0%' },
	]);
	expect(woodpecker.sent('POST')).toMatchObject([
		{ path: '/v2/reports/campaigns', body: { from: daysAgo(6), to: daysAgo(0) } },
	]);
	expect(waits).toEqual([500, 1000, 2000]);
});

test.each([
	['completeStatistics', { from: daysAgo(29) }, [29, 0]],
	['messages', { to: daysAgo(27) }, [29, 27]],
	['openRate', { to: daysAgo(-1) }, [6, 0]],
])('%s with %j', async (reportType, filters, days) => {
	skipWaits();
	expect((await run({ ...get, reportType, filters })).rows).toHaveLength(2);
	expect(Object.values(woodpecker.requests[0].body)).toEqual(days.map(daysAgo));
});

test.each([{ from: daysAgo(30) }, { from: daysAgo(-2) }])('%j is refused', async (filters) => {
	expect((await run({ ...get, filters })).error.message).toContain('only the last 30 days');
	expect(woodpecker.requests).toEqual([]);
});

test('waiting ends after two minutes', async () => {
	const waits = skipWaits();
	woodpecker.behaviour.pollsUntilReady = Infinity;
	expect((await run(get)).error.description).toContain('2 minutes');
	expect(waits.reduce((sum, ms) => sum + ms)).toBe(120_000);
});

test.each([
	[/^GET/, { status: 'FAILED' }, 'could not make'],
	[/^GET/, { status: 'READY' }, 'cannot read'],
	[/^POST/, { hash: '..' }, 'cannot read'],
])('%s answered with %j fails', async (on, body, message) => {
	skipWaits();
	woodpecker.fault({ on, reply: ok(body) });
	expect((await run(get)).error.message).toContain(message);
});

test('it can be cancelled while it waits', async () => {
	woodpecker.behaviour.pollsUntilReady = Infinity;
	const execute = jest.spyOn(Woodpecker.prototype, 'execute');
	const execution = startWorkflow(chain({ parameters: get }), woodpecker.credential);
	await until('a poll', () => woodpecker.sent('GET').length);
	execution.cancel();
	await expect(execute.mock.results[0].value).rejects.toThrow('canceled');
	expect((await execution).status).toBe('canceled');
});
