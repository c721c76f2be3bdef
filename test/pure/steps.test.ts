import { generatedCompanies } from '../standIn/data';
import { guestsAsJson } from '../support/parameters';
import { A, AT_FIRST, B, CONTINUE, person, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const SYNC = { operation: 'sync' };
const statuses = ({ rows }) => rows.map((row) => row.status ?? row.error.split('. ')[0]);

describe('a change that is written only if no row failed', () => {
	test('is written after the others', async () => {
		expect(statuses(await run(SYNC, [person(7001)]))).toEqual(['updated', 'updated']);
		expect([woodpecker.writes.length, woodpecker.holders]).toEqual([2, [7001, 7005, 7006]]);
	});

	test('is skipped if one of them fails', async () => {
		woodpecker.fail(/PUT/, 403);
		const { rows } = await run(SYNC, [person(7001)], CONTINUE);
		expect([rows[1].status, woodpecker.writes.length]).toEqual(['skipped', 1]);
	});
});

test('a dry run sends nothing, and a real one updates before it invites', async () => {
	const list = [person(1, 'none', { Name: 'New' }), person(7001), person(7003, 'none')];
	expect(statuses(await run({ operation: 'upsert', dryRun: true }, list))).toEqual([
		'would_invite',
		'would_update',
		'unchanged',
	]);
	expect(woodpecker.writes).toEqual([]);
	expect(statuses(await run({ operation: 'upsert' }, list))).toEqual([
		'invited',
		'updated',
		'unchanged',
	]);
	expect(woodpecker.writes).toEqual([saying('PUT'), saying('POST')]);
});

test('the later of two values for a guest is written last', async () => {
	await run({}, [
		person(7001),
		person(7001),
		person(7001, 'none'),
		person(7004, 'mailboxes', { Client: B }),
	]);
	expect([woodpecker.writes.length, woodpecker.holders]).toEqual([4, [7002, 7004, 7005, 7006]]);
});

test('a trusted ID that Woodpecker refuses is told from the others', async () => {
	const guests = [7001, 9001].map((id) => ({ id, permissions: 'mailboxes' }));
	expect(statuses(await run(guestsAsJson(guests, { trustIds: true }), [{}], CONTINUE))).toEqual([
		'updated',
		'No guest has this ID',
	]);
});

describe('Verify', () => {
	const VERIFY = { options: { verify: '={{ $json.verify }}', skipFirstCheck: true } };
	const list = [
		person(7001, 'mailboxes', { verify: true }),
		person(7003, 'mailboxes', { verify: false }),
	];

	test('marks the rows that it has read back', async () =>
		expect((await run(VERIFY, list)).rows.map(({ verified }) => verified)).toEqual([true, null]));

	test('fails those that Woodpecker does not show', async () => {
		woodpecker.fail(/PUT/, 200);
		expect(statuses(await run(VERIFY, list, CONTINUE))).toEqual([
			saying('does not show it'),
			'updated',
		]);
	});

	test('does not read for a write that failed', async () => {
		woodpecker.fail(/PUT/, 403);
		expect(statuses(await run(VERIFY, list, CONTINUE))).toEqual(
			Array(2).fill(saying('does not let')),
		);
	});

	test.each([9001, 1])('fails the trusted ID %i, which is no guest', async (id) => {
		woodpecker.behaviour.unknownGuest = 200;
		const parameters = guestsAsJson([{ id, permissions: [] }], { trustIds: true, verify: true });
		expect((await run(parameters)).error).toContain('No guest has this ID');
	});
});

describe('the report', () => {
	test('is one item, or none without news', async () => {
		const quiet = (list) => run({ options: { onlyIfChanged: true } }, list);
		expect([(await quiet([person(7002)])).rows, statuses(await quiet([person(7001)]))]).toEqual([
			[],
			['updated'],
		]);
		expect((await quiet([person(7003, 'typo')])).error).toBeDefined();
		const summary = await summaryOf({}, [person(7002), person(7003, 'typo')], CONTINUE);
		expect(summary.failed).toEqual([
			{
				row: 'item 1',
				company: A,
				email: 'guest7003@example.com',
				error: saying('unknown permission'),
			},
		]);
	});

	test('hints at the totals, an end to come and the clients that were left alone', async () => {
		const hintsOf = async (...args) => (await run(...args)).hints.join('\n');
		const ending = (Until) => [person(7002, 'mailboxes', { Until }), person(7001, 'none')];
		expect(await hintsOf(SYNC, ending('2999-01-01'))).toMatch(
			/Already right: 2[^]*left alone[^]*does not keep that date/,
		);
		expect(await hintsOf({}, ending('2020-01-01'))).not.toMatch(/left alone|still to come/);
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
		const list = [person(1, 'none', { Name: 'New' }), person(7001), person(7002, 'none')];
		const { rows } = await run({ operation: 'upsert', dryRun: true }, list);
		expect(rows.map(({ note }) => /deactivated/.test(note))).toEqual([true, true, false]);
	});

	test('only a row of a dry run says when it was previewed', async () => {
		const rowOf = async (dryRun) => (await run({ dryRun }, [person(7001)])).rows[0];
		expect(await rowOf(true)).toHaveProperty('previewed_at');
		expect(await rowOf(false)).not.toHaveProperty('previewed_at');
	});

	test('marks the rows of a dry run that would be refused', async () => {
		const refused = async (maxRevocations) =>
			(await run({ dryRun: true, options: { maxRevocations } }, [person(7002, 'none')])).rows[0]
				.would_be_refused;
		expect([await refused(0), await refused(1)]).toEqual([true, undefined]);
	});
});

describe('Revoke Everywhere under Stop', () => {
	const revoke = (email) => run({ operation: 'revokeEverywhere', email });

	test.each([/501.users/, /PUT.*501/])(
		'revokes wherever it can when %s fails, and then fails',
		async (request) => {
			woodpecker.fail(request, 403);
			const { error } = await revoke('guest7002@example.com');
			expect([error, woodpecker.holders]).toEqual([
				saying(new RegExp(`"${A}".*This run changed: .* at ${B}`)),
				[7002, 7006],
			]);
		},
	);

	test('names every client that it could not read', async () => {
		woodpecker.state.companies.push(...generatedCompanies(2, 1));
		woodpecker.fail(/\/\d.users/, 403);
		expect((await revoke('nobody@example.com')).error).toContain(
			'the clients "Client 1", "Client 2" could not be read',
		);
		expect(woodpecker.holders).toEqual(AT_FIRST);
	});
});

test('a skipped row of our own output says nothing of permissions, but a sheet with such columns does', async () => {
	const own = {
		company_id: 501,
		Email: 'guest7002@example.com',
		permissions: null,
		status: 'skipped',
	};
	const options = { emptyPermissions: 'revoke' };
	const errorOf = async (row) => (await run({ options }, [row])).error;
	expect([
		await errorOf(own),
		await errorOf({ ...own, permissions: 'mailboxes' }),
		await errorOf({ ...own, status: undefined }),
	]).toEqual([saying('no value'), undefined, undefined]);
});

test("a failed row is linked to its item, unless the item is another guest's", async () => {
	woodpecker.fail(/PUT/, 403);
	const linksOf = async (...args) =>
		(await run(...args, CONTINUE)).items
			.filter(({ json }) => json.error)
			.map(({ pairedItem }) => pairedItem);
	expect([
		await linksOf({ operation: 'revokeEverywhere', email: 'guest7006@example.com' }, [{}]),
		await linksOf(SYNC, [person(7001, 'none')]),
	]).toEqual([[{ item: 0 }], [[]]]);
});

test('an error counts as not sent only the rows that needed a request', async () => {
	woodpecker.fail(/PUT/, 403, { after: 1 });
	const list = [person(7001), person(7002), person(7003), person(1, 'none', { Name: 'New' })];
	expect((await run({ operation: 'upsert' }, list)).error).toMatch(/ 1 row was not sent/);
});
