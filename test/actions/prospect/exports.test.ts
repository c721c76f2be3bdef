import { withFiles } from '../../support/engine';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run } = useWoodpecker();
const Email = 'lead@example.com';
const save = async (cells, more = {}) =>
	(
		await run(
			{ resource: 'prospect', operation: 'upsert', inputMode: 'autoMap', ...more },
			[{ Email, ...cells }],
			CONTINUE,
		)
	).rows;
const sent = () => woodpecker.requests[0].body.prospects[0];

describe('consent', () => {
	test.each([
		[{ 'Accepts Email Marketing': 'no' }, 'skipped'],
		[{ Subscribed: 'FALSE' }, 'skipped'],
		[{ is_subscribed: 0 }, 'skipped'],
		[{ 'Is Unsubscribed': true }, 'skipped'],
		[{ 'Email Marketing Consent': 'UNSUBSCRIBED' }, 'skipped'],
		[{ 'Email Marketing Consent': 'NOT_SUBSCRIBED' }, 'skipped'],
		[{ UNSUB_TIME: '2026-03-01 10:00:00' }, 'skipped'],
		[{ Consent: [] }, 'skipped'],
		[{ Status: '#N/A', Unsubscribed: 'yes' }, 'skipped'],
		[{ Subscribed: '' }, 'skipped'],
		[{ 'Email Marketing Consent': 'SUBSCRIBED', UNSUB_TIME: '' }, 'saved'],
		[{ Subscribed: 'yes', 'Opted In': '2026-03-01' }, 'saved'],
		[{ Subscribed: 'pending' }, expect.stringContaining('neither yes nor no')],
		[{ Unsubscribed: 'NULL' }, expect.stringContaining('neither yes nor no')],
		[{ Status: '#N/A' }, expect.stringContaining("formula's error")],
	])('%j', async (cells, status) => expect(summary(await save(cells))).toEqual([status]));
});

test.each([
	['hasOptedOutOfCalls', true],
	['Do Not Call', 'yes'],
	['SMS Marketing Consent', 'UNSUBSCRIBED'],
	['OPTIN_IP', '192.0.2.1'],
	['OPTIN_TIME', '2026-01-31 10:00:00'],
	['Email Marketing Consent Timestamp', '2026-01-31'],
])('the column %j is not asked about, and leaves nobody out', async (header, cell) =>
	expect(summary(await save({ [header]: cell }))).toEqual(['saved']),
);

test.each([{ Subscribed: 'pending' }, { 'GDPR basis': 'none' }])(
	'the cure for %j is Only If',
	async (cells) =>
		expect((await save(cells))[0].error).toMatch(
			/those that may be mailed in the option 'Only If'/,
		),
);

test.each([
	'Newsletter consent given',
	'Email and SMS Consent',
	'Do Not Call/Contact',
	'Marketing and SMS Consent',
	'Consent Withdrawn Date',
	'Opt-out Timestamp',
	'Désabonnement',
	"Don't mail",
])('the column %j stops the run until it is ignored', async (header) => {
	expect([(await save({ [header]: 'x' }))[0].error, woodpecker.requests]).toEqual([
		expect.stringMatching(`${header}.*'Columns to Ignore'`),
		[],
	]);
	expect(
		summary(
			await save(
				{ [header]: 'x' },
				{
					options: { ignoredColumns: `Other, ${header.toUpperCase()}` },
				},
			),
		),
	).toEqual(['saved']);
});

test('a column that is ignored is not read, and harmless names stop nothing', async () =>
	expect(
		summary(
			await save(
				{ Subscribed: '', Adoption: 1, Options: 2 },
				{
					options: { ignoredColumns: 'Subscribed' },
				},
			),
		),
	).toEqual(['saved']));

describe('junk', () => {
	test.each(['NULL', '\\N', 'N/A', 'undefined'])(
		'%s is an empty cell, in a table and in a field',
		async (junk) => {
			await save({ 'First Name': junk, 'Last Name': 'Null', Tags: junk, 'Snippet 1': junk });
			await save(
				{ junk },
				{
					inputMode: 'fields',
					email: Email,
					additionalFields: { firstName: '={{ $json.junk }}', lastName: 'Null' },
				},
			);
			expect(woodpecker.requests.map(({ body }) => body.prospects)).toEqual(
				Array(2).fill([{ email: Email, last_name: 'Null' }]),
			);
		},
	);

	test('a text formula is its text', async () => {
		await save({ 'First Name': '="Ada"', Phone: '="0123"', City: '=""' });
		expect(sent()).toEqual({ email: Email, first_name: 'Ada', phone: '0123' });
	});

	test.each([
		[{ City: 'Loading...' }, 'has a result'],
		[{ Phone: '4.41E+11' }, 'lost some of its digits'],
		[{ Phone: '4,41E+11' }, 'lost some of its digits'],
	])('%j fails', async (cells, cause) => expect((await save(cells))[0].error).toContain(cause));
});

test('a replacement mark in valid UTF-8 does not switch the file to the code page', async () => {
	const file = withFiles({ data: `Email,First Name,Hobby\n${Email},José,\ufffd` });
	await run(
		{
			resource: 'prospect',
			operation: 'upsert',
			inputMode: 'file',
			options: { encoding: 'windows-1252' },
		},
		[file],
	);
	expect(sent().first_name).toBe('José');
});
