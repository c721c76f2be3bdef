import { IN_EXECUTION } from '../../../nodes/Woodpecker/transport/retry';
import { allOperations } from '../../support/operations';
import { byId, guestsAsJson } from '../../support/parameters';
import { CONTINUE, skipWaits, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run } = useWoodpecker();

const person = (name, permissions = 'mailboxes') => ({
	name,
	email: `${name}@example.com`,
	permissions,
});
const people = (count) => Array.from({ length: count }, (_, n) => person(`new${n}`));
const runAs =
	(operation) =>
	(guests, { options = {}, company = 501, ...settings } = {}) =>
		run({ operation, ...guestsAsJson(guests, options, byId(company)) }, [{}], settings);
const invite = runAs('invite');
const upsert = runAs('upsert');
const writes = () => woodpecker.requests.filter(({ method }) => method !== 'GET');

describe('Invite', () => {
	test.each([
		{ status: 200 },
		{ status: 201, body: { guests: [{ id: 5 }] } },
		{ status: 204 },
		{ status: 200, body: '5' },
	])('sends guest_permissions and claims no ID, whatever the answer (%j)', async (reply) => {
		woodpecker.behaviour.invitationReply = reply;
		const guests = {
			guest: [{ name: ' New ', email: 'New <new@example.com>', permissions: ['mailboxes'] }],
		};
		const { rows } = await run({ operation: 'invite', companyId: byId(501), guests });
		const invitee = { name: 'New', email: 'new@example.com' };
		expect(rows).toEqual([
			{
				company_id: 501,
				change: 'Invited',
				...invitee,
				requested_permissions: ['mailboxes'],
				status: 'invited',
			},
		]);
		expect(woodpecker.requests.map(({ body }) => body)).toEqual([
			{ guests: [{ ...invitee, guest_permissions: ['mailboxes'] }] },
		]);
	});

	test("takes the vendor's own JSON, and guests without permissions", async () => {
		const guests = [
			{ name: 'A', email: 'a@example.com', guest_permissions: ['mailboxes'] },
			{ name: 'B', email: 'b@example.com', guest_permissions: null },
			{ name: 'C', email: 'c@example.com' },
			{ name: 'D', email: 'd@example.com', permissions: null },
		];
		const { rows } = await invite({ guests }, CONTINUE);
		expect(rows.map((row) => row.requested_permissions)).toEqual([
			['mailboxes'],
			[],
			[],
			undefined,
		]);
	});

	test('sends ten a request, and a bad row never joins one', async () => {
		const bad = [
			{ ...person('x'), email: 'x@' },
			{ ...person('y'), name: ' ' },
		];
		const { rows } = await invite([...bad, ...people(21)], CONTINUE);
		expect(summary(rows.slice(0, 3))).toEqual([
			"'Email' is not a valid email address",
			"'Name' has no value",
			'invited',
		]);
		expect(woodpecker.requests.map(({ body }) => body.guests.length)).toEqual([10, 10, 1]);
	});

	test('under Stop, a bad last row means that nobody is mailed', async () => {
		expect((await invite([...people(15), person('no good')])).error.message).toContain(
			'not a valid email',
		);
		expect(woodpecker.requests).toEqual([]);
	});

	test('an address that only Woodpecker refuses fails alone, and the others get one mail', async () => {
		const { rows } = await invite(
			people(10).with(6, { ...person('x'), email: 'x@mail.invalid' }),
			CONTINUE,
		);
		expect(rows.findIndex(({ error }) => error)).toBe(6);
		expect(woodpecker.state.mails).toEqual(
			people(10)
				.toSpliced(6, 1)
				.map(({ email }) => email),
		);
	});

	test.each([{ status: 500 }, { status: 504 }, 'reset', 'hang'])(
		'is not sent again after %j',
		async (reply) => {
			jest.replaceProperty(IN_EXECUTION, 'timeoutMs', 1000);
			woodpecker.fault({ reply, applied: true, times: 1 });
			const { rows } = await invite(people(11), CONTINUE);
			expect(summary(rows)).toEqual([
				...Array(10).fill(expect.stringContaining('outcome is unknown')),
				'invited',
			]);
			expect(woodpecker.state.mails).toHaveLength(11);
		},
	);

	test('is sent again after a 429, which drops the request', async () => {
		skipWaits();
		woodpecker.fault({ reply: { status: 429 }, times: 2 });
		expect(summary((await invite(people(1))).rows)).toEqual(['invited']);
		expect(woodpecker.state.mails).toHaveLength(1);
	});

	test('a failure midway counts the invitations, and does not call a rerun safe', async () => {
		woodpecker.fault({ reply: { status: 500 }, after: 1 });
		const { error } = await invite(people(11));
		expect(error.description).toMatch(
			/10 guests were already invited.*unknown. Running again mails/,
		);
	});

	test('a company that does not exist costs two requests', async () => {
		const { rows } = await invite(people(40), { ...CONTINUE, company: 999 });
		expect(rows.filter(({ error }) => error)).toHaveLength(40);
		expect(woodpecker.requests).toHaveLength(2);
	});

	test('Retry On Fail mails nobody twice', async () => {
		const guests = [{ ...person('x'), email: 'x@mail.invalid' }, ...people(2)];
		const { rows } = await invite(guests, { retryOnFail: true, waitBetweenTries: 1, ...CONTINUE });
		expect(summary(rows).slice(1)).toEqual(['invited', 'invited']);
		expect(woodpecker.state.mails).toHaveLength(2);
	});
});

