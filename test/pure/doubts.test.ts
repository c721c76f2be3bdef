import { AT_FIRST, CONTINUE, person, timeIs, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run } = useMemory();
beforeEach(() => void timeIs('2026-12-24T12:00Z'));

const SYNC = { operation: 'sync' };
const EXPIRED = { Until: '2026-12-01' };
const statuses = (rows) =>
	rows.map(({ email, status, error }) => (error ? 'failed' : `${email.slice(5, 9)} ${status}`));

describe.each([
	['a column of dates', { 'Termination Date': '2026-12-20' }, /^A column of dates/],
	['a word', { Status: 'Terminated' }, /may have left/],
	['a time zone', { Until: '2026-12-23T23:00:00.000Z' }, /could be a time that has passed/],
])('a doubt about %s', (_, cells, question) => {
	const inDoubt = person(7003, 'mailboxes', cells);
	const WAYS_TO_LEAVE = [
		['none', [person(7002, 'none')]],
		['an expired row', [person(7002, 'mailboxes', EXPIRED)]],
		['absence', []],
	];

	test.each(WAYS_TO_LEAVE)(
		'under Stop holds up grants, but no revocation by %s',
		async (_, leaver) => {
			const { error } = await run(SYNC, [person(7001), inDoubt, ...leaver]);
			expect([error, woodpecker.holders]).toEqual([saying(question), [7005, 7006]]);
			expect(error).toMatch(
				/item 1.*only revoked.*1 row was not sent.*This run changed: guest7002@/,
			);
		},
	);

	test.each(WAYS_TO_LEAVE)('under Continue fails only its row, beside %s', async (_, leaver) => {
		const { rows } = await run(SYNC, [person(7001), inDoubt, ...leaver], CONTINUE);
		expect([statuses(rows), rows[2].error, woodpecker.holders]).toEqual([
			['7002 updated', '7001 updated', 'failed'],
			saying(question),
			[7001, 7005, 7006],
		]);
	});

	test('leaves its guest alone, who counts as listed', async () => {
		const { error } = await run(SYNC, [person(7002, 'mailboxes', cells), person(7001, 'none')]);
		expect([error, woodpecker.writes]).toEqual([saying(/Nothing was changed/), []]);
		expect(error).not.toMatch(/only revoked|have to be corrected/);
	});

	test('is none in a row that says none', async () => {
		const { error } = await run(SYNC, [person(7001), person(7002, 'none', cells)]);
		expect([error, woodpecker.holders]).toEqual([undefined, [7001, 7005, 7006]]);
	});

	test('passes no limit', async () => {
		const { error } = await run({ ...SYNC, maxRevocations: 0 }, [inDoubt]);
		expect([error, woodpecker.writes]).toEqual([saying(/^Too many/), []]);
	});

	test('is still checked for slips', async () => {
		const slip = { ...inDoubt, Email: 'guest7002@example.con' };
		const { rows } = await run(SYNC, [person(7001, 'none'), slip], CONTINUE);
		expect([rows[1].error, woodpecker.writes]).toEqual([saying('misspelt'), []]);
	});

	test('does not excuse another failed row', async () => {
		const { error } = await run(SYNC, [person(7001, 'typo'), inDoubt, person(7002, 'none')]);
		expect([error, woodpecker.writes]).toEqual([saying(/item 0.*typo/), []]);
		expect(error).toContain('item 1');
	});

	test('mails nobody under Stop, and not its own person under Continue', async () => {
		const list = [person(1, 'mailboxes', cells), person(2)].map((row) => ({ ...row, Name: 'New' }));
		const { error } = await run({ operation: 'upsert' }, list);
		expect([error, woodpecker.writes]).toEqual([saying(question), []]);
		const { rows } = await run({ operation: 'upsert' }, list, CONTINUE);
		expect(rows).toMatchObject([{ error: saying(question) }, { status: 'invited' }]);
	});

	test("holds back a revocation that its person's later row would take back", async () => {
		const list = [person(7002, 'none'), person(7002, 'mailboxes', cells)];
		expect([statuses((await run({}, list, CONTINUE)).rows), woodpecker.holders]).toEqual([
			['failed', 'failed'],
			AT_FIRST,
		]);
	});

	test('in a dry run under Stop names whom a real run would revoke, if that is anyone', async () => {
		const errorOf = async (more, ...list) =>
			(await run({ ...SYNC, dryRun: true, ...more }, [person(7001), inDoubt, ...list])).error;
		expect(await errorOf({})).toMatch(/would revoke guest7002@example.com at [^,]*\. Nothing was/);
		for (const error of [
			await errorOf({}, person(7002)),
			await errorOf({}, person(7003, 'typo')),
			await errorOf({ maxRevocations: 0 }),
		])
			expect(error).not.toContain('would revoke');
		expect(woodpecker.writes).toEqual([]);
	});

	test('under Stop sends no revocation that a grant was to follow', async () => {
		const { error } = await run({}, [person(7002, 'none'), person(7002), inDoubt]);
		expect([error, woodpecker.writes]).toEqual([saying(question), []]);
	});
});

