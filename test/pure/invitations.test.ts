import { A, B, CONTINUE, person, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const statuses = ({ rows }) => rows.map((row) => row.status ?? row.error.split('. ')[0]);
const named = (Email, Permissions = 'none') => ({ Client: A, Name: 'Name', Email, Permissions });

test('an invitation is mailed once, by any row and any try', async () => {
	woodpecker.fail(/POST/, 502, { applied: true });
	const list = [1, 1, 2].map((id) => person(id, 'none', { Name: 'New' }));
	await run({ operation: 'invite' }, list, { tries: 2 });
	expect(woodpecker.state.mails).toEqual(['guest1@example.com', 'guest2@example.com']);
});

test('a retry does not mail again whom a lost answer may have mailed', async () => {
	const list = ['One', 'Two'].map((Name) => person(1, 'none', { Name }));
	woodpecker.fail(/POST/, 502, { applied: true });
	await run({ operation: 'invite' }, list, { ...CONTINUE, tries: 2 });
	expect(woodpecker.state.mails).toHaveLength(1);
});

test('the same person is invited at each of two clients, with the details of each row', async () => {
	const list = [
		person(1, 'none', { Name: 'One' }),
		person(1, 'mailboxes', { Name: 'Two', Client: 'Example Client B' }),
	];
	expect((await run({ operation: 'invite' }, list)).rows).toMatchObject([
		{ status: 'invited' },
		{ status: 'invited' },
	]);
});

test("rows go to their own client, and a client's refusal is not tried row by row", async () => {
	const list = [A, B, B].map((Client, n) => person(n, 'none', { Name: 'New', Client }));
	woodpecker.fail(/502/, 404);
	expect(statuses(await run({ operation: 'invite' }, list, CONTINUE))).toEqual([
		'invited',
		...Array(2).fill(saying('could not find')),
	]);
	expect(woodpecker.writes).toHaveLength(2);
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
			(await run({ operation: 'invite' }, [cells])).hints.join().includes('invitations give none');
		expect([
			await warns(row),
			await warns({ ...row, Permissions }),
			await warns({ ...row, Mailboxes: 'no' }),
		]).toEqual([true, false, false]);
	});

	test.each(['updateGuestPermissions', 'upsert', 'sync'])(
		'%s, which refuses such a table, does not speak of invitations',
		async (operation) => {
			const row = { Client: A, Email: 'new@example.com', Name: 'Ann' };
			const { rows, hints } = await run({ operation }, [row], { continueOnFail: true });
			expect(rows[0].error).toContain("no 'Permissions' column");
			expect(hints.join()).not.toMatch(/invit/);
		},
	);
});
