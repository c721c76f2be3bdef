import { guest } from '../../standIn/data';
import { ok } from '../../standIn/replies';
import { CONTINUE, pairing, summary } from '../../support/scenario';
import { A, B, useSheet } from './sheet';

const { woodpecker, apply, holders } = useSheet('revokeEverywhere');
const revoke = (emails, options = {}, settings?) =>
	apply(
		emails.map((email) => ({ email })),
		{ email: '={{ $json.email }}', options },
		settings,
	);

test('people share one reading of the lists, and get a row for each company', async () => {
	const { rows, items } = await revoke([
		'GUEST7002@example.com',
		'guest7002@exmple.com',
		'guest7006@example.com',
		'guest7001@example.com',
	]);
	expect(rows).toMatchObject([
		{ company: A, change: 'Mailboxes revoked' },
		{ company: B, change: 'Mailboxes revoked' },
		{
			error: expect.stringMatching(/"guest7002@exmple.com". Did you mean "guest7002@example.com"/),
		},
		{ company: 'Example Former Client', status: 'updated' },
		{ company: A, status: 'unchanged' },
	]);
	expect(pairing(items)).toEqual([0, 0, 1, 2, 3]);
	// One more read checks the first change.
	expect([holders(), woodpecker.sent('GET').length]).toEqual([[], 5]);
});

test.each([
	['jo@bücher.example', 'jo@xn--bcher-kva.example'],
	['jo@xn--bcher-kva.example', 'Jo@Bücher.example'],
])('a guest stored as %s is found as %s', async (stored, typed) => {
	const guests = woodpecker.state.companies.flatMap(({ users }) => users);
	for (const one of guests) if (one.email === 'guest7002@example.com') one.email = stored;
	expect((await revoke([typed])).rows).toMatchObject([
		{ company: A, email: stored, change: 'Mailboxes revoked' },
		{ company: B, email: stored, change: 'Mailboxes revoked' },
	]);
});

test('a client that cannot be read is named', async () => {
	woodpecker.fault({ on: /502.users/, reply: { status: 403 } });
	const { rows } = await revoke(['guest7002@example.com', 'guest7004@example.com']);
	expect(rows).toMatchObject([
		{ error: expect.stringContaining(B) },
		{ company: A, status: 'updated' },
		{ error: expect.stringContaining(B) },
	]);
	expect((await revoke(['guest7006@example.com'], {}, {})).error.description).toContain(B);
	expect(holders()).toEqual([7005]);
});

test('a retry reports what the first try revoked', async () => {
	woodpecker.fault({ on: /502.users/, times: 1, reply: { status: 403 } });
	const { rows } = await revoke(
		['guest7002@example.com'],
		{},
		{ ...CONTINUE, retryOnFail: true, waitBetweenTries: 1 },
	);
	expect(rows.map(({ change }) => change)).toEqual(Array(2).fill('Mailboxes revoked'));
});

test('Dry Run and Verify apply', async () => {
	expect(summary((await revoke(['guest7006@example.com'], { dryRun: true })).rows)).toEqual([
		'would_update',
	]);
	expect(woodpecker.sent('PUT')).toEqual([]);
	woodpecker.fault({ on: /^PUT/, reply: ok() });
	expect((await revoke(['guest7006@example.com'], { verify: true })).rows[0].error).toContain(
		'does not show it',
	);
});

describe('a list that shifts between two pages', () => {
	function shift(times) {
		const { users } = woodpecker.company(501);
		users.unshift(...Array.from({ length: 48 }, (_, n) => guest(n + 1)));
		// The second page, after someone on the first has left. Guest 7002 was at its top.
		const pagination_data = { total_elements: 51, total_pages: 2 };
		for (let n = 0; n < times; n++)
			woodpecker.fault({
				on: /501.users/,
				after: 1 + n,
				times: 1,
				reply: ok({ content: users.slice(51), pagination_data }),
			});
	}

	test('is read again', async () => {
		shift(1);
		expect([summary((await revoke(['guest7002@example.com'])).rows), holders()]).toEqual([
			['updated', 'updated'],
			[7006],
		]);
	});

	test('and then fails its client', async () => {
		shift(2);
		expect((await revoke(['guest7002@example.com'])).rows).toMatchObject([
			{ error: expect.stringMatching(/kept changing.*Example Client A/) },
			{ company: B },
		]);
	});
});
