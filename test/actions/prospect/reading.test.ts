import { prospect } from '../../standIn/data';
import { ok } from '../../standIn/replies';
import { byEmail, byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run } = useWoodpecker();
const store = (...prospects) => woodpecker.state.own.prospects.push(...prospects);
const many = (count) => Array.from({ length: count }, (_, n) => prospect(n + 1));
const get = (mode, values, parameters = {}) =>
	run(
		{
			resource: 'prospect',
			operation: 'get',
			prospectId: mode('={{ $json.value }}'),
			...parameters,
		},
		values.map((value) => ({ value })),
		CONTINUE,
	);
const getAll = (parameters) =>
	run({ resource: 'prospect', operation: 'getAll', returnAll: true, ...parameters });
const ids = ({ rows }) => rows.map(({ id }) => id);

describe('Get', () => {
	test('an email matches exactly, whatever it holds', async () => {
		const addresses = [
			'a=b@example.com',
			'b@example.com',
			'a+b@example.com',
			'xa=b@example.com',
			'a&page=2@example.com',
		];
		store(...addresses.map((email, n) => prospect(n + 1, { email })));
		expect(ids(await get(byEmail, addresses))).toEqual([1, 2, 3, 4, 5]);
		const { rows } = await get(byEmail, ['=b@example.com', 'b@example.com,company=x']);
		expect(summary(rows)).toEqual([
			'No prospect has this email',
			"'Prospect' is not a valid email address",
		]);
	});

	test.each([true, false])('capitals are found (search ignores case: %s)', async (ignoresCase) => {
		woodpecker.behaviour.emailSearchIgnoresCase = ignoresCase;
		store(prospect(1));
		expect(ids(await get(byEmail, ['Lead1@Example.com']))).toEqual([1]);
	});

	test.each(['message', 204])('no match (%s) fails its row', async (nothingFound) => {
		woodpecker.behaviour.nothingFound = nothingFound;
		expect(summary((await get(byId, [1])).rows)).toEqual(['No prospect has this ID']);
	});

	test.each([
		[byId, 'id', 2],
		[byEmail, 'email', 10],
	])(
		'1,000 look-ups share requests within the limit on a URL (%#)',
		async (mode, key, requests) => {
			store(...many(1000));
			expect(
				ids(
					await get(
						mode,
						many(1000).map((row) => row[key]),
					),
				),
			).toEqual(many(1000).map(({ id }) => id));
			expect(woodpecker.requests.length).toBeLessThanOrEqual(requests);
		},
	);

	test('Simplify gives ten fields, and misspelt keys are tidied either way', async () => {
		store(prospect(1, { snippet1: 'one', snippet9: 'nine', last_replied: 'then', city: 'City' }));
		const [simple] = (await get(byId, [1])).rows;
		expect(Object.keys(simple)).toHaveLength(10);
		expect(simple).toMatchObject({ id: 1, last_replied: 'then', first_name: null });
		expect((await get(byId, [1], { simplify: false })).rows).toEqual([
			{
				id: 1,
				email: 'lead1@example.com',
				status: 'ACTIVE',
				city: 'City',
				snippet1: 'one',
				snippet9: 'nine',
				last_replied: 'then',
			},
		]);
	});
});