describe('Invite or Update', () => {
	const list = [
		person('new'),
		{ email: 'GUEST7001@example.com', permissions: 'mailboxes' },
		person('guest7002'),
	];

	test('updates and leaves, and invites once the first change shows', async () => {
		const { rows } = await upsert(list);
		expect(summary(rows)).toEqual(['invited', 'updated', 'unchanged']);
		expect(rows[0].permissions).toBeNull();
		expect(rows[1]).toMatchObject({
			id: 7001,
			permissions: ['mailboxes'],
			previous_permissions: [],
		});
		expect(woodpecker.requests.map(({ method }) => method)).toEqual(['GET', 'PUT', 'GET', 'POST']);
		expect(woodpecker.sent('PUT')[0].body.guests).toEqual([
			{ id: 7001, permissions: ['mailboxes'] },
		]);
	});

	test('a second run over accepted guests writes nothing', async () => {
		await upsert(list);
		woodpecker.acceptInvitations();
		woodpecker.requests = [];
		expect(summary((await upsert(list)).rows)).toEqual(Array(3).fill('unchanged'));
		expect(writes()).toEqual([]);
	});

	test.each([
		[false, 'invited', 2],
		[true, 'Woodpecker refused the request as invalid', 1],
	])(
		"a pending invitee's new permissions are not reported as held (listed: %s)",
		async (listed, status, mails) => {
			woodpecker.behaviour.listsPendingInvitees = listed;
			await upsert([person('new', 'none')]);
			const { rows } = await upsert([person('new')], CONTINUE);
			expect(summary(rows)).toEqual([status]);
			expect(rows[0]).not.toHaveProperty('permissions');
			expect(woodpecker.state.mails).toHaveLength(mails);
		},
	);

	test('a dry run only reads', async () => {
		const { rows } = await upsert(list, { options: { dryRun: true, verify: true } });
		expect(summary(rows)).toEqual(['would_invite', 'would_update', 'unchanged']);
		expect(rows.filter(({ verified }) => verified)).toEqual([]);
		expect(writes()).toEqual([]);
	});

	test('Skip Invitations mails nobody and needs no name', async () => {
		const guests = [{ email: 'new@example.com', permissions: [] }, list[1]];
		const { rows } = await upsert(guests, {
			options: { skipInvitations: true },
		});
		expect(summary(rows)).toEqual(['not_invited', 'updated']);
		expect(woodpecker.state.mails).toEqual([]);
	});

	test('Verify covers the guests who were written, not invitations', async () => {
		const guests = list.with(2, person('guest7002', 'none'));
		const { rows } = await upsert(guests, { options: { verify: true } });
		expect(rows.map(({ status, verified }) => [status, verified])).toEqual([
			['invited', null],
			['updated', true],
			['updated', true],
		]);
	});

	test.each([
		[person('team9001'), 'team member'],
		[{ email: 'new2@example.com', permissions: [] }, "'Name' has no value"],
		[{ email: 'guest7003@example.com' }, "'Permissions' has no value"],
		[person('guest7002', 'none'), 'different permissions'],
	])('%j is refused before any write', async (guest, message) => {
		expect((await upsert([...list, guest])).error.message).toContain(message);
		expect(writes()).toEqual([]);
	});

	test('a later item that restores what was read is still written', async () => {
		const parameters = { operation: 'upsert', ...guestsAsJson('={{ $json }}') };
		const { rows } = await run(parameters, [person('guest7001'), person('guest7001', 'none')]);
		expect(summary(rows)).toEqual(['updated', 'updated']);
		expect(woodpecker.permissionsOf(501, 7001)).toEqual([]);
	});

	test('nobody is invited when the users cannot be read', async () => {
		woodpecker.fault({ on: /users/, reply: { status: 403 } });
		expect((await upsert(list, CONTINUE)).rows.filter(({ error }) => error)).toHaveLength(3);
		expect(writes()).toEqual([]);
	});

	test("an expression on Input Mode leaves each operation its own form's fields", async () => {
		const guests = { guest: [person('new', ['mailboxes'])] };
		const { rows } = await run({
			operation: 'upsert',
			companyId: byId(501),
			inputMode: '=fields',
			guests,
		});
		expect(summary(rows)).toEqual(['invited']);
	});
});

test('Skip Invitations is on when it is added', () => {
	const { fields } = allOperations().find(
		({ resource, operation }) => `${resource} ${operation}` === 'guest upsert',
	);
	const options = fields
		.flatMap(({ options = [] }) => options)
		.filter(({ name }) => name === 'skipInvitations');
	expect(new Set(options.map((option) => option.default))).toEqual(new Set([true]));
});