test.each([
	[{ Status: 'Terminated' }, 'failed'],
	[{ 'Termination Date': '2026-01-31' }, 'failed'],
	// An expired row replaces no grant, so the guest has access in either time zone.
	[{ Until: '2026-12-23T23:00:00.000Z' }, '7001 updated'],
])('a grant before a row in doubt, %j, is %s', async (cells, first) => {
	const list = [person(7001), person(7001, 'mailboxes', cells)];
	expect(statuses((await run({}, list, CONTINUE)).rows)).toEqual([first, 'failed']);
});

describe('an expired row beside a column in question', () => {
	const extendedTo = async (cell, more = {}) => {
		const list = [
			person(7002, 'mailboxes', { ...EXPIRED, 'Moved To': cell }),
			person(7003, 'none', { 'Moved To': '2020-01-01' }),
		];
		return await run({ options: more }, list);
	};

	test.each([
		...['2026-12-24', '2026-12-01 to 2027-03-31', '2026-01-31 -> 31.03.2027'],
		...['2026-11-30 + 3 months', 'not yet known', 'April or none', true],
		...['2026-12-25', '25.12.2026', '03/04/2027', '12/28/26', 'Dec 2026', '30/11', 'Never', 'TBD'],
		...['31 grudnia 2026 r.', '5-Jan-2027', 46381, 20261225, 1798300000, 1798300000000],
		new Date('2027-01-01'),
		{ start: '2026-01-01', end: '2027-01-01' },
	])('is not revoked if that says %j', async (cell) =>
		expect([(await extendedTo(cell)).error, woodpecker.holders]).toEqual([
			saying(/^A column of dates.*"Moved To".*This concerns item 0\./),
			AT_FIRST,
		]),
	);

	test.each([
		...[
			'',
			'n/a',
			...['-', ' – ', '--', 'No', 'none', 'FALSE', false],
			...['2026-12-01 10:00:00 +0100', '2026-12-01T10:00:00.123+01:00', '2026-11-01 to 2026-12-01'],
			'2026-12-23',
			'2026-12-23T23:00:00Z',
			'23.12.2026',
			'03/04/2026',
			'1/31/26 5:00 PM',
		],
		...['Nov 2026', '31 stycznia 2025 r.', 'Saturday, January 31st, 2026', '2026/05/31 10:00:00'],
		...['Sun May 31 2026 00:00:00 GMT+0200', 46379, 20261223, 1780185600, 1780185600000],
		new Date('2026-01-01'),
		{ start: '2026-01-01', end: null },
	])('is revoked, with a warning, if that says %j', async (cell) => {
		const { error, hints } = await extendedTo(cell);
		expect([error, hints.join(), woodpecker.holders]).toEqual([
			undefined,
			saying(/column of dates.*No row was left alone/),
			[7005, 7006],
		]);
	});

	test('is not revoked on a day that was picked east of UTC', async () => {
		timeIs('2026-12-24T00:00Z');
		const list = [
			person(7002, 'mailboxes', { ...EXPIRED, 'Moved To': '2026-12-23T11:00:00.000Z' }),
		];
		const { error } = await run({}, list, { timeZone: 'Pacific/Auckland' });
		expect([error, woodpecker.holders]).toEqual([saying('Moved To'), AT_FIRST]);
	});

	test('follows Date Order', async () => {
		timeIs('2026-03-20T12:00Z');
		const list = [person(7002, 'none', { 'Moved To': '03/04/2026' })];
		const { error } = await run({}, list);
		await run({ options: { dateOrder: 'monthFirst' } }, list);
		expect([error, woodpecker.holders]).toEqual([saying('Moved To'), [7005, 7006]]);
	});

	test("is not revoked if another of the person's rows has a date to come", async () => {
		const list = [
			person(7002, '', { 'Moved To': '2027-01-01' }),
			person(7002, 'mailboxes', EXPIRED),
		];
		const { rows } = await run({ options: { emptyPermissions: 'skip' } }, list, CONTINUE);
		expect(statuses(rows)).toEqual(['7002 skipped', 'failed']);
	});
});

