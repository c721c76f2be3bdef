// Input that is not certain changes nobody, and errors say whose row it is.
import { guest } from '../../standIn/data';
import { ok } from '../../standIn/replies';
import { withFiles } from '../../support/engine';
import { guestsAsJson } from '../../support/parameters';
import { CONTINUE, summary } from '../../support/scenario';
import { A, AT_FIRST, B, person, useSheet } from './sheet';

const { woodpecker, apply, holders } = useSheet('updateGuestPermissions');
const boxes = (...cells) =>
	cells.map((Mailboxes, n) => ({ Company: A, Email: `guest700${2 - n}@example.com`, Mailboxes }));

test('a label that is not understood whole grants nothing', async () => {
	const { rows } = await apply(boxes(['Give read-only access'], ['Can only view campaigns']));
	expect([summary(rows), holders()]).toEqual([
		Array(2).fill(expect.stringContaining('neither yes nor no')),
		AT_FIRST,
	]);
});

test('[] in every row is an empty column, but in one submission it is no', async () => {
	expect(summary((await apply(boxes([], []))).rows)).toEqual(
		Array(2).fill("'Permissions' is empty"),
	);
	expect(summary((await apply(boxes([]))).rows)).toEqual(['updated']);
});

test("an item that has swallowed another row fails, and Sync spares that row's guest", async () => {
	const { rows } = await apply(
		[{ ...person(7001), Notes: `a\n${A},guest7002@example.com,mailboxes,b` }, person(7003)],
		{ operation: 'sync' },
	);
	expect([summary(rows), holders()]).toEqual([
		['A stray quote may have joined several rows', 'updated', 'skipped'],
		[7002, 7003, 7005, 7006],
	]);
});

test("a template's empty value skips only its own guest", async () => {
	const template =
		'=[{"id": 7002, "permissions": "{{ $json.a }}"}, {"id": 7001, "permissions": "{{ $json.b }}"}]';
	const { rows } = await apply(
		[{ a: 'none', b: '' }],
		guestsAsJson(template, { emptyPermissions: 'skip' }),
	);
	expect(summary(rows)).toEqual(['updated', 'skipped']);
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
	const revoke = () =>
		apply([{}], { operation: 'revokeEverywhere', email: 'guest7002@example.com' });

	test('is read again', async () => {
		shift(1);
		expect([summary((await revoke()).rows), holders()]).toEqual([['updated', 'updated'], [7006]]);
	});

	test('and then fails its client', async () => {
		shift(2);
		expect((await revoke()).rows).toMatchObject([
			{ error: expect.stringMatching(/kept changing.*Example Client A/) },
			{ company: B },
		]);
	});
});

test.each([
	[[A, A, 501], 'invited'],
	[[A, 501, A], 'invited'],
])('Retry On Fail mails a person once who is named by %j', async (clients, status) => {
	woodpecker.fault({ on: /GET.*companies$/, times: 1, reply: { status: 403 } });
	const { rows } = await apply(
		clients.map((client, n) => ({
			[client === A ? 'Client Name' : 'Client ID']: client,
			Email: n ? 'new@example.com' : 'first@example.com',
			Name: 'New',
		})),
		{ operation: 'invite' },
		{ ...CONTINUE, retryOnFail: true, waitBetweenTries: 1 },
	);
	expect([summary(rows), woodpecker.state.mails]).toEqual([
		Array(3).fill(status),
		['new@example.com', 'first@example.com'],
	]);
});

test.each([
	[{ row_number: 6 }, 'row 6'],
	[{ id: 5, createdAt: '2026-01-01' }, 'row ID 5'],
	[{ id: 'recAAAAAAAAAAAAAA' }, 'record recAAAAAAAAAAAAAA'],
])('an error names the person, the client and %j', async (own, label) => {
	const input = [person(7001), { ...person(7002, ''), ...own }];
	const { error } = await apply(input, {}, {});
	expect(error.message).toBe(`'Permissions' is empty [${label}]`);
	expect(error.description).toMatch(
		/This concerns "guest7002@example.com" at "Example Client A".*Columns used: "Company"/,
	);
	expect((await apply(input)).rows[1].error).toContain(
		`"guest7002@example.com" at "${A}" (${label})`,
	);
});

test("so does a prospect's", async () => {
	const file = withFiles({ data: 'Email,City\nlead@example.com,#N/A' });
	const { rows } = await apply([file], {
		resource: 'prospect',
		operation: 'upsert',
		inputMode: 'file',
	});
	expect(rows[0].error).toContain('This concerns "lead@example.com" (row 2).');
});

test('writes only what differs, and gives the totals', async () => {
	const { rows, hints } = await apply([person(7001), person(7002)], {
		options: { verify: true },
	});
	expect(rows.map(({ status, verified }) => [status, verified])).toEqual([
		['updated', true],
		['unchanged', null],
	]);
	expect(woodpecker.sent('PUT')[0].body.guests).toHaveLength(1);
	expect(hints[0]).toBe('Gained: 1. Already right: 1. Failed: 0.');
});

test.each([
	{ dryRun: true },
	{ options: { dryRun: true } },
	{ dryRun: false, options: { dryRun: '={{ true }}' } },
	{ dryRun: true, options: { dryRun: false } },
])('%j changes nothing', async (parameters) => {
	for (const operation of [
		'updateGuestPermissions',
		'sync',
		'upsert',
		'invite',
		'revokeEverywhere',
	]) {
		const { rows } = await apply([{ ...person(7002, 'none'), Name: 'A' }], {
			operation,
			email: 'guest7002@example.com',
			...parameters,
		});
		expect(rows[0].status).toMatch(/^would_/);
	}
	expect(woodpecker.log.filter((line) => !line.startsWith('GET'))).toEqual([]);
});

test.each([{ dryRun: '={{ $json.typo }}' }, { options: { dryRun: '={{ $json.typo }}' } }])(
	'%j is refused',
	async (parameters) =>
		expect((await apply([person(7001)], parameters, {})).error.message).toContain(
			"'Dry Run' has no value",
		),
);
