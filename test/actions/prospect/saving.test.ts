import { prospect } from '../../standIn/data';
import { ok } from '../../standIn/replies';
import { outcomeOf, startWorkflow } from '../../support/engine';
import { byId, byName } from '../../support/parameters';
import {
	CONTINUE,
	ERROR_OUTPUT,
	pairing,
	skipWaits,
	summary,
	useWoodpecker,
} from '../../support/scenario';
import { builtIn, chain, to } from '../../support/workflows';

const { woodpecker, run } = useWoodpecker();
const stored = () => woodpecker.state.own.prospects;
const upsert = { resource: 'prospect', operation: 'upsert', email: '={{ $json.email }}' };
const add = { ...upsert, operation: 'addToCampaign', campaignId: byId(4101) };
const emails = (...list) => list.map((email) => ({ email }));
const lead = emails('lead1@example.com');

describe('Create or Update', () => {
	test('sends the fields, tags and snippets under their wire names', async () => {
		const additionalFields = {
			firstName: ' Example ',
			phone: '={{ 123 }}',
			linkedinUrl: 'https://example.com/in',
			tags: 'warm, #EU',
		};
		const snippets = { snippet: [{ number: 15, value: 'Hello' }] };
		const { rows } = await run({ ...upsert, additionalFields, snippets }, lead);
		expect(rows).toEqual([{ id: stored()[0].id, email: 'lead1@example.com', status: 'saved' }]);
		expect(woodpecker.log).toEqual(['POST /v1/add_prospects_list']);
		const fields = {
			first_name: 'Example',
			phone: '123',
			linkedin_url: 'https://example.com/in',
			tags: '#warm #EU',
			snippet15: 'Hello',
		};
		expect(woodpecker.requests[0].body).toEqual({
			update: true,
			prospects: [{ ...lead[0], ...fields }],
		});
	});

	test.each([undefined, null, '', ' '])('the value %j clears nothing', async (value) => {
		const expression = '={{ $json.value }}';
		const parameters = {
			additionalFields: { city: expression, tags: expression },
			snippets: { snippet: [{ value: expression }] },
		};
		await run({ ...upsert, ...parameters }, [{ ...lead[0], value }]);
		expect(woodpecker.requests[0].body.prospects).toEqual(lead);
	});

	test.each([['#a #b'], ['a;b;a'], [['a', '#b', null]], ['["a", "b"]'], [' #a,  #b ']])(
		'the tags %j are read',
		async (tags) => {
			await run({ ...upsert, additionalFields: { tags: '={{ $json.tags }}' } }, [
				{ ...lead[0], tags },
			]);
			expect(stored()[0].tags).toBe('#a #b');
		},
	);

	test.each([
		[{ additionalFields: { firstName: 'Zo\ufffd' } }, 'garbled characters'],
		[{ additionalFields: { tags: 'hot lead' } }, 'a space or #'],
		[{ additionalFields: { city: '={{ { a: 1 } }}' } }, "'City' must be text"],
		[{ snippets: { snippet: [{ number: 16, value: 'x' }] } }, "'Snippets'"],
		[{ snippets: { snippet: [{ value: 'x' }, { value: 'y' }] } }, "'Snippets'"],
	])('%j is refused', async (parameters, message) => {
		expect((await run({ ...upsert, ...parameters }, lead)).error.message).toContain(message);
	});

	test('rows for one address apply in order', async () => {
		const input = ['A', 'B', 'A'].map((city) => ({ ...lead[0], city }));
		await run({ ...upsert, additionalFields: { city: '={{ $json.city }}' } }, input);
		expect(woodpecker.requests.map(({ body }) => body.prospects.map(({ city }) => city))).toEqual([
			['A'],
			['B'],
			['A'],
		]);
	});

	test.each([false, true])(
		'a prospect refused inside a 200 fails on their own row (nulls: %s)',
		async (nulls) => {
			woodpecker.behaviour.nullsInResults = nulls;
			const input = emails('a@mail.invalid', 'B@example.com', 'c@example.com');
			const { rows, failed } = await run(upsert, input, ERROR_OUTPUT);
			expect(rows.map(({ id, email }) => [id, email])).toEqual(
				stored().map(({ id, email }) => [id, email]),
			);
			expect(failed.map(({ json }) => json)).toEqual([
				{ ...input[0], error: expect.stringContaining('E_EMAIL') },
			]);
			expect((await run(upsert, input)).error.description).toContain(
				'2 prospects were already saved',
			);
		},
	);

	test.each([200, 400])(
		'when all are refused with %i, each gets their own reason',
		async (status) => {
			woodpecker.behaviour.allProspectsRefused = status;
			const { rows } = await run(upsert, emails('a@mail.invalid', 'b@mail.invalid'), CONTINUE);
			expect(summary(rows)).toEqual(Array(2).fill('Woodpecker refused this prospect'));
			expect(woodpecker.requests).toHaveLength(1);
		},
	);

	test('a prospect whom the answer leaves out is not reported as saved', async () => {
		woodpecker.fault({ reply: ok({ prospects: [], status: { status: 'OK' } }) });
		expect((await run(upsert, lead)).error.message).toContain('did not confirm');
	});

	test('a lost answer is asked for again, and makes no second prospect', async () => {
		skipWaits();
		woodpecker.fault({ reply: 'reset', applied: true, times: 1 });
		expect(summary((await run(upsert, lead)).rows)).toEqual(['saved']);
		expect(stored()).toHaveLength(1);
	});
});

