import { company, generatedCompanies, guest } from '../../standIn/data';
import { ok } from '../../standIn/replies';
import {
	byEmail,
	byId,
	byName,
	guestsAsJson,
	row,
	updateFromColumns,
} from '../../support/parameters';
import { CONTINUE, pairing, skipWaits, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run } = useWoodpecker();
const byWords = updateFromColumns({ company: byName, guest: byEmail });

describe('names and emails', () => {
	test('match whole, in any case and padding, and add what was read', async () => {
		const { rows } = await run(byWords, [row(' example CLIENT a ', ' Guest7002@Example.com', '')]);
		expect(rows).toEqual([
			{
				company_id: 501,
				id: 7002,
				permissions: [],
				status: 'updated',
				email: 'guest7002@example.com',
				name: 'Guest 7002',
				previous_permissions: ['mailboxes'],
			},
		]);
		expect(woodpecker.permissionsOf(501, 7002)).toEqual([]);
		expect(woodpecker.permissionsOf(502, 7005)).toEqual(['mailboxes']);
	});

	test('a numeric name is a name, and accents match however they are encoded', async () => {
		woodpecker.state.companies.push(
			company(7, '501', [guest(1)]),
			company(8, 'Caf\u00e9', [guest(1)]),
		);
		const { rows } = await run(byWords, [
			row(501, 'guest1@example.com'),
			row('CAFE\u0301', 'guest1@example.com'),
		]);
		expect(rows.map(({ company_id }) => company_id)).toEqual([7, 8]);
	});

	test.each([
		[{ pageTotals: true }, 6],
		[{ pageTotals: false, pastLastPage: 'empty' }, 8],
		[{ pageTotals: false, pastLastPage: 'repeat' }, 8],
	])('are found on any page, each read once (%j)', async (behaviour, reads) => {
		Object.assign(woodpecker.behaviour, behaviour);
		woodpecker.state.companies = generatedCompanies(101, 120);
		const items = [1, 60, 120].map((n) => row('Client 101', `guest${10_100_000 + n}@example.com`));
		expect(summary((await run(byWords, items)).rows)).toEqual(Array(3).fill('updated'));
		expect(woodpecker.sent('GET')).toHaveLength(reads);
	});

	test('no match, several matches and a team member each say so', async () => {
		woodpecker.state.companies.push(company(504, 'example client b', [], false));
		woodpecker.company(501).users.push(guest(7009, [], 'GUEST7003@example.com'));
		const items = [
			row('Example Client', 'guest7001@example.com'),
			row('Example Client B', 'guest7004@example.com'),
			row('Example Client A', 'uest7001@example.com'),
			row('Example Client A', 'guest7003@example.com'),
			row('Example Client A', 'team9001@example.com'),
		];
		const { rows } = await run(byWords, items, CONTINUE);
		expect(summary(rows)).toEqual([
			'No company has this name',
			'Several companies have this name',
			'No guest has this email',
			'Several users have this email',
			'This person is a team member, not a guest',
		]);
		expect(rows[1].error).toContain('502, 504');
		expect(woodpecker.sent('PUT')).toEqual([]);
	});

	test('a list that cannot be read is asked for once, and is not taken for "no match"', async () => {
		woodpecker.fault({ on: /users/, reply: ok({ unexpected: true }) });
		const { rows } = await run(
			byWords,
			Array(3).fill(row('Example Client A', 'a@example.com')),
			CONTINUE,
		);
		expect(summary(rows)).toEqual(
			Array(3).fill('Woodpecker gave an answer that this node cannot read'),
		);
		expect(woodpecker.requests).toHaveLength(2);
	});

	test('in JSON, the ID decides unless its cell is empty', async () => {
		const guests = [
			{ id: 7001, email: 'guest7002@example.com', permissions: [] },
			{ id: '', email: 'guest7003@example.com', permissions: [] },
			{ id: 'x', email: 'guest7002@example.com', permissions: [] },
			{ permissions: [] },
			7002,
		];
		const { rows } = await run(guestsAsJson(guests), [{}], CONTINUE);
		expect(rows.map(({ id, error }) => id ?? error)).toEqual([
			7001,
			7003,
			expect.stringMatching(/not a valid ID.*guest number 3 of the item, "x"/),
			expect.stringContaining('neither "id" nor "email"'),
			expect.stringContaining('is not a guest'),
		]);
	});
});

