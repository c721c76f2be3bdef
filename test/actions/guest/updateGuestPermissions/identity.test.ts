import { company, guest } from '../../../standIn/data';
import { byId, guestsAsJson, locator, row, updateFromColumns } from '../../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../../support/scenario';

const { woodpecker, run } = useWoodpecker();
const wholeRow = guestsAsJson('={{ $json }}');

test.each([byId, (value) => locator('list', value)])(
	'columns dragged onto locators may hold names and emails (%#)',
	async (mode) => {
		const parameters = updateFromColumns({ company: mode, guest: mode });
		const input = [
			row('Example Client A', 'guest7001@example.com'),
			row(['example  client\u00a0b'], ['7004'], [['Mailboxes']]),
		];
		expect(summary((await run(parameters, input)).rows)).toEqual(['updated', 'updated']);
		expect([woodpecker.permissionsOf(501, 7001), woodpecker.permissionsOf(502, 7004)]).toEqual([
			['mailboxes'],
			['mailboxes'],
		]);
	},
);

test.each([
	[7001, 'mailboxes', 'belongs to "guest7001@example.com"'],
	[1, 'none', "is no guest's"],
	['rec123', 'none', 'beside the email'],
])("a row's own id %j never stands in for the email", async (id, permissions, cause) => {
	woodpecker.behaviour.unknownGuest = 200;
	const parameters = { ...wholeRow, options: { trustIds: true } };
	const { error } = await run(parameters, [{ id, email: 'guest7002@example.com', permissions }]);
	for (const part of [String(id), 'guest7002@example.com', cause])
		expect(error.description).toContain(part);
	expect(woodpecker.sent('PUT')).toEqual([]);
});

test.each([400, 404])(
	'a wrong ID (%i) gets its headline and at most three sentences',
	async (status) => {
		woodpecker.behaviour.unknownGuest = status;
		const picked = { ...locator('list', 501), cachedResultName: 'Example Client A' };
		for (const ids of [[1], [7001, 1]]) {
			const guests = ids.map((id) => ({ id, permissions: 'none' }));
			const { error } = await run(guestsAsJson(guests, {}, picked));
			expect(error.message).toBe('No guest has this ID [item 0]');
			expect(error.description).toContain('Client "Example Client A"');
			expect(error.description.split('. ').length).toBeLessThanOrEqual(3);
		}
	},
);

test.each(['1.5', '1.2E+05', '1,234', '-1', 1.5])(
	'the damaged ID %j is not taken for a name',
	async (id) => {
		const { rows } = await run(updateFromColumns(), [row(id, 7001), row(501, id)], CONTINUE);
		expect(summary(rows)).toEqual(["'Client' is not a valid ID", "'Guest' is not a valid ID"]);
		expect(woodpecker.requests).toEqual([]);
	},
);

test('the closest name or email is offered, and never applied', async () => {
	const input = [
		row('Exmaple Client A', 7001),
		row('Former Client', 7006),
		row('example client a', 'guest7001@exmaple.com'),
		row('Example Client A', 'team9001@example.co'),
		row('Something Else', 7001),
	];
	const { rows } = await run(updateFromColumns(), input, CONTINUE);
	expect(rows.map(({ error }) => /Did you mean "(.*)"\?/.exec(error)?.[1])).toEqual([
		'Example Client A',
		'Example Former Client',
		'guest7001@example.com',
		undefined,
		undefined,
	]);
	expect(rows[2].error).toContain('Client "Example Client A" has no guest');
	expect(woodpecker.sent('PUT')).toEqual([]);
});

test('white space inside a name matters only where it tells two apart', async () => {
	woodpecker.state.companies.push(company(7, 'A B', [guest(1)]), company(8, 'A  B', [guest(1)]));
	const { rows } = await run(
		updateFromColumns(),
		['A B', 'a  b', 'A   B'].map((name) => row(name, 1)),
		CONTINUE,
	);
	expect(rows.map(({ company_id, error }) => company_id ?? error)).toEqual([
		7,
		8,
		expect.stringContaining('Several clients'),
	]);
});

describe('JSON keys', () => {
	const invitee = { name: 'New', email: 'new@example.com' };
	const invite = (guests) => run({ operation: 'invite', ...guestsAsJson(guests) });

	test.each([
		[{ ...invitee, Permissions: 'mailboxes' }],
		[{ 'Full Name': 'New', 'E-mail Address': 'new@example.com', Mailboxes: true }],
		[{ Guests: [{ ...invitee, guestPermissions: ['mailboxes'] }] }],
		[{ ...invitee, permissions: 'mailboxes', guest_permissions: [], 'Full Name': 'Other' }],
	])('%j invites with Mailboxes', async (guests) => {
		await invite(guests);
		expect(woodpecker.company(501).invitations).toMatchObject([
			{ ...invitee, guest_permissions: ['mailboxes'] },
		]);
	});

	test.each([
		[{ permisions: 'none' }, 'under another name'],
		[{ Access: 'Mailboxes' }, 'under another name'],
		[{ permissions: [], Permissions: 'mailboxes' }, 'disagree'],
	])('%j mails nobody', async (keys, message) => {
		expect((await invite({ ...invitee, ...keys })).error.message).toContain(message);
		expect(woodpecker.requests).toEqual([]);
	});

	test('`ID` beside an email is ignored as a column is, and read without one', async () => {
		const input = [
			{ ID: 7001, Email: 'guest7003@example.com', Permissions: 'none' },
			{ ID: 7002, guest_permissions: [] },
		];
		expect((await run(wholeRow, input)).rows.map(({ id }) => id)).toEqual([7003, 7002]);
	});
});