describe('Get Many', () => {
	test.each([
		[{}, 3],
		[{ pageTotals: false }, 4],
		[{ pageTotals: false, nothingFound: 204 }, 4],
		[{ pageTotals: false, pastLastPage: 'repeat' }, 4],
	])('returns every row once (%j)', async (behaviour, requests) => {
		Object.assign(woodpecker.behaviour, behaviour);
		store(...many(2001));
		expect(ids(await getAll({}))).toEqual(many(2001).map(({ id }) => id));
		expect(woodpecker.requests).toHaveLength(requests);
	});

	test('stops at the limit', async () => {
		store(...many(2001));
		expect((await getAll({ returnAll: false, limit: 1000 })).rows).toHaveLength(1000);
		expect(woodpecker.requests).toHaveLength(1);
	});

	test.each(['message', 204])('no match (%s) is an empty list', async (nothingFound) => {
		woodpecker.behaviour.nothingFound = nothingFound;
		expect(await getAll({})).toMatchObject({ rows: [], error: undefined });
	});

	test.each([
		[{ campaignId: byId(4101) }, [1, 2]],
		[{ campaignId: byId(4101), status: 'PAUSED' }, [2]],
		[{ status: 'REPLIED' }, [3]],
		[{ company: 'example' }, [1, 2]],
		[{ company: 'Example, Inc' }, [1]],
		[{ company: 'x,city=Town' }, []],
		[{ company: 'C++ (' }, [3]],
		[{ company: 'example', city: 'town' }, [2]],
		[{ email: 'lead3' }, [3]],
		[{ email: 'Name <Lead3@example.com>' }, [3]],
		[{ email: 'mailto:lead3@example.com' }, [3]],
		[{ tag: '#warm' }, [1]],
	])('the filters %j find %j', async (filters, expected) => {
		store(
			prospect(1, { company: 'Example, Inc', tags: '#warm', campaigns: { 4101: 'ACTIVE' } }),
			prospect(2, { company: 'Example Ltd', city: 'Town', campaigns: { 4101: 'PAUSED' } }),
			prospect(3, { company: 'C++ (EU)', status: 'REPLIED' }),
		);
		const outcome = await getAll({ filters });
		expect([ids(outcome), outcome.error]).toEqual([expected, undefined]);
	});

	test.each([
		[{ campaignId: byId('={{ $json.typo }}') }, 'no value'],
		[{ email: '' }, 'no value'],
		[{ company: ',=' }, 'only punctuation'],
		[{ status: 'PAUSED' }, 'only inside a campaign'],
	])('the filters %j are refused', async (filters, message) => {
		expect((await getAll({ filters })).error.message).toContain(message);
	});
});

test('Get Responses lists replies, by email or ID, of one campaign or all', async () => {
	const responses = [
		{ response_id: 1, campaign_id: 4101 },
		{ response_id: 2, campaign_id: 4102 },
	];
	store(prospect(1, { responses }), prospect(2));
	const responsesOf = (prospectId, filters = {}) =>
		run({ resource: 'prospect', operation: 'getResponses', prospectId, filters });
	const expected = responses.map((response) => ({
		prospect_id: 1,
		email: 'lead1@example.com',
		...response,
	}));
	expect((await responsesOf(byEmail('lead1@example.com'))).rows).toEqual(expected);
	expect((await responsesOf(byId(1), { campaignId: byId(4102) })).rows).toEqual([expected[1]]);
	expect(await responsesOf(byId(2))).toMatchObject({ rows: [], error: undefined });
	expect((await responsesOf(byId(3))).error.httpCode).toBe('404');
	expect((await responsesOf(byEmail('x@example.com'))).error.message).toContain(
		'No prospect has this email',
	);
});

describe('a list of 2,500 prospects', () => {
	const LIST = { resource: 'prospect', operation: 'getAll', returnAll: true };
	const oneAtATime = { credential: { requestsAtOnce: 1 } };
	beforeEach(() => void store(...many(2500)));

	test.each([1, 2])('is an error if it lacks the page after %i', async (after) => {
		woodpecker.fault({ after, times: 1, reply: ok({ message: 'There are no prospects.' }) });
		expect((await run(LIST, [{}], oneAtATime)).error.message).toContain('only a part of the list');
	});

	test('is none if the latest total has shrunk', async () => {
		woodpecker.fault({ after: 2, reply: { ...ok([]), headers: { 'x-total-count': '2000' } } });
		expect((await run(LIST, [{}], oneAtATime)).rows).toHaveLength(2000);
	});
});