test.each(['Never', '-'])('a row that says %s under such a column grants', async (Ends) => {
	const list = [
		person(7001, 'mailboxes', { Ends }),
		person(7003, 'mailboxes', { Ends: '2027-01-01' }),
	];
	expect(statuses((await run({}, list, CONTINUE)).rows)).toEqual(['7001 updated', 'failed']);
});

test('an invitation without permissions is in doubt too', async () => {
	const row = { ...person(1, 'none', { Ends: '2026-01-01' }), Name: 'New' };
	expect([(await run({ operation: 'invite' }, [row])).error, woodpecker.writes]).toEqual([
		saying('"Ends"'),
		[],
	]);
});

test('a second address still stops every row', async () => {
	const list = [
		person(7002, 'none'),
		person(7001, 'mailboxes', { 'Requested For': 'a@example.com' }),
	];
	expect([statuses((await run({}, list, CONTINUE)).rows), woodpecker.log]).toEqual([
		['failed', 'failed'],
		[],
	]);
});

test('the question stands before the rows that failed for other reasons', async () => {
	const { error } = await run({}, [
		person(7001, 'typo'),
		person(7002, 'none', { Ends: '2026-01-01' }),
	]);
	expect(error).toMatch(/^A column of dates.*"Ends".*corrected too:<br>• item 0/);
});

test('a row that says none is revoked on the day that its column names', async () => {
	await run({}, [person(7002, 'none', { 'Termination Date': '2026-12-24' })]);
	expect(woodpecker.holders).toEqual([7005, 7006]);
});

test('a retry asks its question once', async () => {
	const { error } = await run(SYNC, [person(7001, 'mailboxes', { Ends: '2026-01-01' })], {
		tries: 2,
	});
	expect(error.match(/A column of dates/g)).toHaveLength(1);
});

test('a question that leaves no row alone is a warning, and one that does is not', async () => {
	const { hints } = await run(
		{},
		[
			person(7001, 'mailboxes', { Ends: '2027-01-01' }),
			person(7003, 'mailboxes', { Status: 'Terminated' }),
		],
		CONTINUE,
	);
	expect(hints.join()).not.toContain('No row was left alone');
	const beside = await run(
		{},
		[
			person(7001, 'none', { Ends: '2026-01-01' }),
			person(7003, 'mailboxes', { Status: 'Terminated' }),
		],
		CONTINUE,
	);
	expect(beside.hints.join()).toMatch(/column of dates.*No row was left alone/);
});

test('a row that is skipped is not in doubt, and settles none', async () => {
	const list = [
		person(7001),
		person(7001, 'mailboxes', { Status: 'Terminated' }),
		person(7001, ''),
	];
	const { rows } = await run({ options: { emptyPermissions: 'skip' } }, list, CONTINUE);
	expect(statuses(rows)).toEqual(['failed', 'failed', '7001 skipped']);
});
