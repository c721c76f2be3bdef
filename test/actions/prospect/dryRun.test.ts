import { withFiles } from '../../support/engine';
import { byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';
import { workbook } from '../../support/workbooks';

const { woodpecker, run } = useWoodpecker();
const ADD = { resource: 'prospect', operation: 'addToCampaign', campaignId: byId(4101) };
const AUTO = { ...ADD, inputMode: 'autoMap' };
const lead = (n, more = {}) => ({ Email: `lead${n}@example.com`, ...more });
const writes = () => woodpecker.log.filter((line) => !line.startsWith('GET'));
const fates = async (items, parameters = AUTO) =>
	summary((await run(parameters, items, CONTINUE)).rows);

describe('a dry run', () => {
	test.each([{ dryRun: true }, { options: { dryRun: true } }])(
		'with %j shows the fields, and writes nothing',
		async (dry) => {
			const list = [
				lead(1, { 'First Name': ' Ann ', Tags: 'warm, eu' }),
				lead(2, { Unsubscribed: 'yes' }),
			];
			const { rows, hints } = await run({ ...AUTO, ...dry }, list);
			expect([rows, writes()]).toMatchObject([
				[
					{
						email: 'lead1@example.com',
						first_name: 'Ann',
						tags: '#warm #eu',
						campaign_id: 4101,
						status: 'would_add',
					},
					{
						email: 'lead2@example.com',
						status: 'skipped',
						reason: expect.stringContaining('Unsubscribed'),
					},
				],
				[],
			]);
			expect(hints.join()).toMatch(
				/1 prospect would be enrolled.*cannot know.*stays in it.*Stop Follow-Ups/,
			);
		},
	);

	test.each([AUTO, { ...ADD, email: '={{ $json.Email }}' }])(
		'counts the statuses of those who would be enrolled (%#)',
		async (mode) => {
			const statuses = ['New', 'New', 'Asked to be removed', -2, 'Bounced', ''];
			const list = statuses.map((Status, n) =>
				lead(n, { Status, State: 'Ohio', lifecyclestage: { name: 'Won' } }),
			);
			const notes = (await run({ ...mode, dryRun: true }, list)).hints.join();
			expect(notes).toContain(
				'Rows that would be enrolled, by Status: New (2), Asked to be removed (1), -2 (1), (empty) (1)<br>Rows that would be enrolled, by lifecyclestage: Won (5)',
			);
			expect(notes).not.toContain('Ohio');
		},
	);

	test.each(['autoMap', 'file'])(
		'starts its note with the unused columns that have few values (%s)',
		async (inputMode) => {
			const list = Array.from({ length: 12 }, (_, n) =>
				lead(n, { Ref: `r${n}`, emailSendAgreement: [true, false, ''][n % 3], City: 'Town' }),
			);
			const data = [Object.keys(list[0]), ...list.map(Object.values)].join('\n');
			const items = inputMode === 'file' ? [withFiles({ data })] : list;
			expect((await run({ ...ADD, inputMode, dryRun: true }, items)).hints[0]).toMatch(
				/^Rows that would be enrolled, by emailSendAgreement: true \(4\), false \(4\), \(empty\) \(4\)<br>12 prospects/,
			);
		},
	);

	test('leads each row with its status and reason', async () => {
		const { rows } = await run({ ...AUTO, dryRun: true }, [lead(1), lead(2, { DNC: 'yes' })]);
		expect(rows.map((row) => Object.keys(row).slice(0, 2).join())).toEqual(
			Array(2).fill('status,reason'),
		);
	});

	test('fails for a campaign that is not there, and warns of one that would start again', async () => {
		expect(await fates([lead(1)], { ...AUTO, dryRun: true, campaignId: byId(9) })).toEqual([
			'No campaign has this ID',
		]);
		woodpecker.state.own.campaigns[0].status = 'COMPLETED';
		expect((await run({ ...AUTO, dryRun: true }, [lead(1)])).hints.join()).toContain('start again');
	});

	test('that is misspelt enrols nobody', async () =>
		expect([await fates([lead(1)], { ...AUTO, dryRun: '={{ $json.typo }}' }), writes()]).toEqual([
			["'Dry Run' has no value"],
			[],
		]));
});

describe.each([
	['Unsubscribed', 'skipped'],
	['Opt-out (2026)', 'skipped'],
	['Do not contact – EU', 'skipped'],
	['Bounces removed', 'added'],
	['Leads - unsubscribed removed', 'added'],
])('the name %j', (name, fate) => {
	const FILE = { ...ADD, inputMode: 'file', options: { allSheets: true } };
	const table = (n) => [
		['Email', 'City'],
		[`lead${n}@example.com`, 'Town'],
	];
	const ofTabs = async (tabs) => await fates([withFiles({ data: await workbook(tabs) })], FILE);

	test('of a tab', async () =>
		expect(await ofTabs({ [name]: table(1), Leads: table(2) })).toEqual([fate, 'added']));

	test('of a heading above a header', async () =>
		expect(
			await ofTabs({ All: [...table(1), [name], ...table(2), ...table(3), ['New'], ...table(4)] }),
		).toEqual(['added', fate, fate, 'added']));

	test('of a heading among the rows', async () => {
		const rows = [lead(1), { Email: name }, lead(2)];
		const inFile = await ofTabs({ All: [['Email'], ...rows.map(Object.values)] });
		const asItems = await fates(
			rows.map(({ Email }, n) => ({ row_number: n + 2, Email: Email.replace('lead', 'item') })),
		);
		for (const [first, , last] of [inFile, asItems]) expect([first, last]).toEqual(['added', fate]);
	});
});

test.each([
	[{ Notes: 'DO NOT CONTACT - angry' }, 'skipped'],
	[{ Notes: 'Asked why they do not contact us' }, 'added'],
	[{ 'Notes (internal)': 'Do not contact!' }, 'skipped'],
	[{ 'Sales Rep Notes': 'Unsubscribed last week' }, 'skipped'],
	[{ Description: 'Complaint handling software for banks' }, 'added'],
	[{ Description: 'DO NOT CONTACT - angry' }, 'skipped'],
	[{ 'Call Consent': 'Do not email' }, 'skipped'],
	[{ 'Call Consent': 'Opted out' }, 'added'],
	[{ Status: 'INVALID' }, 'skipped'],
	[{ Status: 'Invalid phone' }, 'added'],
	[{ properties: { hs_email_optout: 'true', city: 'Town' } }, 'skipped'],
	[{ properties: { hs_email_optout: { value: 'true' } } }, 'skipped'],
	[{ properties: { hs_email_optout: 'false', city: 'Town' } }, 'added'],
	[{ Status: { id: 3, value: 'Unsubscribed' } }, 'skipped'],
	[{ Status: { id: 3, value: 'New' } }, 'added'],
	[{ Result: [{ id: 3, value: 'Do not contact' }] }, 'skipped'],
	[{ links: { unsubscribe: 'https://example.com/leave' } }, 'added'],
	[{ sms: { status: 'unsubscribed' } }, 'added'],
	[{ company_info: { subscribed: null } }, 'added'],
	[{ owner: { email: 'owner@example.com', unsubscribed: true } }, 'added'],
])('a row with %j is %s, and nothing is saved from inside it', async (cells, fate) => {
	expect(await fates([lead(1, cells)])).toEqual([fate]);
	expect(woodpecker.state.own.prospects.filter(({ city }) => city)).toEqual([]);
});

test.each(['Unsubscribed by phone', 'Opted out on a call', 'Do not contact (asked via SMS)'])(
	'%j may be about mail too',
	async (header) =>
		expect(await fates([lead(1, { [header]: 'yes' })])).toEqual([
			expect.stringContaining('may say who must not be mailed'),
		]),
);

describe('one address in several rows', () => {
	const TWO = { ...AUTO, campaignId: byId('={{ $json.to }}') };
	const row = (to, text, more = {}) => lead(1, { to, 'Snippet 1': text, ...more });
	const CONFLICT = 'Two campaigns give one person different texts for the same snippet';

	test.each([true, false])('fails for two texts in two campaigns (dry: %s)', async (dryRun) => {
		const list = [row(4101, 'A'), row(4102, 'B', { Email: 'LEAD1@example.com' }), row(4102, '')];
		expect(await fates(list, { ...TWO, dryRun })).toEqual([
			CONFLICT,
			CONFLICT,
			dryRun ? 'would_add' : 'added',
		]);
		expect(woodpecker.state.own.prospects.filter(({ snippet1 }) => snippet1)).toEqual([]);
	});

	test('passes with the same text, another snippet, or two texts in one campaign', async () => {
		const list = [row(4101, 'A'), row(4102, 'A'), row(4102, '', { 'Snippet 2': 'B' })];
		list.push(row(4101, 'A', lead(2)), row(4101, 'B', lead(2)));
		expect(await fates(list, { ...TWO, dryRun: true })).toEqual(Array(5).fill('would_add'));
	});

	test.each([
		[true, { snippet1: 'B', city: 'Town', tags: '#a #b' }],
		[false, { snippet1: 'A', city: 'Town', tags: '#a' }],
	])('is previewed as it is stored (update: %s)', async (updateExisting, fields) => {
		const list = [row(4101, 'A', { City: 'Town', Tags: 'a' }), row(4101, 'B', { Tags: 'b' })];
		const parameters = { ...TWO, options: { updateExisting } };
		expect((await run({ ...parameters, dryRun: true }, list)).rows).toMatchObject([fields, fields]);
		await run(parameters, list);
		expect(woodpecker.state.own.prospects).toMatchObject([fields]);
	});
});

test("an empty column inside a snippet's text is warned of, by its row", async () => {
	const snippet = [
		{ number: 1, value: '=I liked {{ $json.Post }}!' },
		{ number: 2, value: '={{ $json.Other }}' },
	];
	const list = [lead(1, { Post: 'it' }), lead(2, { Post: '', row_number: 3 })];
	const { rows, hints } = await run(
		{ ...ADD, email: '={{ $json.Email }}', snippets: { snippet } },
		list,
	);
	expect([summary(rows), hints.join()]).toEqual([
		['added', 'added'],
		expect.stringContaining('empty for lead2@example.com (row 3).'),
	]);
});

test('a row that has only its status is no heading', async () => {
	const rows = [
		{ Status: 'Unsubscribed', Email: '' },
		{ Status: 'New', ...lead(1) },
	];
	expect(await fates(rows)).toEqual(['skipped', 'added']);
});
