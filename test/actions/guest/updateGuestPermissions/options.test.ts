import { ok } from '../../../standIn/replies';
import { byEmail, row, updateFromColumns } from '../../../support/parameters';
import {
	CONTINUE,
	ERROR_OUTPUT,
	pairing,
	skipWaits,
	summary,
	useWoodpecker,
} from '../../../support/scenario';
import { person } from '../sheet';

const { woodpecker, run } = useWoodpecker();

describe('options', () => {
	const dryRun = updateFromColumns({ options: { dryRun: true } });
	const verify = updateFromColumns({ options: { verify: true, trustIds: true } });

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

	test('verify reads back once more after the first change, and compares with the last value written', async () => {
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
		expect(woodpecker.requests.map(({ method }) => method)).toEqual([
			'GET',
			'PUT',
			'GET',
			'PUT',
			'GET',
		]);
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
		expect(woodpecker.sent('PUT')[0].body.guests[0].permissions).toEqual(['reports']);
	});
});

describe('with a sheet', () => {
	const apply = (rows, parameters, settings: object = CONTINUE) =>
		run({ inputMode: 'autoMap', ...parameters }, rows, settings);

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
});

test.each([false, true])(
	'it reads first, and each row says what it changed (dry run: %s)',
	async (dryRun) => {
		woodpecker.behaviour.unknownGuest = 200;
		const input = [
			row(501, 7001),
			row(501, 7002),
			row(501, 7001, 'none'),
			row(501, 1),
			row(501, 7004),
		];
		const { rows, failed } = await run(
			updateFromColumns({ options: { dryRun } }),
			input,
			ERROR_OUTPUT,
		);
		expect(rows).toMatchObject([
			{
				email: 'guest7001@example.com',
				name: 'Guest 7001',
				previous_permissions: [],
				changed: true,
			},
			{ previous_permissions: ['mailboxes'], changed: false },
			{ previous_permissions: ['mailboxes'], changed: true },
		]);
		expect(pairing(failed)).toEqual([3, 4]);
	},
);

test("Trust IDs sends just the vendor's request, and is named when the list is refused", async () => {
	woodpecker.fault({ on: /users/, reply: { status: 403 } });
	const { rows } = await run(updateFromColumns({ options: { trustIds: true } }), [row(501, 7001)]);
	expect(rows).toEqual([
		{
			company_id: 501,
			id: 7001,
			permissions: ['mailboxes'],
			status: 'updated',
			change: 'Set to Mailboxes',
		},
	]);
	expect(woodpecker.log).toEqual(['PUT /v2/agency/companies/501/guests/permissions']);
	expect((await run(updateFromColumns(), [row(501, 7001)])).error.description).toContain(
		"'Trust IDs'",
	);
});
