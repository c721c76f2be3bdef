import { company, guest } from '../standIn/data';
import { guestsAsJson } from '../support/parameters';
import { NODE_TYPE } from '../support/workflows';
import { A, AT_FIRST, CONTINUE, person, timeIs, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const until = (Until, permissions = 'mailboxes', id = 7002) =>
	person(id, permissions, { Until, Name: 'Name' });

beforeEach(() => void timeIs('2026-12-24T12:00Z'));

describe.each(['sync', 'updateGuestPermissions', 'upsert'])('in %s', (operation) => {
	test.each(['2027-06-30', 'Never'])('a renewal until %s wins in either order', async (end) => {
		const list = [until('2026-11-30'), until(end)];
		for (const rows of [list, list.toReversed()]) {
			const { counts } = await summaryOf({ operation }, rows);
			expect([counts.skipped, counts.unchanged, woodpecker.holders]).toEqual([1, 1, AT_FIRST]);
		}
	});
});

test('no end is no Until in the output, and an invitee can be renewed too', async () => {
	const list = [
		until('never', 'mailboxes', 1),
		until('2026-11-30', 'mailboxes', 1),
		until('2026-11-30'),
	];
	const { rows } = await run({ operation: 'upsert' }, list);
	expect([rows.map(({ status }) => status), rows[0].until, rows[1].reason]).toEqual([
		['invited', 'skipped', 'updated'],
		null,
		saying('later Until'),
	]);
});

test('rows that have not expired still disagree', async () =>
	expect(
		(await run({ operation: 'sync' }, [until('2027-01-31', 'none'), until('2027-06-30')])).error,
	).toContain('different permissions'));

test.each([
	[until(''), /renewed.*has no Until/],
	[until('03/04/2027'), /renewed.*has failed/],
	[{ ...until('03/04/2027'), Client: 501 }, /renewed.*has failed/],
])('an expired row beside %j fails, and revokes nobody', async (other, cause) => {
	const { rows } = await run({}, [other, until('2026-11-30')], CONTINUE);
	expect([rows[1].error, woodpecker.holders]).toEqual([saying(cause), AT_FIRST]);
});

test.each([until('', 'none'), { ...until('typo'), Client: 502 }, until('typo', 'none', 7001)])(
	'an expired row beside %j revokes',
	async (other) => {
		await run({}, [other, { ...until('2026-11-30'), Start: '2027-01-01' }], CONTINUE);
		expect(woodpecker.holders).toEqual([7005, 7006]);
	},
);

test('a renewal that has not begun keeps nobody in', async () => {
	await run({}, [until('2026-11-30'), { ...until('2027-06-30'), Start: '2027-01-04' }]);
	expect(woodpecker.holders).toEqual([7005, 7006]);
});

test('an expired row revokes although its empty cell is skipped', async () => {
	const skipping = { options: { emptyPermissions: 'skip' } };
	await run(skipping, [until('2026-11-30', '')]);
	expect(woodpecker.holders).toEqual([7005, 7006]);
});

test.each([
	['2026-12-23', {}, undefined],
	['2026-11-23', {}, undefined],
	['2026-11-22', {}, saying('25%')],
	['2026-12-23', { maxRevocations: 2 }, saying('the limit is 2')],
])('three of ten that ended on %s (%j)', async (day, limits, error) => {
	const users = Array.from({ length: 10 }, (_, n) => guest(n + 1, ['mailboxes']));
	woodpecker.state.companies = [company(501, A, users)];
	const list = users.map(({ id }) => until(id <= 3 ? day : '', 'mailboxes', id));
	expect((await run({ operation: 'sync', ...limits }, list)).error).toEqual(error);
});

describe.each([
	['summary', async () => [await summaryOf({ dryRun: true }, [person(7001)])]],
	['rows', async () => (await run({ dryRun: true }, [person(7001)])).rows],
])("a dry run's %s", (_, preview) => {
	const apply = (input, options = {}, settings = {}) =>
		run({ operation: 'applyChanges', options }, input, settings);

	test('is applied for seven days, or as long as the option says', async () => {
		const input = await preview();
		timeIs('2026-12-31T12:00:01Z');
		expect([
			(await apply(input)).error,
			(await apply(input, {}, CONTINUE)).rows,
			woodpecker.holders,
		]).toEqual([
			saying(/too old.*2026-12-24.*7 days.*'Max Age \(Days\)'/),
			[{ error: saying('too old') }],
			AT_FIRST,
		]);
		expect((await apply(input, { maxAgeDays: 8 })).error).toBeUndefined();
		timeIs('2026-12-31T12:00Z');
		const { error, hints } = await apply(input);
		expect([error, hints.join()]).toEqual([
			undefined,
			expect.not.stringContaining('do not say when'),
		]);
	});
});

test('rows without a time get a warning, and Undo has no limit', async () => {
	const { rows } = await run({ dryRun: true }, [person(7001)]);
	delete rows[0].previewed_at;
	const applied = await summaryOf({ operation: 'applyChanges' }, rows);
	timeIs('2027-12-24T12:00Z');
	await run({ operation: 'undoChanges' }, [applied]);
	expect([applied.text, applied.counts.gained, woodpecker.holders]).toEqual([
		saying('do not say when'),
		1,
		AT_FIRST,
	]);
});

test('an expired row beside one that gives nothing is no renewal', async () =>
	expect((await run({}, [until('2026-11-30'), until('', 'none')])).rows).toMatchObject([
		{ status: 'updated' },
		{},
	]));

test("one invitee's renewal is not another's", async () => {
	const list = [until('2027-06-30', 'mailboxes', 1), until('2026-11-30', 'mailboxes', 2)];
	const { rows } = await run({ operation: 'upsert' }, list);
	expect([rows[0].status, rows[1].reason]).toEqual([
		'invited',
		expect.not.stringContaining('later Until'),
	]);
});

test('a failed row without a client may be the renewal', async () => {
	const { rows } = await run(
		{},
		[until('2026-11-30'), { ...until('2027-06-30'), Client: '' }],
		CONTINUE,
	);
	expect(rows[0].error).toContain('has failed');
});

test('for a tool, a grant whose Until has passed is an error', async () => {
	const tool = { type: `${NODE_TYPE}Tool` };
	const giving = (permissions) => guestsAsJson([{ id: 7002, permissions, until: '2024-12-31' }]);
	expect([(await run(giving('mailboxes'), [{}], tool)).error, woodpecker.holders]).toEqual([
		saying(/'Until' has passed.*check the year/),
		AT_FIRST,
	]);
	expect((await run(giving('none'), [{}], tool)).rows[0].changed).toBe(true);
});
