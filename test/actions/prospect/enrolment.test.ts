import { prospect } from '../../standIn/data';
import { outcomeOf, startWorkflow } from '../../support/engine';
import { byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';
import { builtIn, chain } from '../../support/workflows';

const { woodpecker, run } = useWoodpecker();
const ADD = { resource: 'prospect', operation: 'addToCampaign', campaignId: byId(4101) };
const AUTO = { ...ADD, inputMode: 'autoMap' };
const FIELDS = { ...ADD, email: '={{ $json.Email }}' };
const lead = (n, more = {}) => ({ Email: `lead${n}@example.com`, ...more });
const stored = () => woodpecker.state.own.prospects;
const named = (...column) => ({ columnNames: { column } });

describe('someone who is not active in Woodpecker', () => {
	const list = Array.from({ length: 2500 }, (_, n) => lead(n));
	beforeEach(() => void stored().push(...[5, 998].map((n) => prospect(n, { status: 'REPLIED' }))));

	test('is skipped, and everyone else is enrolled', async () => {
		const { rows, hints } = await run(AUTO, list);
		expect([rows[998], rows.filter(({ status }) => status === 'added').length, hints]).toEqual([
			{
				id: null,
				email: 'lead998@example.com',
				campaign_id: null,
				status: 'skipped',
				reason: expect.stringContaining('not active'),
			},
			2498,
			expect.arrayContaining([expect.stringContaining('2 rows were skipped')]),
		]);
	});
});

test.each([
	[AUTO, 2, true],
	[AUTO, 3, false],
	[{ resource: 'blacklist', operation: 'add', entries: '={{ $json.Email }}' }, 2, true],
])("%j warns if a reader's limit of %i cut the list: %s", async (parameters, limit, warns) => {
	const rows = JSON.stringify([lead(1), lead(2)]);
	const reader = builtIn('Table', 'dataTable', 1, {
		operation: 'get',
		rows,
		returnAll: false,
		limit,
	});
	const workflow = chain(reader, builtIn('Edit', 'set', 3), { parameters });
	const { hints = [] } = outcomeOf(await startWorkflow(workflow, woodpecker.credential));
	expect(/"Table" stopped at its limit.*'Return All'/.test(hints.join())).toBe(warns);
});

test.each([
	['2027-01-15T00:00:00.000Z', '2027-01-15'],
	['On 2027-01-14T23:00:00.000Z.', 'On 2027-01-15.'],
	['2027-01-15T09:07:00.000Z', '2027-01-15 10:07'],
	['2027-01-15T08:00:00.000Z', undefined],
])("a data table's %s reaches a snippet as %s", async (Renewal, text) => {
	const snippets = { snippet: [{ number: 1, value: '={{ $json.Renewal }}' }] };
	const workflow = {
		...chain({ parameters: { ...FIELDS, snippets } }),
		settings: { timezone: 'Europe/Warsaw' },
	};
	const { error } = outcomeOf(
		await startWorkflow(workflow, woodpecker.credential, [lead(1, { Renewal })]),
	);
	expect([stored()[0]?.snippet1, !error]).toEqual([text, !!text]);
});

test('Column Names maps snippets, and adds an opt-out column to those that are known', async () => {
	const options = named(
		{ field: 'snippet1', header: 'Icebreaker' },
		{ field: 'firstName', header: 'Name' },
		{ field: 'optOut', header: 'Stop' },
	);
	const list = [
		lead(1, { Icebreaker: 'Hi', Name: 'Ann' }),
		lead(2, { Stop: 'x' }),
		lead(3, { Unsubscribed: true }),
	];
	const { rows } = await run({ ...AUTO, options }, list);
	expect([summary(rows), stored()]).toMatchObject([
		['added', 'skipped', 'skipped'],
		[{ snippet1: 'Hi', first_name: 'Ann' }],
	]);
});

test.each([
	[{ Name: 'Ann Lee' }, true],
	[{ Name: 'Ann Lee', 'First Name': 'Ann' }, false],
])('%j is warned of: %s', async (cells, warns) =>
	expect((await run(AUTO, [lead(1, cells)])).hints.join().includes('no first name')).toBe(warns),
);

describe('with Input Mode set to Fields', () => {
	test("an event's own object, and the item that the address was dragged from, are read too", async () => {
		const event = { prospect: { email: 'lead1@example.com', status: 'BLACKLIST' } };
		const nested = await run({ ...ADD, email: '={{ $json.prospect.email }}' }, [event]);
		const workflow = chain(builtIn('Other', 'code', 2, { rows: '[{"a": 1}]' }), {
			parameters: { ...ADD, email: "={{ $('Start').item.json.Email }}" },
		});
		const earlier = outcomeOf(
			await startWorkflow(workflow, woodpecker.credential, [lead(2, { unsubscribed: true })]),
		);
		expect([summary([...nested.rows, ...earlier.rows]), stored()]).toEqual([
			['skipped', 'skipped'],
			[],
		]);
	});

	test.each([
		[
			{ status: 'unsubscribed', contact: { email: 'lead1@example.com', status: 'active' } },
			'skipped',
		],
		[{ data: { contact: { email: 'Lead1@example.com', unsubscribed: true } } }, 'skipped'],
		[{ properties: { unsubscribed: true } }, 'skipped'],
		[{ owner: { email: 'boss@example.com', unsubscribed: true } }, 'added'],
	])(
		'%j is %s, and a branch that the expression does not take is no error',
		async (item, status) => {
			const email = "={{ $json.Email ?? $('Absent').item.json.Email }}";
			expect(summary((await run({ ...ADD, email }, [lead(1, item)])).rows)).toEqual([status]);
		},
	);

	test('someone whom Create or Update has skipped is not enrolled by the next node', async () => {
		const workflow = chain(
			{ parameters: { ...AUTO, operation: 'upsert' } },
			{ parameters: { ...ADD, email: '={{ $json.email }}' } },
		);
		const { rows } = outcomeOf(
			await startWorkflow(workflow, woodpecker.credential, [
				lead(1, { Unsubscribed: 'yes' }),
				lead(2),
			]),
		);
		expect(summary(rows)).toEqual(['skipped', 'added']);
	});

	test('a column about consent that is not read stops the run, until it is set aside', async () => {
		const list = [lead(1, { 'GDPR basis': 'none' })];
		expect((await run(FIELDS, list)).error.description).toContain('"GDPR basis"');
		expect(
			summary((await run({ ...FIELDS, options: { ignoredColumns: 'GDPR basis' } }, list)).rows),
		).toEqual(['added']);
	});

	test('the option includes, and saving alone reads none', async () => {
		const list = [lead(1, { unsubscribed: true })];
		const included = await run({ ...FIELDS, options: { includeOptedOut: true } }, list);
		const saved = await run({ ...FIELDS, operation: 'upsert' }, list);
		expect(summary([...included.rows, ...saved.rows])).toEqual(['added', 'saved']);
	});
});

test('a row that fails for its campaign still keeps its person out', async () => {
	const list = [lead(1, { Campaign: '', Status: 'Bounced' }), lead(1, { Campaign: 4101 })];
	await run({ ...AUTO, campaignId: byId('={{ $json.Campaign }}') }, list, {
		...CONTINUE,
	});
	expect(stored()).toEqual([]);
});
