import { company } from '../../standIn/data';
import { outcomeOf, startWorkflow } from '../../support/engine';
import { byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';
import { chain } from '../../support/workflows';

const { woodpecker, run } = useWoodpecker();
const autoMap = { inputMode: 'autoMap' };
const update = (input, parameters = {}) => run({ ...autoMap, ...parameters }, input, CONTINUE);
const person = { Company: 'Example Client A', Email: 'guest7002@example.com' };

test.each([
	[
		{
			'\ufeffCOMPANY ': 'Example Client A',
			'E-mail Address': 'guest7001@example.com',
			'Permissions:': 'Mailboxes',
		},
	],
	[{ 'ï»¿Client': '501', guest_id: 7001, permission: ['mailboxes'] }],
	[
		{
			'Company ID': 501,
			'Company Name': 'example client a',
			Client: 501,
			id: 7001,
			Mailboxes: 'x',
		},
	],
	[
		{
			id: 7003,
			companyName: 'Example Client A',
			email: 'guest7001@example.com',
			Mail: '',
			'Mailboxes?': true,
		},
	],
])('%j grants 7001', async (cells) => {
	const { rows } = await run(autoMap, [cells]);
	expect(rows).toMatchObject([
		{ company_id: 501, id: 7001, permissions: ['mailboxes'], previous_permissions: [] },
	]);
	expect(woodpecker.permissionsOf(501, 7003)).toEqual([]);
});

test('the rows of Get Many feed it unchanged', async () => {
	const before = structuredClone(woodpecker.state);
	const all = { operation: 'getAll', allCompanies: true, returnAll: true };
	const workflow = chain({ parameters: all }, { parameters: autoMap });
	expect(summary(outcomeOf(await startWorkflow(workflow, woodpecker.credential)).rows)).toEqual(
		Array(6).fill('unchanged'),
	);
	expect(woodpecker.state).toEqual(before);
});

test('one company can serve all rows, and a hint says which columns were used', async () => {
	const input = [{ ...person, Company: 'Their Employer', id: 1, Permissions: 'none', '<b>': '' }];
	const { rows, hints } = await update(input, { companySource: 'fixed', companyId: byId(502) });
	expect(rows).toMatchObject([{ id: 7005, changed: true }]);
	expect(hints.slice(1)).toEqual([
		'Columns used: "Email", "Permissions". Ignored: "Company", "id", "&lt;b&gt;".',
	]);
});

test('a checkbox grants or revokes, and an absent one does neither', async () => {
	const cells = [
		true,
		'TRUE',
		'Yes',
		'x',
		1,
		'✓',
		'✔\ufe0f',
		false,
		'no',
		0,
		'',
		null,
		undefined,
		[null],
		'maybe',
	];
	const { rows } = await update([...cells.map((Mailboxes) => ({ ...person, Mailboxes })), person]);
	expect(rows.map(({ permissions, error }) => permissions ?? error)).toEqual([
		...Array(7).fill(['mailboxes']),
		...Array(4).fill([]),
		expect.stringContaining("'Permissions' is empty"),
		expect.stringContaining('has no value'),
		[],
		expect.stringContaining('neither yes nor no'),
		expect.stringContaining('has no value'),
	]);
});

test("a row without an email does not fall back to the database's id", async () => {
	const { rows } = await update([
		{ Company: 501, id: 7002, Permissions: '' },
		{ ...person, Permissions: 'mailboxes' },
	]);
	expect(summary(rows)).toEqual(["'Email' has no value", 'unchanged']);
});

test.each([
	[{ ...person, Client: 'Example Client B', Permissions: '' }, /disagree.*"Company".*"Client"/],
	[{ ...person, 'E-mail': 'guest7001@example.com', Permissions: '' }, /disagree/],
	[{ ...person, Permissions: '', Mailboxes: 'yes' }, /disagree/],
	[{ ...person, 'Company ID': 502, Permissions: 'none' }, /not of the same client/],
	[{ ...person, Company: 501, 'Company ID': 502, Permissions: 'none' }, /not of the same client/],
	[{ ...person, 'Guest ID': 7001, Permissions: 'none' }, /not of the same guest/],
	[{ ...person, Company: 502, Permissions: 'none' }, /Several clients/],
	[{ ...person, Permissions: '#N/A' }, /formula/],
	[person, /no 'Permissions' column.*"Company", "Email"/],
	[{ Email: person.Email, Permissions: '' }, /no 'Client' column.*'Client Source'/s],
	[
		{ 'company;email;permissions': 'A;a@example.com;none' },
		/"company;email;permissions".*wrong separator/,
	],
	[{ 'Guests of March': 'company', __EMPTY: 'email' }, /title above the header/],
	[{ row_number: 2, Guests: 'company', col_2: 'email' }, /title above the header/],
	[{ headers: {}, body: person }, /inside "body"/],
])('%j is refused', async (cells, error) => {
	woodpecker.state.companies.push(company(9, '502'));
	expect((await update([cells])).rows).toEqual([{ error: expect.stringMatching(error) }]);
	expect(woodpecker.sent('PUT')).toEqual([]);
});

test.each([
	['invite', ['invited', 'invited']],
	['upsert', ['invited', 'updated']],
])('%s takes a name whole or in parts', async (operation, statuses) => {
	const input = [
		{ ...person, Email: 'new@example.com', 'First Name': 'New', Surname: 'Guest', Mailboxes: 'x' },
		{ ...person, Name: 'Old', Mailboxes: '' },
	];
	expect(summary((await update(input, { operation })).rows)).toEqual(statuses);
	expect(woodpecker.company(501).invitations).toMatchObject([
		{ name: 'New Guest', guest_permissions: ['mailboxes'] },
	]);
});
