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
