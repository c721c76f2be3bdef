import { ok } from '../../standIn/replies';
import { byId, byName } from '../../support/parameters';
import { CONTINUE, skipWaits, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run } = useWoodpecker();
const campaigns = () => woodpecker.state.own.campaigns;
const campaign = (operation, parameters = {}, ...rest) =>
	run({ resource: 'campaign', operation, campaignId: byId(4101), ...parameters }, ...rest);

test('Get Many filters, limits, and renames the error field', async () => {
	campaigns()[1].error = 'No mailbox';
	const { rows } = await campaign('getAll', { filters: { status: 'DRAFT' }, simplify: false });
	expect(rows).toEqual([
		{
			id: 4102,
			name: 'Autumn 41',
			status: 'DRAFT',
			per_day: 50,
			bcc: '',
			error_message: 'No mailbox',
		},
	]);
	const simple = (await campaign('getAll', { limit: 1 })).rows;
	expect(simple).toMatchObject([{ id: 4101, error_message: null }]);
	expect(simple[0]).not.toHaveProperty('bcc');
});

test.each(['message', 204])(
	'Get Many takes no match (%s) for an empty list',
	async (nothingFound) => {
		woodpecker.behaviour.nothingFound = nothingFound;
		expect(await campaign('getAll', { filters: { status: 'STOPPED' } })).toMatchObject({
			rows: [],
			error: undefined,
		});
	},
);

test('Get reads a campaign by name, and refuses a name that several have', async () => {
	const campaignId = byName('autumn 41');
	expect((await campaign('get', { campaignId })).rows).toMatchObject([
		{ id: 4102, steps: { type: 'START' } },
	]);
	campaigns()[0].name = 'Autumn 41';
	expect((await campaign('get', { campaignId })).error.message).toContain('Several campaigns');
});

test('Get Statistics gives flat counts, or all of them', async () => {
	expect((await campaign('getStatistics')).rows).toMatchObject([
		{ id: 4101, sent: 30, replied: 3 },
	]);
	expect((await campaign('getStatistics', { simplify: false })).rows[0].stats.emails).toEqual([]);
	expect((await campaign('getStatistics', { campaignId: byId(9) })).error.message).toContain(
		'No campaign has this ID',
	);
});

test.each(['get', 'run'])(
	'%s explains a 409, and does not take it for throttling',
	async (operation) => {
		campaigns()[0].unsupported = true;
		expect((await campaign(operation)).error.description).toContain(
			'an IF condition, a scheduled start or manual tasks',
		);
		expect(woodpecker.requests).toHaveLength(1);
	},
);

test.each([
	['run', 'RUNNING'],
	['pause', 'PAUSED'],
	['stop', 'STOPPED'],
])('%s sets %s, with one request for each campaign', async (operation, status) => {
	const input = [{ id: 4102 }, { id: 9 }, { id: 4102 }];
	const { rows } = await campaign(
		operation,
		{ campaignId: byId('={{ $json.id }}') },
		input,
		CONTINUE,
	);
	expect(summary(rows)).toEqual([
		status,
		'Woodpecker could not find what the request names',
		status,
	]);
	expect(campaigns()[1].status).toBe(status);
	expect(woodpecker.log).toEqual([
		`POST /v2/campaigns/4102/${operation}`,
		`POST /v2/campaigns/9/${operation}`,
		...(operation === 'run' ? [] : ['GET /v1/campaign_list']),
	]);
});

test('a change of status is not repeated after a lost answer', async () => {
	woodpecker.fault({ reply: 'reset', applied: true });
	expect((await campaign('run')).error.message).toContain('outcome is unknown');
	expect(woodpecker.requests).toHaveLength(1);
});

describe.each(['pause', 'stop'])('%s', (operation) => {
	const parameters = { resource: 'campaign', operation, campaignId: byId(4101) };

	test('reads a list that lags once more', async () => {
		const waits = skipWaits();
		woodpecker.fault({ on: /^GET/, times: 1, reply: ok([{ id: 4101, status: 'RUNNING' }]) });
		expect([(await run(parameters)).error, waits]).toEqual([undefined, [2000]]);
	});

	test('fails if the campaign is still running', async () => {
		skipWaits();
		woodpecker.fault({ on: /^POST/, reply: ok() });
		const { error } = await run(parameters);
		expect([error.message, error.description]).toEqual([
			expect.stringContaining('still running'),
			expect.stringContaining('No campaigns were'),
		]);
	});

	test('gives the status that the list shows', async () => {
		woodpecker.fault({ on: /^POST/, reply: ok() });
		expect((await run({ ...parameters, campaignId: byId(4102) })).rows).toEqual([
			{ id: 4102, status: 'DRAFT' },
		]);
	});

	test('only warns if the list cannot be read', async () => {
		skipWaits();
		woodpecker.fault({ on: /^GET/, reply: { status: 500 } });
		const { error, hints } = await run(parameters);
		expect([error, hints]).toEqual([
			undefined,
			[expect.stringContaining('could not be read back')],
		]);
	});
});