describe('a missing value never revokes', () => {
	const inForm = (permissions) => ({
		companyId: byId(501),
		guests: { guest: [{ guestId: byId(7002), permissions }] },
	});
	const inJson = (permissions) => guestsAsJson(`=[{"id": 7002, "permissions": ${permissions}}]`);

	test.each([
		inForm('={{ $json.typo }}'),
		inForm('={{ $json.typo }} '),
		inForm('={{ $json.typo.deeper }}'),
		inForm('={{ $json.nothing }}'),
		inForm('={{ $json.typo }}{{ $json.empty }}'),
		inForm('={{ $json.typo }}, {{ $json.typo }}'),
		inForm('=[{{ $json.typo }}]'),
		inForm('='),
		inJson('"{{ $json.typo }}"'),
		inJson('[{{ $json.typo }}]'),
		inJson('["{{ $json.typo }}"]'),
		guestsAsJson('={{ { id: 7002, permissions: $json.typo } }}'),
		guestsAsJson([{ id: 7002 }]),
		guestsAsJson([{ id: 7002, guest_permissions: [] }]),
	])('case %#', async (parameters) => {
		const { error } = await run(parameters, [{ nothing: null, empty: '' }]);
		expect(error.message).toBe("'Permissions' has no value [item 0]");
		expect(error.description).toContain('"none"');
		expect(woodpecker.requests).toEqual([]);
	});

	test.each([
		inForm('={{ $json.empty }}'),
		inJson('"{{ $json.empty }}"'),
		inJson('[], "note": "{{ $json.typo }}"'),
	])('but an empty cell does (case %#)', async (parameters) => {
		await run(parameters, [{ empty: '' }]);
		expect(woodpecker.permissionsOf(501, 7002)).toEqual([]);
	});
});

describe('the list of guests', () => {
	test.each([[{}], ['={{ $json.guests }}'], [{ guest: '={{ $json.guests }}' }]])(
		'%j gives one error that points to JSON mode',
		async (guests) => {
			const { rows } = await run(
				{ companyId: byId(501), guests },
				[{ guests: [{ id: 7001 }] }],
				CONTINUE,
			);
			expect(rows).toEqual([
				{ error: expect.stringMatching(/^'Guests' has no guests.*'Input Mode' to 'JSON'/) },
			]);
		},
	);

	test('two values for one guest in one item are refused, by ID and email alike', async () => {
		const guests = [
			{ id: 7001, permissions: 'mailboxes' },
			{ id: 7003, permissions: 'mailboxes' },
			{ email: 'guest7001@example.com', permissions: [] },
			{ id: 7003, permissions: ['MAILBOXES'] },
		];
		const { rows } = await run(guestsAsJson(guests), [{}], CONTINUE);
		const refused = 'One item gives the same guest different permissions';
		expect(summary(rows)).toEqual([refused, 'updated', refused, 'updated']);
		expect(woodpecker.sent('PUT').map(({ body }) => body.guests)).toEqual([
			[{ id: 7003, permissions: ['mailboxes'] }],
		]);
	});

	test('every parameter may differ per item', async () => {
		const parameters = {
			...updateFromColumns({
				options: { dryRun: '={{ $json.dry }}', verify: '={{ $json.verify }}' },
			}),
			inputMode: '={{ $json.mode }}',
			guestsJson: '={{ $json.list }}',
		};
		const { rows } = await run(parameters, [
			{ ...row(501, 7001), mode: 'fields', dry: 'false', verify: true },
			{
				company: 502,
				mode: 'json',
				list: { id: 7004, permissions: 'mailboxes' },
				dry: false,
				verify: 'no',
			},
			{ ...row(501, 7003), mode: 'fields', dry: 'TRUE', verify: true },
		]);
		expect(rows.map(({ id, status, verified }) => [id, status, verified])).toEqual([
			[7001, 'updated', true],
			[7004, 'updated', undefined],
			[7003, 'would_update', undefined],
		]);
		expect(woodpecker.permissionsOf(501, 7003)).toEqual([]);
	});

	test('over 100,000 guests are refused whole, also under Continue', async () => {
		const list = Array(50_001).fill({ id: 7001, permissions: [] });
		const parameters = guestsAsJson('={{ $json.list }}');
		const message = 'One execution takes at most 100,000 guests';
		expect((await run(parameters, [{ list }, { list }])).error.message).toBe(message);
		const { rows, items } = await run(parameters, [{ list }, { list }], CONTINUE);
		expect(summary(rows)).toEqual([message, message]);
		expect(pairing(items)).toEqual([0, 1]);
		expect(woodpecker.requests).toEqual([]);
	});

	test('too many items are refused before any of them is read', async () => {
		const { error } = await run(updateFromColumns(), Array(100_001).fill({}));
		expect(error.message).toContain('at most 100,000');
	});

	test('exactly 100,000 guests go through', async () => {
		const { rows } = await run(guestsAsJson(Array(100_000).fill({ id: 7001, permissions: [] })));
		expect(rows).toHaveLength(100_000);
	});
});

