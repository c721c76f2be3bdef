import { byId, guestsAsJson } from '../support/parameters';
import { A, AT_FIRST, person, timeIs, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run } = useMemory();
beforeEach(() => void timeIs('2026-12-24T12:00Z'));

const PAST = '2026-01-31';
const times = (count, cell) => Array(count).fill(cell);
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
		...['30/11', ' 1/2 ', '30.11.', '30.11', '30-11'].map((cell) => ['End Date', [cell], true]),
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
])('an address under %s is asked about: %s', async (header, expected) =>
	expect(await isAsked(header, ['boss@example.com'])).toBe(expected),
);

describe('a table with headers of its own', () => {
	const ROW = { Konto: A, Wer: 'guest7001@example.com', Darf: 'mailboxes', Schluss: '2027-01-01' };
	const AS_DATA_TABLE = { id: 7002, createdAt: PAST, updatedAt: PAST };

	test.each([
		['items', [ROW, ROW]],
		["a data table's rows", [ROW, ROW].map((row) => ({ ...row, ...AS_DATA_TABLE }))],
		['lines', asLines(Object.keys(ROW).join(), Object.values(ROW).join())],
	])('gets one error as %s, which offers the option first', async (_, list) => {
		const { error } = await run({}, list);
		expect(error).toMatch(
			/^The input has no 'Email' column, and no 'Client' column, and no 'Permissions' column.*"Schluss" \("2027.*'Column Names'.*Or name one "Email"/,
		);
		expect(error).not.toMatch(/item \d|row \d|second column/);

		const fields = { email: 'Wer', client: 'Konto', permissions: 'Darf', until: 'Schluss' };
		const columns = Object.entries(fields).map(([field, header]) => ({ field, header }));
		expect((await run(named(...columns), list)).error).toBeUndefined();
	});

	test('is asked about a second address with a missing column, but not about its own', async () => {
		const row = { Email: 'a@example.com', Login: 'a@example.com', Who: 'b@example.com' };
		expect((await run({}, [row])).error).toMatch(/no 'Client'.*This is about "Who" \([^,]*\)\./);
	});

	test("never takes a data table's own id for a guest's", async () => {
		const row = { ...AS_DATA_TABLE, Client: A, Permissions: 'none' };
		expect([
			(await run({}, [row])).error,
			(await run(guestsAsJson([row]))).error,
			woodpecker.holders,
		]).toEqual([saying("no 'Email' column"), saying('neither "id" nor "email"'), AT_FIRST]);
		await run(
			{},
			[{ ...row, updatedAt: undefined, createdAt: undefined }].map((one) =>
				JSON.parse(JSON.stringify(one)),
			),
		);
		expect(woodpecker.holders).toEqual([7005, 7006]);
	});
});

describe('Column Names', () => {
	const warningsOf = async (parameters, list) =>
		(await run({ ...parameters, options: { ...parameters.options, summary: true } }, list)).rows[0]
			.text;
	const row = person(7001, 'mailboxes', { Until: '2026-01-01', Ends: '2027-01-01' });
	const DISPLACED = '"Until" does not end';

	test('warns of a header that the table does not have', async () =>
		expect(await warningsOf(named({ field: 'name', header: 'Nmae' }), [person(7001)])).toContain(
			'no column "Nmae"',
		));

	test('warns of an Until that an entry displaces, unless that is set aside', async () => {
		const { options } = named({ field: 'until', header: 'Ends' });
		expect(await warningsOf({ options }, [row])).toContain(DISPLACED);
		expect(await warningsOf(guestsAsJson([row], options), [{}])).toContain(DISPLACED);
		const asStart = named({ field: 'start', header: 'Until' });
		expect(await warningsOf(asStart, [{ ...row, Ends: '' }])).toContain(DISPLACED);
		for (const quiet of [
			{ ...options, ignoredColumns: 'Until' },
			named({ field: 'until', header: 'Until' }).options,
		])
			expect(await warningsOf({ options: quiet }, [{ ...row, Ends: '' }])).not.toContain(
				'does not end',
			);
	});

	test('and Columns to Ignore stay stored with Input Mode set to Fields, where they do nothing', async () => {
		const options = {
			...named({ field: 'email', header: 'Wer' }).options,
			ignoredColumns: 'Until',
		};
		const guest = [{ guestId: byId(7002), permissions: ['mailboxes'], until: '2026-01-01' }];
		const form = { inputMode: 'fields', companyId: byId(501), guests: { guest }, options };
		const { stored } = await run(form);
		expect([stored.options, woodpecker.holders]).toEqual([options, [7005, 7006]]);
	});
});
