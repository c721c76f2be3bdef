import { byId, guestsAsJson, row, updateFromColumns } from '../../../support/parameters';
import { CONTINUE, pairing, summary, useWoodpecker } from '../../../support/scenario';

const { woodpecker, run } = useWoodpecker();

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
		guestsAsJson([{ id: 7002, guest_permissions: null }]),
		guestsAsJson('=[{"id": 7002, "Permissions ": [{{ $json.typo }}]}]'),
		guestsAsJson('=[{"id": 7002, "Mailboxes": "{{ $json.typo }}"}]'),
	])('case %#', async (parameters) => {
		const { error } = await run(parameters, [{ nothing: null, empty: '' }]);
		expect(error.message).toMatch(/^'Permissions' (has no value|is empty) \[item 0]$/);
		expect(error.description).toContain('"none"');
		expect(woodpecker.requests).toEqual([]);
	});
});

describe('the list of guests', () => {
	test.each([{}, '={{ $json.guests }}'])(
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
		expect([7001, 7003].map((id) => woodpecker.permissionsOf(501, id))).toEqual([
			[],
			['mailboxes'],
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
			[7004, 'updated', null],
			[7003, 'would_update', null],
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
