import { ok } from '../standIn/replies';
import { CONTINUE, skipWaits, summary, useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
const listOf = (account) =>
	account === 'agency' ? woodpecker.state.agencyBlacklist : woodpecker.state.own.blacklist;
const change = (operation, entries, parameters = {}) =>
	run(
		{ resource: 'blacklist', operation, entries: '={{ $json.entries }}', ...parameters },
		[{ entries }],
		CONTINUE,
	);
const getAll = (parameters) =>
	run({ resource: 'blacklist', operation: 'getAll', returnAll: true, ...parameters });
const addresses = (count) => Array.from({ length: count }, (_, n) => `lead${n}@example.com`);
const domains = { entryType: 'domains' };

describe.each([
	['own', false],
	['own', true],
	['agency', false],
])('the %s list (older edition: %s)', (account, olderBlacklist) => {
	beforeEach(() => void (woodpecker.behaviour.olderBlacklist = olderBlacklist));

	test('Add reports new and listed entries, and fails one that was dropped in silence', async () => {
		listOf(account).domains.push('b.example');
		const { rows } = await change('add', '@A.example;\nhttps://b.example/, c.invalid, a.example', {
			account,
			...domains,
		});
		expect(rows.map(({ domain }) => domain)).toEqual([
			'a.example',
			'b.example',
			undefined,
			'a.example',
		]);
		expect(rows[2].error).toContain('did not blacklist');
		expect(listOf(account).domains).toEqual(['b.example', 'a.example']);
	});

	test.each([
		['@Example.com', 'domains', { domain: 'example.com' }],
		['https://example.com/', 'domains', { domain: 'example.com' }],
		['%example', 'domains', { domain: '%example' }],
		['Name <a@example.com>', 'emails', { email: 'a@example.com' }],
	])('Get Many finds %s as Add wrote it', async (entry, entryType, listed) => {
		await change('add', entry, { account, entryType });
		expect((await getAll({ account, entryType, filters: { entry } })).rows).toEqual([listed]);
	});

	test('Remove fails an entry that is still listed', async () => {
		listOf(account).domains.push('a.example');
		woodpecker.fault({ on: /^DELETE/, reply: ok(olderBlacklist ? undefined : { domains: [] }) });
		expect((await change('remove', 'a.example', { account, ...domains })).rows[0].error).toContain(
			'still on the list',
		);
	});

	test('Add sends 500 a request', async () => {
		expect(summary((await change('add', addresses(1001), { account })).rows)).toEqual(
			Array(1001).fill('blacklisted'),
		);
		expect(woodpecker.sent('POST').map(({ body }) => body.emails.length)).toEqual([500, 500, 1]);
	});

	test('Remove claims only what Woodpecker confirms', async () => {
		listOf(account).domains.push('a.example', 'c.example');
		const { rows } = await change('remove', 'a.example, b.example', { account, ...domains });
		const isConfirmed = account === 'own' && !olderBlacklist;
		expect(summary(rows)).toEqual(
			isConfirmed ? ['removed', 'not_listed'] : Array(2).fill('removed_if_listed'),
		);
		expect(listOf(account).domains).toEqual(['c.example']);
	});

	test('Get Many pages from 0, and looks up one entry', async () => {
		listOf(account).emails.push(...addresses(1000));
		expect((await getAll({ account })).rows).toEqual(addresses(1000).map((email) => ({ email })));
		expect(woodpecker.requests.map(({ query }) => query.page)).toEqual(['0', '1']);
		expect((await getAll({ account, filters: { entry: 'Lead7@example.com' } })).rows).toEqual([
			{ email: 'lead7@example.com' },
		]);
		expect(await getAll({ account, ...domains })).toMatchObject({ rows: [], error: undefined });
	});
});

test("emails can be removed from an account's list, and the % wildcard added agency-wide", async () => {
	listOf('own').emails.push('a@example.com');
	expect((await change('remove', 'A@example.com')).rows).toEqual([
		{ email: 'a@example.com', status: 'removed' },
	]);
	expect(
		summary((await change('add', '%.example', { account: 'agency', ...domains })).rows),
	).toEqual(['blacklisted']);
});

test.each([
	['add', '%', domains, 'block everyone'],
	['add', '%.%', { account: 'agency', ...domains }, 'block everyone'],
	['add', 'a@example.com', domains, "'Entry Type' to 'Emails'"],
	['add', 'example', domains, 'not a domain'],
	['add', 'https://www.example.com', domains, 'Leave out "www."'],
	['add', 'example.com', {}, "'Entry Type' to 'Domains'"],
	['add', 'example', {}, 'not a valid email'],
	['add', undefined, {}, 'no value'],
	['add', ' , ', {}, 'no value'],
])('%s of %j is refused', async (operation, entries, parameters, message) => {
	expect((await change(operation, entries, parameters)).rows).toEqual([
		{ error: expect.stringContaining(message) },
	]);
	expect(woodpecker.requests).toEqual([]);
});

test('a comma cannot widen a look-up', async () => {
	expect((await getAll({ filters: { entry: 'a@example.com,*' } })).error.message).toContain(
		'holds a comma',
	);
});

test.each([
	['removes', ['removed', 'not_listed']],
	['ignores', [expect.stringContaining('still on the list'), 'not_listed']],
	[404, Array(2).fill(expect.stringContaining('could not find'))],
])(
	'removing agency-wide emails is reported from the list (Woodpecker %s)',
	async (answer, statuses) => {
		woodpecker.behaviour.removingAgencyEmails = answer;
		listOf('agency').emails.push('a@example.com');
		expect(
			summary((await change('remove', 'a@example.com, b@example.com', { account: 'agency' })).rows),
		).toEqual(statuses);
		expect(woodpecker.sent('DELETE')[0].path).toBe('/v2/agency/blacklist/emails');
	},
);

test('an entry that a lost answer removed is not called `not_listed`', async () => {
	skipWaits();
	listOf('own').emails.push('a@example.com');
	woodpecker.fault({ times: 1, applied: true, reply: 'reset' });
	expect(summary((await change('remove', 'a@example.com')).rows)).toEqual(['removed_if_listed']);
});

test.each([
	[
		{ emails: addresses(499) },
		'499 entries were already blacklisted. For 1 entry, Woodpecker took',
	],
	[undefined, 'For 500 entries, Woodpecker took'],
])('an error midway counts only what an answer named (%#)', async (body, said) => {
	woodpecker.fault({ on: /^POST/, times: 1, reply: { status: 200, body } });
	woodpecker.fault({ on: /^POST/, reply: { status: 403 } });
	const entries = addresses(501).join();
	const { error } = await run({ resource: 'blacklist', operation: 'add', entries });
	expect(error.description).toContain(said);
});

test('Get Many says which kind it lists', async () =>
	expect((await run({ resource: 'blacklist', operation: 'getAll' })).hints).toEqual([
		expect.stringContaining("'Entry Type' to 'Domains'"),
	]));
