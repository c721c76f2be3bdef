import { guest } from '../standIn/data';
import { guestsAsJson } from '../support/parameters';
import { NODE_TYPE } from '../support/workflows';
import { A, AT_FIRST, B, CONTINUE, person, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const named = (Email, Permissions = 'none') => ({ Client: A, Name: 'Name', Email, Permissions });

describe('Invite or Update', () => {
	const notesOf = async (list, dryRun = false) =>
		(await summaryOf({ operation: 'upsert', dryRun }, list)).text;

	test.each([true, false])(
		'warns of a slip for a guest without a row (dry run: %s)',
		async (dryRun) =>
			expect(await notesOf([named('guest7002@exmaple.com')], dryRun)).toMatch(
				/slip.*"guest7002@exmaple.com" for "guest7002@example.com" at "Example Client A"/,
			),
	);

	test('does not if that guest has a row, or nobody is near', async () => {
		const everyone = [7001, 7002, 7003].map((id) => person(id));
		expect(await notesOf([named('guest7002@exmaple.com'), ...everyone])).not.toContain('slip');
		expect(await notesOf([named('newcomer@example.com')])).not.toContain('slip');
	});
});

describe('Invite', () => {
	test('says what was asked of Woodpecker, which gives a guest nothing', async () => {
		const list = [named('guest7001@example.com', 'mailboxes')];
		for (const dryRun of [true, false])
			expect((await summaryOf({ operation: 'invite', dryRun }, list)).text).toMatch(
				/Woodpecker (was|would be) asked to invite them, with Mailboxes[^]*changes nothing for someone who is a guest already/,
			);
		expect((await summaryOf({}, [person(7001)])).text).not.toContain('invitation');
	});

	test('warns if the table has no column for the permissions', async () => {
		const { Permissions, ...row } = named('new@example.com');
		const warns = async (cells) =>
			(await run({ operation: 'invite' }, [cells])).hints.join().includes('invited without any');
		expect([
			await warns(row),
			await warns({ ...row, Permissions }),
			await warns({ ...row, Mailboxes: 'no' }),
		]).toEqual([true, false, false]);
	});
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

describe("a refused Sync's summary", () => {
	const ABSENT = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
	const list = [person(7001), person(7003, 'none'), person(7002, 'none'), person(7002, 'none')];
	beforeEach(
		() => void woodpecker.company(501).users.push(...ABSENT.map((id) => guest(id, ['mailboxes']))),
	);

	test('says the refusal once, with all who would have lost', async () => {
		const summary = await summaryOf({ operation: 'sync' }, list, CONTINUE);
		for (const words of [summary.text, summary.html]) {
			expect(words.match(/Too many guests/g)).toHaveLength(1);
			expect(words.match(/guest\d+@/g)).toEqual([7002, ...ABSENT].map((id) => `guest${id}@`));
			expect(words).toMatch(/Nothing was changed[^]*Would have lost[^]*Mailboxes/);
			expect(words).not.toContain('ailed');
		}
		expect(summary).toMatchObject({
			title: 'All rows failed',
			counts: { failed: 4 },
			can_undo: false,
			can_apply: false,
		});
	});

	test('still lists a row that failed by itself', async () =>
		expect(
			(
				await summaryOf(
					{ options: { maxRevocations: 0 } },
					[...list, person(7001, 'typo')],
					CONTINUE,
				)
			).text,
		).toMatch(/Would have lost \(1\)[^]*Failed \(1\)[^]*typo/));

	test('offers no way to apply its dry run', async () => {
		const { hints, rows } = await run(
			{ operation: 'sync', dryRun: true, options: { summary: true } },
			list,
		);
		expect([rows[0].can_apply, hints.join().includes('To apply it')]).toEqual([false, false]);
	});
});

test.each([
	[{ dryRun: true }, 7001, [true, false]],
	[{ dryRun: true }, 7002, [false, false]],
	[{}, 7001, [false, true]],
	[{}, 7002, [false, false]],
	[{ operation: 'invite' }, 7001, [false, false]],
])('the summary of %j for %i can be applied, and undone: %j', async (parameters, id, expected) => {
	const { can_apply, can_undo } = await summaryOf(parameters, [
		person(id, 'mailboxes', { Name: 'Name' }),
	]);
	expect([can_apply, can_undo]).toEqual(expected);
});

test('Revoke Everywhere names each client where the person is still a guest', async () => {
	const revoke = { operation: 'revokeEverywhere', email: 'guest7002@example.com' };
	await run(revoke);
	const { text, still_guest } = await summaryOf(revoke);
	expect(still_guest).toEqual([A, B].map((company) => ({ company, email: revoke.email })));
	expect(text).toMatch(/Held no permission: 2[^]*by hand.*"Example Client A", "Example Client B"/);
});

test('a grant at a deactivated client says so, and a revocation does not', async () => {
	const at = (permissions) =>
		run({}, [person(7006, permissions, { Client: 'Example Former Client' })]);
	const [revoked, granted, other] = [
		await at('none'),
		await at('mailboxes'),
		await run({}, [person(7001)]),
	];
	expect(
		[revoked, granted, other].map(({ rows, hints }) => [
			rows[0].note,
			hints.join().includes('deactivated: "Example Former'),
		]),
	).toEqual([
		[undefined, false],
		['This client is deactivated.', true],
		[undefined, false],
	]);
});

test('a grant at a deactivated client says so, by invitation too', async () => {
	woodpecker.company(501).active = false;
	const list = [named('new@example.com'), person(7001), person(7002, 'none')];
	const { rows } = await run({ operation: 'upsert', dryRun: true }, list);
	expect(rows.map(({ note }) => /deactivated/.test(note))).toEqual([true, true, false]);
});

test('only a row of a dry run says when it was previewed', async () => {
	const rowOf = async (dryRun) => (await run({ dryRun }, [person(7001)])).rows[0];
	expect(await rowOf(true)).toHaveProperty('previewed_at');
	expect(await rowOf(false)).not.toHaveProperty('previewed_at');
});

test("a Sync looks for a slip among the guests of the row's own client", async () => {
	const slips = [person(7002, 'none', { Email: 'guest7002@example.con' })];
	woodpecker.company(502).users.push(guest(1, [], 'zoe.quinn@example.com'));
	slips.push({ Client: B, Email: 'zoe.quinn@example.con', Permissions: 'none' });
	const { rows } = await run({ operation: 'sync' }, slips, CONTINUE);
	expect(rows.flatMap(({ error }) => error ?? [])).toEqual([
		saying('misspelt'),
		saying('misspelt'),
	]);
});
