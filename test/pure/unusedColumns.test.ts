import { tableColumns } from '../../nodes/Woodpecker/actions/guest/read/guestColumns';
import { UnusedColumns } from '../../nodes/Woodpecker/actions/guest/read/unusedColumns';
import { guestsAsJson } from '../support/parameters';
import { A, AT_FIRST, CONTINUE, person, timeIs, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const DATES = 'A column of dates is not read';
const ADDRESSES = 'A second column holds email addresses';
const withColumn = (header, ...cells) =>
	cells.map((cell, n) => person(7001 + n, 'mailboxes', { [header]: cell }));
const named = (...column) => ({ options: { columnNames: { column } } });
const asLines = (...lines) => lines.map((line) => ({ row: line.split(',') }));

async function isAsked(header, cells, more = [], parameters = {}) {
	const list = cells.map((cell) => person(7001, 'mailboxes', { Name: 'Name', [header]: cell }));
	const { error } = await run({ ...parameters, dryRun: true }, [...list, ...more]);
	if (error) expect(error).toContain(`"${header}"`);
	return !!error;
}

describe('a column of dates', () => {
	test.each([
		['End Date', '2026-01-31'],
		['Vertragsende', '31.01.2026', 'offen'],
		['g_ltig_bis', { start: '2026-01-31', end: null }],
		['Koniec', '', '31 stycznia 2026 r.'],
		['Fin', '31 de enero de 2026'],
		['終了日', '2026年1月31日'],
		['Last Day', 'Saturday, January 31st, 2026'],
		['Last Day', 'Sat 1/31/26 5:00 PM'],
		['Ends', 'Jan-26'],
		['Ends', '01/2026'],
		['Ends', new Date(0)],
		['Ends', ['2026-01-31T10:00:00.000Z']],
		['Ends', 46053, '46400.5', 'Never'],
		['Ends', 2958465, 'n/a'],
		['Ends', 20260131],
		['Ends', 1780185600, 1780185600000],
		['Ends', '2026-05-31 (contract)'],
		['Ends', '31.05.2026 00:00 BST'],
		['Ends', 'Sun May 31 2026 00:00:00 GMT+0200 (Central European Summer Time)'],
		['Invitation Expires', '2026-01-31'],
		['Date', '2026-01-31'],
	])('under %s, such as %j, stops the run', async (header, ...cells) => {
		const { error } = await run({}, withColumn(header, ...cells));
		expect([error, woodpecker.writes]).toEqual([
			saying(new RegExp(`^${DATES}.*"${header}".*'Column Names'.*'Columns to Ignore'`)),
			[],
		]);
	});

	test.each([
		...[
			'Created',
			'createdAt',
			'Timestamp',
			'Invited On',
			'last_sign_in_at',
			'Geändert am',
			'ge_ndert_am',
			'Submit Date (UTC)',
			'Notes',
			'HR comments',
		].map((header) => [header, '2026-01-31']),
		['Info', 'Call on 2026-01-31', 'March 2026 outreach', 'Monday'],
		['Seats', 12, 46053],
		['Seats', 42004],
		['Seats', 52964],
		['Seats', 46053, 'many'],
		['Employee ID', 46053],
		['Address', '10.1.12.14', '1.2.3', '030-12-20245'],
		['Login', 'Guest7001@example.com', 'guest7002_example.com#EXT#@agency.example'],
		['Notes', 'boss@example.com'],
		['Info', 'Ask boss@example.com first'],
		['Last Name', 'Left'],
		['Info', 'left a message'],
		['Active', true],
		['Terminated', 'FALSE'],
		['Info', 'Old guest ID', 'Guest ID unknown'],
		['Info', 'My-guest ID', 'Guest IDs'],
	])('%s with %j is harmless', async (header, ...cells) =>
		expect((await run({}, withColumn(header, ...cells))).error).toBeUndefined(),
	);

	test('is asked about under Continue and in JSON too', async () => {
		const { rows } = await run({}, withColumn('Ends', '', '2026-01-31'), CONTINUE);
		const json = guestsAsJson([{ id: 7001, permissions: 'mailboxes', end_date: '2026-01-31' }]);
		expect([rows, (await run(json)).error]).toMatchObject([
			[{ status: 'updated' }, { error: saying(DATES) }],
			saying('"end_date" ("2026-01-31")'),
		]);
	});

	test.each(['End Date', "['End Date']", 'fields["End Date"]', 'property_end_date', ' end date '])(
		'can be named %s',
		async (header) => {
			const list = [person(7002, 'mailboxes', { 'End Date': '2026-01-31', Expires: '2999-01-01' })];
			await run({ options: { ignoredColumns: `Other, ${header}` } }, list);
			const kept = woodpecker.holders;
			await run(named({ field: 'until', header }), list);
			expect([kept, woodpecker.holders]).toEqual([AT_FIRST, [7005, 7006]]);
		},
	);

	test.each([
		['g_ltig_bis', 'Gültig bis'],
		['Ends, at the latest', 'A, Ends, at the latest, B'],
	])('%s is set aside by %s', async (header, ignoredColumns) => {
		const { error } = await run({ options: { ignoredColumns } }, withColumn(header, '2026-01-31'));
		expect(error).toBeUndefined();
	});

	test('a name that no column has hides nothing', async () => {
		const { error } = await run(
			named({ field: 'until', header: 'Ende' }),
			withColumn('Expires', '2026-01-31'),
		);
		expect(error).toMatch(/"Expires".*no column "Ende"/);
	});
});

describe('a column of dates that may be of events', () => {
	beforeEach(() => void timeIs('2026-12-24T12:00Z'));
	const PAST = '2026-01-31';
	const times = (count, cell) => Array(count).fill(cell);

	test.each([
		['Added to org', times(5, PAST), false],
		['PasswordLastSet', [...times(4, '1/31/2026 5:00 PM'), ''], false],
		['Stamp', [...times(4, 46053), ''], false],
		['Stamp', [...times(4, PAST), 'Never logged in'], false],
		['Export Date', times(5, PAST), false],
		['Stamp', times(4, PAST), true],
		['Stamp', [...times(3, PAST), '', 'none yet'], true],
		['Stamp', ['2026-12-25', ...times(9, PAST)], true],
		['Stamp', [[PAST, '2027-01-01'], ...times(9, PAST)], true],
		...[
			'End Date',
			'Last Working Day',
			'Offboarded',
			'Vertragsende',
			'g_ltig_bis',
			'Approved (until)',
			...['Exp Date', 'Enddate', 'Leave Date', 'Removal Date', 'Disable On', 'Kündigungsdatum'],
		].map((header) => [header, times(5, PAST), true]),
		...['Last Sign In [READ ONLY]', 'Created (GMT+1)', 'RemindedAt', 'ConfirmedAt'].map(
			(header) => [header, ['2027-01-01'], false],
		),
		...['30/11', ' 1/2 ', '30.11.', '1.12.', '31.1.', '30.11', '30-11'].map((cell) => [
			'End Date',
			[cell],
			true,
		]),
		...['1.5', '130/11', '30/111', 30.11].map((cell) => ['End Date', [cell], false]),
		['Score', ['30/11'], false],
		['Seats Left', ['3/10'], false],
		['Valid Through', times(5, PAST), true],
	])('under %s with %j is asked about: %s', async (header, cells, expected) =>
		expect(await isAsked(header, cells)).toBe(expected),
	);

	test.each([
		['none', {}],
		['', { Until: '2026-01-01' }],
		['mailboxes', { Until: '2026-01-01' }],
		['mailboxes', { Start: '2027-01-01' }],
	])('counts no row that says %j with %j as granting', async (permissions, cells) => {
		const others = (Stamp) => times(3, person(7002, permissions, { ...cells, Stamp }));
		const skipping = { options: { emptyPermissions: 'skip' } };
		expect([
			await isAsked('Stamp', times(5, PAST), others(''), skipping),
			await isAsked('Stamp', [...times(3, PAST), '', ''], others(PAST), skipping),
		]).toEqual([false, true]);
	});

	test('that passes as an event is named in a note', async () => {
		const list = times(5, person(7001, 'mailboxes', { Stamp: PAST, Created: PAST, City: 'Town' }));
		expect((await run({}, list)).hints.join()).toContain('The dates under "Stamp" are all past');
		expect((await run({}, [person(7001)])).hints.join()).not.toContain('The dates under');
	});

	test.each([
		['America/Los_Angeles', '2026-12-25T03:00Z'],
		['Pacific/Auckland', '2026-12-24T12:00Z'],
	])('is an event in %s if its latest was a moment ago', async (timeZone, now) => {
		timeIs(now);
		const list = times(5, person(7001, 'mailboxes', { Stamp: now }));
		expect((await run({}, list, { timeZone })).error).toBeUndefined();
	});

	test('is no event if a row that revokes has a date to come', async () =>
		expect(
			await isAsked('Stamp', times(5, PAST), [person(7002, 'none', { Stamp: '2027-01-01' })]),
		).toBe(true));

	test('may be an event in a list of invitations without permissions', async () => {
		const list = [1, 2, 3, 4, 5].map((id) => person(id, 'none', { Name: 'New', Stamp: PAST }));
		expect((await run({ operation: 'invite' }, list)).error).toBeUndefined();
	});

	test('is not begun by a day without a year in a row that revokes', async () =>
		expect(await isAsked('End Date', [], [person(7002, 'none', { 'End Date': '30/11' })])).toBe(
			false,
		));
});

describe('a second column of addresses', () => {
	const form = { Client: A, 'Email Address': 'guest7002@example.com', Permissions: 'none' };

	test.each([
		'guest7003@example.com',
		['Ann <a@example.com>'],
		'a@example.com\nb@example.com',
		{ email: 'a@example.com' },
	])('such as %j stops the run', async (Who) =>
		expect((await run({}, [{ ...form, Who }])).error).toMatch(new RegExp(`^${ADDRESSES}.*"Who"`)),
	);

	test.each([
		...[
			'ApprovedBy',
			'Account Manager',
			'supervisorEmail',
			"Manager's Email Address",
			'Manager [Optional]',
		].map((header) => [header, false]),
		...['Requested For', 'Requested By', 'Owner', 'New Manager', 'Email Manager'].map((header) => [
			header,
			true,
		]),
	])('under %s is asked about: %s', async (header, expected) =>
		expect(await isAsked(header, ['boss@example.com'])).toBe(expected),
	);

	test('is asked about together with the dates, and naming the Email answers for it', async () => {
		const row = { ...form, Sponsor: 'boss@example.com' };
		expect((await run({}, [{ ...row, Ends: '2026-01-31' }])).error).toMatch(
			/dates.*"Ends".*addresses.*"Sponsor".*"Until".*"Email"/,
		);
		const parameters = named({ field: 'email', header: 'Email Address' });
		expect((await run(parameters, [row])).error).toBeUndefined();
		const beside = asLines(Object.keys(form).join(), `${Object.values(form)},,boss@example.com`);
		expect((await run(parameters, beside)).error).toContain('"Column E"');
		expect((await run(named({ header: 'Sponsor' }), [row])).error).toContain(
			"'Field' has no value",
		);
	});

	test('can be named as the Email, and then has to be there', async () => {
		const parameters = named({ field: 'email', header: 'Who' });
		const { rows } = await run(parameters, [{ ...form, Who: 'guest7003@example.com' }]);
		expect([rows[0].id, (await run(parameters, [form])).error]).toEqual([
			7003,
			saying(/no 'Email' column.*named "Who"/),
		]);
	});
});

describe('the shape of a sheet', () => {
	const HEADER = 'Client,Email,Permissions';
	const ROW = `${A},guest7002@example.com,mailboxes`;

	test.each([
		[[`${HEADER},Expires,`, `${HEADER},Date,Reason`, `${ROW},2026-01-31,Gone`], /dates.*"Date"/],
		[[`${HEADER},Expires,`, ',,,Reason,Date', `${ROW},Gone,2026-01-31`], /dates.*"Column E"/],
		[
			[HEADER, `${ROW},,${HEADER}`, `,,,,${A},guest7001@example.com,mailboxes`],
			/addresses.*"guest7002@/,
		],
		[
			[HEADER, ROW, `${ROW},,${HEADER}`, `,,,,${A},guest7001@example.com,mailboxes`],
			/addresses.*"Column F"/,
		],
		[[HEADER, ROW, `${ROW},,Guest ID,Permissions`, ',,,,7001,mailboxes'], /"Column E"/],
		[[HEADER, ROW, `${ROW},,GuestID,Permissions`, ',,,,7001,mailboxes'], /"Column E"/],
		[
			[`${HEADER},Work Email,Permissions`, `${ROW},guest7001@example.com,mailboxes`],
			/"Work Email"/,
		],
		[[HEADER, ROW + ','.repeat(24) + 'a@example.com'], /"Column AA"/],
		[[HEADER, ROW + ','.repeat(25) + 'a@example.com'], /"Column AB"/],
	])('%j is refused', async (lines, cause) => {
		const { error } = await run({ operation: 'sync' }, asLines(...lines));
		expect([error, woodpecker.writes]).toEqual([saying(cause), []]);
	});

	test('a column without a name can be set aside', async () => {
		const lines = asLines(HEADER, `${ROW},2026-01-31`);
		expect((await run({ options: { ignoredColumns: 'Column D' } }, lines)).error).toBeUndefined();
	});

	test('blank rows are empty', async () => {
		const own = {
			id: 2,
			createdAt: '2026-01-01T00:00:00.000Z',
			updatedAt: '2026-01-01T00:00:00.000Z',
		};
		const blank = { Client: null, Email: null, Permissions: null };
		const list = [person(7001), { ...blank, ...own }, { ...blank, Paid: false, Sent: 'FALSE' }];
		expect((await run({}, list)).rows).toHaveLength(1);
		expect((await run({}, [...list, { ...blank, id: 2 }])).error).toContain('no value');
	});
});

describe('a start', () => {
	beforeEach(() => void timeIs('2026-12-24T12:00Z'));
	const starting = (cell) => withColumn('Start Date', cell);

	test.each([
		'2026-12-25',
		'25.12.2026',
		'1/2/2027',
		'Jan 2027',
		'12/28/26',
		46381,
		{ start: '2027-01-04' },
	])('of %j is still to come', async (cell) => {
		const { rows, hints } = await run({}, starting(cell));
		expect([rows, hints.join(), woodpecker.holders]).toMatchObject([
			[{ status: 'skipped', reason: saying(/"Start Date".*starts on 202/) }],
			saying('1 row is skipped for'),
			AT_FIRST,
		]);
	});

	test.each([
		'2026-12-24',
		'2026-12-24 11:00 PM',
		'03/04/2026',
		'3/4/21',
		'1. März 2021',
		2021,
		'',
		'n/a',
		' - ',
		'-',
		'  –  ',
		'2021 or so',
	])('of %j has come', async (cell) =>
		expect((await run({}, starting(cell))).rows[0].status).toBe('updated'),
	);

	test.each(['TBD', 2027, '1. März 2026', 'TBD -', '- TBD'])(
		'of %j grants nothing, and holds up nobody',
		async (Start) => {
			const list = [person(7001, 'mailboxes', { Start }), person(7002, 'none', { Start })];
			expect([(await run({}, list)).rows[0].reason, woodpecker.holders]).toEqual([
				saying(new RegExp(`"Start".*${Start}`)),
				[7005, 7006],
			]);
			expect((await summaryOf({ options: { onlyIfChanged: true } }, list)).text).toContain(
				'cannot be read',
			);
		},
	);

	test.each(['02/01/2027', '01/02/2027'])(
		'of %s, with two readings to come, is the later one',
		async (cell) => expect((await run({}, starting(cell))).rows[0].reason).toContain('2027-02-01'),
	);

	test('that is to come holds back a revocation too', async () =>
		expect((await run({}, [person(7002, 'none', { Start: '2027-01-04' })])).rows[0].status).toBe(
			'skipped',
		));

	test('with one reading that has passed needs Date Order', async () => {
		timeIs('2026-03-20T12:00Z');
		expect((await run({}, starting('03/04/2026'))).hints.join()).toContain("'Date Order'");
		const { rows } = await run({ options: { dateOrder: 'dayFirst' } }, starting('03/04/2026'));
		expect(rows[0].reason).toContain('2026-04-03');
	});

	test("may be that of Notion's range", async () => {
		const { rows } = await run({}, withColumn('Until', { start: '2027-01-04', end: '2027-02-01' }));
		expect(rows[0].status).toBe('skipped');
	});

	test.each(['sync', 'updateGuestPermissions', 'upsert'])(
		'in %s holds up nobody, and the person counts as listed',
		async (operation) => {
			const later = { Name: 'New', 'Start Date': '2027-01-04' };
			const list = [person(1, 'mailboxes', later), person(7002, '', later), person(7001)];
			const { rows } = await run({ operation }, list);
			expect([
				rows.map(({ status }) => status),
				woodpecker.holders,
				woodpecker.state.mails,
			]).toEqual([['skipped', 'skipped', 'updated'], [7001, ...AT_FIRST], []]);
		},
	);
});

describe('a person who has left', () => {
	test.each([
		['Employment', 'Terminated'],
		['Status', 'Terminated - voluntary'],
		['Stand', ['Gekündigt']],
		['Stand', ['Sales', { name: 'Gekündigt' }]],
		['accountEnabled', 'False'],
		['Is Suspended', true],
	])('by %s %j is not given access, but can lose it', async (header, cell) => {
		const list = [
			person(7001, 'mailboxes', { [header]: cell }),
			person(7002, 'none', { [header]: cell }),
		];
		expect((await run({}, list, CONTINUE)).rows).toMatchObject([
			{ error: saying(new RegExp(`may have left.*"${header}"`)) },
			{ status: 'updated' },
		]);
		const { rows } = await run({ options: { ignoredColumns: header } }, list);
		expect(rows[0].status).toBe('updated');
	});
});

describe('the question about unused columns', () => {
	function questionOn(headers, ...cells) {
		const unused = new UnusedColumns(() => false);
		unused.noteHeaders(tableColumns(headers, 'guests', false));
		const kept = cells.map(([header, value]) => unused.notice({ header, value }));
		unused.noteAddresses(
			cells.map(([header, value]) => ({ header, value })),
			'own@example.com',
		);
		return { kept, cause: unused.question?.opening };
	}

	test('shows the first date of a column, and speaks only of what it has found', () => {
		const dates = [
			['Ends', { start: '2026-01-31' }],
			['Ends', '2026-02-28'],
		];
		expect([
			questionOn([], ...dates).cause,
			questionOn([], ['Who', 'a@example.com']).cause,
		]).toEqual(['This is about "Ends" ("2026-01-31").', 'This is about "Who" ("a@example.com").']);
	});

	test("passes over a note's addresses", () =>
		expect(questionOn([], ['Notes', 'a@example.com']).cause).toBeUndefined());

	test('has a row keep only the cells that may matter to it', () => {
		const kept = (header, ...values) =>
			questionOn(
				[],
				...[...Array(1000).fill('Sales'), ...values].map((value) => [header, value]),
			).kept.slice(999);
		expect([
			kept('Team', 'Sales', ['Sales', 'Fired'], 'a@example.com', '2026-01-31', 'TBD'),
			kept('Notes', 'a@example.com'),
			kept('Manager', 'a@example.com'),
			kept('Ids', 'Guest ID', 'a@example.com'),
			kept('End', '30/11'),
		]).toEqual([
			[true, false, true, true, true, true],
			[false, false],
			[true, false],
			[true, false, false],
			[true, true],
		]);
	});

	test.each([
		[['Email', 'Mailboxes', 'Work Email', 'Postfächer'], saying('"Work Email"')],
		[['Email', 'Mailboxes', 'Work Email'], undefined],
		[['Email', 'Permissions', 'Work Email'], undefined],
		[['Email', 'Permissions', 'Email_1', 'Permissions_1'], undefined],
	])('takes %j for two tables side by side: %s', (headers, cause) =>
		expect(questionOn(headers).cause).toEqual(cause),
	);
});
