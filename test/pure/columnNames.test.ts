import { byId, guestsAsJson } from '../support/parameters';
import { A, AT_FIRST, person, timeIs, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run } = useMemory();
beforeEach(() => void timeIs('2026-12-24T12:00Z'));

const PAST = '2026-01-31';
const named = (...column) => ({ options: { columnNames: { column } } });
const asLines = (...lines) => lines.map((line) => ({ row: line.split(',') }));

test('every column can have a name of its own, but only one field', async () => {
	const row = { Konto: A, 'Company Name': 'Employer', Wer: 'guest7001@example.com', Darf: 'x' };
	const columns = [
		{ field: 'client', header: 'Konto' },
		{ field: 'email', header: 'Wer' },
		{ field: 'mailboxes', header: 'Darf' },
	];
	expect((await run(named(...columns), [row])).rows).toMatchObject([{ id: 7001, changed: true }]);
	const byId = named({ field: 'clientId', header: 'Konto' }, ...columns.slice(1));
	expect((await run(byId, [{ ...row, Konto: 501 }])).rows).toMatchObject([{ id: 7001 }]);
	expect((await run(named(...columns, { field: 'name', header: 'wer' }), [row])).error).toContain(
		'two fields',
	);
});

test.each([
	['email', 'Who', { Who: 'guest7001@example.com', 'Guest ID': 7003, Permissions: 'mailboxes' }],
	['guestId', 'Who', { Who: 7001, Email: 'guest7003@example.com', Permissions: 'mailboxes' }],
	['mailboxes', 'May', { Email: 'guest7001@example.com', May: true, Permissions: 'none' }],
	['permissions', 'May', { Email: 'guest7001@example.com', May: 'mailboxes', Mailboxes: false }],
])(
	'a column that is named as %s stands in for the others of its kind',
	async (field, header, row) => {
		const options = { columnNames: { column: [{ field, header }] } };
		expect((await run({ options }, [{ Client: 'Example Client A', ...row }])).rows).toMatchObject([
			{ id: 7001, permissions: ['mailboxes'] },
		]);
	},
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
			/^The input has no 'Email' column, and no 'Client' column, and no 'Permissions' column.*"Schluss" \("2027.*'Column Names'.*Or name one "Email"/s,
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

describe('a checkbox', () => {
	const IN_DATA_TABLE = { id: 1, createdAt: PAST, updatedAt: PAST };
	const AS_PERMISSIONS = named({ field: 'permissions', header: 'May' });
	// Of these two, only the second holds a permission at first.
	const list = (header, cells, more = {}) =>
		[7001, 7002].map((id, at) => ({
			Client: A,
			Email: `guest${id}@example.com`,
			[header]: cells[at],
			...more,
		}));
	const SWAPPED = [7001, 7005, 7006];

	test.each([
		['Mailboxes', {}],
		['May', named({ field: 'mailboxes', header: 'May' })],
		['May', AS_PERMISSIONS],
	])(
		'under %s that nobody has touched in a data table means no (%#)',
		async (header, parameters) => {
			const { error } = await run(
				{ operation: 'sync', ...parameters },
				list(header, [true, null], IN_DATA_TABLE),
				{
					before: [
						{
							name: 'Table',
							type: 'dataTable',
							parameters: { operation: 'get' },
							items: [{ id: 1 }, { id: 2 }],
						},
					],
				},
			);
			expect([error, woodpecker.holders]).toEqual([undefined, SWAPPED]);
		},
	);

	test.each([
		[['yes', 'no']],
		[[true, false]],
		[['x', '']],
		[[['Ja'], ' ']],
		[['mailboxes', 'no']],
	])('may be given as the permissions: %j', async (cells) => {
		const { error } = await run(AS_PERMISSIONS, list('May', cells));
		expect([error, woodpecker.holders]).toEqual([undefined, SWAPPED]);
	});

	test.each([
		['null outside a data table', {}, list('Mailboxes', [true, null]), ']. Give "mailboxes"'],
		[
			"a data table's empty column",
			{},
			list('Mailboxes', [null, null], IN_DATA_TABLE),
			'Every cell',
		],
		[
			"null among a data table's permissions",
			{},
			list('Permissions', ['mailboxes', null], IN_DATA_TABLE),
			']. Give "mailboxes"',
		],
		[
			'the same under another name',
			AS_PERMISSIONS,
			list('May', ['mailboxes', null], IN_DATA_TABLE),
			']. Give "mailboxes"',
		],
		[
			'an empty cell among permissions',
			AS_PERMISSIONS,
			list('May', ['mailboxes', '']),
			']. Give "mailboxes"',
		],
		[
			'an empty cell among lists',
			AS_PERMISSIONS,
			list('May', [['mailboxes'], '']),
			']. Give "mailboxes"',
		],
		['an empty column', AS_PERMISSIONS, list('May', ['', '']), 'Every cell'],
		['a missing cell', AS_PERMISSIONS, list('May', ['yes', undefined]), 'has no value'],
		[
			'yes and no that no entry names',
			{},
			list('Permissions', ['yes', 'no']),
			"a checkbox's value",
		],
	])('is not read into %s', async (_, parameters, rows, cause) =>
		expect([(await run(parameters, rows)).error, woodpecker.holders]).toEqual([
			saying(cause),
			AT_FIRST,
		]),
	);
});

describe('the error about columns', () => {
	const ROW = { Client: A, Email: 'guest7001@example.com' };

	test('gives each question a line', async () => {
		const { error } = await run({}, [
			{ Email: ROW.Email, Who: 'b@example.com', Schluss: '2027-01-01' },
		]);
		expect(error.split('<br>').map((line) => line.trim())).toEqual(
			[
				/Its columns are .*"Schluss"\.$/,
				/^A column of dates/,
				/^A second column/,
				/^Say which/,
				/^To choose one client/,
				/^Or name one/,
			].map(saying),
		);
	});

	test.each([
		['googleSheets', []],
		['dataTable', []],
		['airtable', ['Airtable']],
		['airtableTrigger', ['Airtable']],
		['extractFromFile', ['Include Empty Cells']],
		['spreadsheetFile', ['Include Empty Cells']],
	])('after %s has the advice %j, as has that of a missing cell', async (type, advice) => {
		const before = [
			{ name: 'Source', type: `n8n-nodes-base.${type}` },
			{ name: 'Edit', type: 'set' },
		];
		for (const rows of [[ROW], [ROW, person(7002)]]) {
			const { error } = await run({}, rows, { before });
			expect(error.match(/Airtable|Include Empty Cells/g) ?? []).toEqual(advice);
		}
	});

	test.each([
		[{}],
		[{ id: 1, createdAt: PAST, updatedAt: PAST, Wer: null }],
		[{ Client: '', Email: '', Permissions: '' }],
	])('gives way to saying that %j is empty', async (row) =>
		expect((await run({}, [row])).error).toMatch(/^The input is empty(?!.*column)/),
	);
});
