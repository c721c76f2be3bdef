import { parseDate } from '../../nodes/Woodpecker/values/date';
import { byId, guestsAsJson, row, updateFromColumns } from '../support/parameters';
import { CONTINUE, pairing, summary, useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
const save = { resource: 'prospect', operation: 'upsert', email: 'lead1@example.com' };
const mapped = { ...save, additionalFields: { firstName: '={{ $json.value }}' } };
const saved = () => woodpecker.requests[0].body.prospects;

describe('cells', () => {
	test.each([
		[['Example'], 'Example'],
		[[], undefined],
		['#1', '#1'],
		[new Date('2026-02-03T10:00:00Z'), '2026-02-03T10:00:00.000Z'],
	])('%j is saved as %j', async (value, first_name) => {
		await run(mapped, [{ value }]);
		expect(saved()).toEqual([{ email: save.email, first_name }]);
	});

	test.each(
		[
			'#N/A',
			' #REF! ',
			'#ERROR!',
			'#DIV/0!',
			'#WERT!',
			'Err:502',
			['#NAME?'],
			'#N/A (Did not find a, b)',
		].map((value) => [value]),
	)('%j fails the row', async (value) => {
		const snippets = { snippet: [{ number: 3, value: '={{ $json.value }}' }] };
		const forms = {
			'First Name': mapped,
			Tags: { ...save, additionalFields: { tags: '={{ $json.value }}' } },
			'Snippet 3': { ...save, snippets },
		};
		for (const [field, parameters] of Object.entries(forms)) {
			expect((await run(parameters, [{ value }])).error.message).toContain(
				`'${field}' holds a spreadsheet formula's error`,
			);
		}
		expect(woodpecker.requests).toEqual([]);
	});

	test.each([
		['2026-02-03T00:00:00Z', 'America/New_York'],
		['2026-02-02T23:00:00Z', 'Europe/Warsaw'],
	])('the Date %s is 3 February in %s', (moment, zone) =>
		expect(parseDate(new Date(moment), 'From', zone)).toBe('2026-02-03'),
	);

	test("an expression's Date is a date", async () => {
		await run({
			resource: 'company',
			operation: 'getDeliverability',
			filters: { from: '={{ new Date("2026-02-03") }}' },
		});
		expect(woodpecker.requests[0].query.from).toBe('2026-02-03');
	});
});

describe('an expression on a whole collection', () => {
	const whole = '={{ $json.value }}';
	test.each([
		['Snippets', { ...save, snippets: whole }],
		['Snippets', { ...save, snippets: { snippet: whole } }],
		['Additional Fields', { ...save, additionalFields: whole }],
		['Options', guestsAsJson([{ id: 7002, permissions: [] }], whole)],
		['Filters', { resource: 'prospect', operation: 'getAll', filters: whole }],
	])('is refused for %s', async (field, parameters) => {
		const { rows } = await run(parameters, [{ value: { dryRun: true } }], CONTINUE);
		expect(summary(rows)).toEqual([`'${field}' cannot be filled by one expression`]);
		expect(woodpecker.requests).toEqual([]);
	});
});

describe('empty rows', () => {
	const empty = [
		{ row_number: 3, company: '', guest: ' ', permissions: null },
		{ Mailboxes: false },
		{},
	];
	const filled = { ...row(501, 7001), 'Guest ID': 7001, email: 'guest7001@example.com' };

	test.each([
		updateFromColumns(),
		{ inputMode: 'autoMap' },
		guestsAsJson('={"id": {{ $json.guest }}, "permissions": "none"}'),
		{ ...save, email: '={{ $json.email }}' },
		{ resource: 'blacklist', entries: '={{ $json.email }}' },
	])('are skipped and counted, unless there is nothing else (%#)', async (parameters) => {
		const { items, hints } = await run(parameters, empty.toSpliced(1, 0, filled));
		expect(pairing(items)).toEqual([1]);
		expect(hints.join()).toContain('3 empty rows were skipped.');
		expect((await run(parameters, empty)).error.description).toMatch(/input (item )?is empty/);
	});

	test('run when the parameters are fixed, and fail for any other reason', async () => {
		expect((await run(save, [{}, filled])).rows).toHaveLength(2);
		expect(
			(await run({ ...save, email: '={{ $json.email ?? "no address" }}' }, [{}, filled])).error
				.message,
		).toContain('not a valid email');
	});
});

test.each([{ operation: 'upsert' }, { operation: 'addToCampaign', campaignId: byId(4101) }])(
	'Map Automatically saves a prospect, but never a status (%j)',
	async (parameters) => {
		const cells = {
			id: 5,
			'E-mail': save.email,
			FIRST_NAME: 'Example',
			Company: 'Example Ltd',
			City: '',
			Tags: ['warm'],
			'Snippet 3': 3,
			status: 'ACTIVE',
		};
		const { hints } = await run({ resource: 'prospect', inputMode: 'autoMap', ...parameters }, [
			cells,
		]);
		expect(saved()).toEqual([
			{
				email: save.email,
				first_name: 'Example',
				company: 'Example Ltd',
				tags: '#warm',
				snippet3: '3',
			},
		]);
		expect(hints[0]).toContain('Ignored: "id"');
	},
);