describe('options', () => {
	const dryRun = updateFromColumns({ options: { dryRun: true } });
	const verify = updateFromColumns({ options: { verify: true } });

	test('a dry run checks IDs too, shows what is held, and writes nothing', async () => {
		const { rows } = await run(dryRun, [row(501, 7002, []), row(501, 1), row(501, 9001)], CONTINUE);
		expect(rows[0]).toMatchObject({
			status: 'would_update',
			permissions: [],
			previous_permissions: ['mailboxes'],
		});
		expect(summary(rows.slice(1))).toEqual([
			'No guest has this ID',
			'This person is a team member, not a guest',
		]);
		expect(woodpecker.log).toEqual(['GET /v2/agency/companies/501/users']);
	});

	test('a misspelt Dry Run expression does not become a real run', async () => {
		const { error } = await run(updateFromColumns({ options: { dryRun: '={{ $json.typo }}' } }), [
			row(501, 7001),
		]);
		expect(error.message).toContain("'Dry Run' has no value");
		expect(woodpecker.requests).toEqual([]);
	});

	test('verify reads back once, and compares with the last value written', async () => {
		const parameters = updateFromColumns({ guest: byEmail, options: { verify: true } });
		const items = [
			row(501, 'guest7001@example.com'),
			row(501, 'guest7003@example.com'),
			row(501, 'guest7001@example.com', []),
		];
		expect((await run(parameters, items)).rows.map(({ verified }) => verified)).toEqual([
			true,
			true,
			true,
		]);
		expect(woodpecker.requests.map(({ method }) => method)).toEqual(['GET', 'PUT', 'PUT', 'GET']);
	});

	test('verify fails IDs that Woodpecker silently ignored', async () => {
		woodpecker.behaviour.unknownGuest = 200;
		const items = [row(501, 1), row(501, 7001), row(501, 9001, [])];
		const notShown = 'Woodpecker accepted the update, but does not show it';
		expect(summary((await run(verify, items, CONTINUE)).rows)).toEqual([
			notShown,
			'updated',
			notShown,
		]);
		expect((await run(verify, items)).error.description).toContain('1 guest was already updated');
	});

	test('verify fails a revocation that Woodpecker did not make', async () => {
		woodpecker.behaviour.addsPermissions = true;
		const { error } = await run(verify, [row(501, 7002, 'none')]);
		expect(error.description).toContain('holds "mailboxes" instead of "none"');
	});

	test.each([[{ status: 500 }], [ok({ content: [{ id: 7002, roles: ['guest'] }] })]])(
		'verify does not pass when the read gives %j',
		async (reply) => {
			skipWaits();
			woodpecker.fault({ on: /^GET/, reply });
			expect((await run(verify, [row(501, 7002, [])])).error.message).toContain(
				'could not be verified',
			);
		},
	);

	test.each([
		[200, 'updated'],
		[400, 'Woodpecker refused the request as invalid'],
	])('an allowed unlisted permission is for Woodpecker to judge (%i)', async (status, expected) => {
		woodpecker.behaviour.unknownPermission = status;
		const parameters = updateFromColumns({ options: { allowUnlistedPermissions: true } });
		expect(summary((await run(parameters, [row(501, 7001, 'Reports')], CONTINUE)).rows)).toEqual([
			expected,
		]);
		expect(woodpecker.requests[0].body.guests[0].permissions).toEqual(['reports']);
	});
});