describe('Add to Campaign', () => {
	const thousand = emails(...Array.from({ length: 1000 }, (_, n) => `lead${n}@example.com`));

	test.each([
		[byId(4101), 1],
		[byName(' spring 41'), 2],
	])('1,000 prospects for the campaign %j cost %i requests', async (campaignId, requests) => {
		const { items } = await run({ ...add, campaignId }, thousand);
		expect(pairing(items)).toEqual([...thousand.keys()]);
		expect(stored().filter(({ campaigns }) => campaigns[4101])).toHaveLength(1000);
		expect(woodpecker.requests).toHaveLength(requests);
	});

	test('someone who opted out is enrolled only with Force, and only on their own row', async () => {
		stored().push(prospect(1, { status: 'BLACKLIST' }), prospect(2, { status: 'REPLIED' }));
		expect(summary((await run(add, lead)).rows)).toEqual(['skipped']);
		expect(woodpecker.requests[0].body.force).toBe(false);
		const input = [
			{ ...lead[0], force: 'false' },
			{ email: 'lead2@example.com', force: true },
		];
		const { rows } = await run(
			{ ...add, options: { force: '={{ $json.force }}' } },
			input,
			CONTINUE,
		);
		expect(summary(rows)).toEqual(['skipped', 'added']);
		expect(stored()[0].campaigns).toEqual({});
	});

	test('says when they were in it already, and can leave their data alone', async () => {
		stored().push(prospect(1, { city: 'Old', campaigns: { 4101: 'PAUSED' } }));
		const { rows } = await run(
			{ ...add, additionalFields: { city: 'New' }, options: { updateExisting: false } },
			lead,
		);
		expect(rows).toEqual([{ id: 1, ...lead[0], campaign_id: 4101, status: 'already_in_campaign' }]);
		expect(stored()[0].city).toBe('Old');
	});

	test.each([
		[false, 'PAUSED'],
		[true, 'ACTIVE'],
	])('claims nothing about a paused prospect (adding unpauses: %s)', async (unpauses, status) => {
		woodpecker.behaviour.addingUnpauses = unpauses;
		stored().push(prospect(1, { campaigns: { 4101: 'PAUSED' } }));
		expect(summary((await run(add, lead)).rows)).toEqual(['already_in_campaign']);
		expect(stored()[0].campaigns[4101]).toBe(status);
	});

	test('a campaign that does not exist costs one request', async () => {
		const { failed } = await run({ ...add, campaignId: byId(9) }, thousand, ERROR_OUTPUT);
		expect(failed).toHaveLength(1000);
		expect(woodpecker.requests).toHaveLength(1);
	});

	test('a campaign that resolves to nothing is refused', async () => {
		const { error } = await run({ ...add, campaignId: byId('={{ $json.typo }}') }, lead);
		expect(error.message).toContain("'Campaign' has no value");
		expect(woodpecker.requests).toEqual([]);
	});
});

test.each([
	[['', 'b'], /Nothing was changed\.(?!.*earlier rounds)/],
	[
		['lead1@example.com', 'lead2@example.com', 'a', 'b'],
		/This round changed nothing.*earlier rounds stays/,
	],
])('the error of a loop over %j speaks only for its own round', async (emails, words) => {
	const parameters = { resource: 'prospect', operation: 'upsert', inputMode: 'autoMap' };
	const workflow = chain(builtIn('Loop', 'splitInBatches', 3, { batchSize: 2 }), { parameters });
	workflow.connections.Loop.main.unshift([]);
	workflow.connections['Step 2'] = { main: [to('Loop')] };
	const items = emails.map((Email) => ({ Email, City: 'Town' }));
	const { error } = outcomeOf(await startWorkflow(workflow, woodpecker.credential, items));
	expect(error.description).toMatch(words);
});
