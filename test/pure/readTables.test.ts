import { tableColumns } from '../../nodes/Woodpecker/actions/guest/read/guestColumns';
import { linesOfText } from '../../nodes/Woodpecker/table/csv';
import { readTables } from '../../nodes/Woodpecker/table/readTables';
import { saying } from './requests';

const match = (headers) => tableColumns(headers, 'guests', true);
const read = (lines, hiddenRows?) =>
	readTables([lines], {
		match,
		lacks: (columns) => columns.lacking([{ fields: ['email', 'guestId', 'bareId'] }]),
		hiddenRows,
		notice: () => false,
		note() {},
		pace() {},
	}).then(
		(rows) => rows.map(({ label, cells }) => `${label}: ${Object.values(cells).join('|')}`),
		({ message, description }) => `${message}. ${description}`,
	);
const ofText = (...lines) =>
	Promise.resolve()
		.then(() => linesOfText(lines.join('\n'), match))
		.then(read, ({ message }) => message);
const ofCells = (...lines) =>
	read({
		lines: lines.map((cells, n) => ({ line: n + 1, cells })),
		nameOf: (line) => `row ${line}`,
	});

const HEADER = 'Client,Email,Permissions';
const ANN = 'Acme,ann@example.com,mailboxes';
const BOB = 'Acme,bob@example.com,none';

describe('above the header', () => {
	test.each([
		[BOB, HEADER],
		['Acme,Bob <bob@example.com>,none', HEADER],
		['Acme,bob@example.com,', HEADER],
		[',bob@example.com', HEADER],
		['Acme,,none', HEADER],
		['Acme,,mailboxes', HEADER],
		['Acme,bob,x', 'Client,Email,Mailboxes'],
		['Contact,bob@example.com,none', HEADER],
		['Acme,7002,', 'Client,Guest ID,Permissions'],
		['Acme,7002,', 'Client,ID,Permissions'],
		['Acme,bob@example.com,', 'Client,Guest ID,Permissions'],
		['Acme,bob@example.com,', 'Client,ID,Permissions'],
	])('%s is a person', async (line, header) =>
		expect(await ofText('Title', line, header, ANN)).toMatch(
			/row 2 looks like a person's row.*header in row 3/,
		),
	);

	test.each([
		['Prepared by,boss@example.com', 'Email,Permissions', 'a@example.com,none'],
		['Prepared by:,boss@example.com,', HEADER, ANN],
		['Ask boss@example.com', HEADER, ANN],
		['Guests,2026,final', HEADER, ANN],
		['Mailboxes,', 'Permissions,Email', 'none,a@example.com'],
		['Email,Sent', HEADER, ANN],
		['Client,Permissions,Mailbox', 'Email', 'a@example.com'],
	])('%s is a note', async (...lines) =>
		expect(await ofText(...lines)).toEqual([saying('row 3: ')]),
	);

	test('there may be 99 lines', async () => {
		const under = (count) =>
			ofCells(...Array(count).fill(['Title']), [], ['Email'], ['a@example.com'], ['b@example.com']);
		expect(await under(99)).toHaveLength(2);
		expect(await under(100)).toContain("no 'Email' column");
	});
});

describe('a cell with line breaks', () => {
	test.each([
		[`${HEADER},Notes`, `${ANN},"a`, `${BOB},b"`],
		[`${HEADER},Notes`, `${ANN},"a`, `${BOB},b`, `${BOB},c"`],
		[`Notes,${HEADER}`, `"a,${ANN}`, `b",${BOB}`],
		[
			'Client,Notes,Email,Permissions',
			'Acme,"a,ann@example.com,none',
			'Acme,b",bob@example.com,none',
		],
		[`${HEADER},"Notes`, `${ANN},a"`, `${BOB},b`],
	])('is refused if it holds a row: %s', async (...lines) =>
		expect(await ofText(...lines)).toMatch(/A cell in row [12] holds what reads as/),
	);

	test.each(['Call first,\r\nor write', 'Ask\nBob,bob@example.com', `see,${BOB}`])(
		'%j is a note',
		async (note) => expect(await ofText(`${HEADER},Notes`, `${ANN},"${note}"`)).toHaveLength(1),
	);

	test('is looked at above the header too', async () =>
		expect(await ofCells([`Title\n${BOB}`], HEADER.split(','), ANN.split(','))).toContain(
			'above the header',
		));
});

describe('rows', () => {
	test('keep their number, and empty ones are left out', async () =>
		expect(
			await ofText('Email,Mailboxes', '', 'a@example.com,x', ',FALSE', ' , ', 'b@example.com,'),
		).toEqual(['row 3: a@example.com|x', 'row 6: b@example.com|']));

	test('have no cell where their source has none, or the header has no name', async () =>
		expect(
			await ofCells(
				['Email', '', 'Mailboxes', 'Client'],
				['a@example.com', 'unnamed', null],
				['', 'unnamed'],
			),
		).toEqual(['row 2: a@example.com']));

	test('keep both cells of a repeated header', async () =>
		expect(await ofText('Email,Email,Email', 'a@example.com,b,c')).toEqual([
			'row 2: a@example.com|b|c',
		]));

	test.each([
		[[HEADER, `${ANN},`, `${BOB},`], undefined],
		[[`${HEADER},`, ANN, BOB], undefined],
		[[HEADER, 'Acme,ann@example.com'], 'Row 2 has 2 cells, but the header has 3'],
		[[HEADER, `${ANN},,x`], 'Row 2 has 5 cells, but the header has 3'],
		[[HEADER, ANN, `${BOB},`], 'Row 3 has 4 cells, but row 2 has 3'],
		[[HEADER, ',,'], 'no rows below its header'],
		[[' '], 'is empty'],
		[['Client,Level', 'Acme,1'], 'Its columns are "Client", "Level"'],
		[['Title', 'Some,Other', 'One,Two'], 'Its columns are "Some", "Other"'],
	])('of %j: %s', async (lines, cause) =>
		expect(await ofText(...lines)).toEqual(
			cause ? saying(cause) : [saying(ANN.slice(5, 9)), saying('bob@')],
		),
	);
});

describe('a second header', () => {
	const ann = ['ann@example.com', 'x'];

	test('starts a table of its own, below titles of its own', async () =>
		expect(
			await ofCells(
				['Email', 'Mailboxes'],
				ann,
				['April'],
				['Permissions', 'Mailboxes', 'ID'],
				['none', '', 7],
			),
		).toEqual(['row 2: ann@example.com|x', 'row 5: none||7']));

	test('may be wider in a text file, or a single column', async () => {
		expect(await ofText('Email,Mailboxes', ann.join(), HEADER, BOB)).toHaveLength(2);
		expect(await ofCells(['Email'], ann, ['Email'], ann)).toHaveLength(2);
	});

	test('is no row that holds the word Email, and drops no row that names nobody', async () =>
		expect(
			await ofCells(
				['Email', 'Mailboxes', 'Client'],
				ann,
				['', '', 'Email'],
				['', 'x', 'Acme'],
				['', 'Client', 'Mailboxes'],
				['Email', 'Client'],
				ann,
				['end'],
			),
		).toEqual([
			'row 2: ann@example.com|x',
			'row 3: ||Email',
			'row 4: |x|Acme',
			'row 7: ann@example.com|x',
			'row 8: end',
		]));

	test('has nobody above it', async () =>
		expect(
			await ofCells(
				['Email', 'Client'],
				ann,
				['Acme', 'bob@example.com'],
				['Client', 'Email'],
				ann,
			),
		).toContain('above the header in row 4'));
});

test('a row has only the columns that are used', async () =>
	expect(
		await ofCells(
			['Email', 'Notes', 'More'],
			['a@example.com', 'no mailboxes', 'mailboxes too'],
			['b@example.com', '', '  Mailboxes  '],
			['c@example.com', 'mailboxes', ''],
		),
	).toEqual(['row 2: a@example.com', 'row 3: b@example.com', 'row 4: c@example.com']));

test.each([
	[undefined, saying('meant or not: (row 3), (row 4).')],
	['include', ['3', '4', '5'].map((line) => saying(`row ${line}`))],
	['skip', [saying('row 5')]],
])('concealed rows under %s', async (hiddenRows, expected) => {
	const cells = ['Acme', 'a@example.com'];
	const above = hiddenRows === 'skip' ? [{ line: 1, cells, isHidden: true }] : [];
	const lines = [
		...above,
		{ line: 2, cells: ['Client', 'Email'] },
		{ line: 3, cells, isHidden: true },
		{ line: 4, cells, struck: [1] },
		{ line: 5, cells, struck: [0] },
	];
	expect(await read({ lines, nameOf: (line) => `row ${line}` }, hiddenRows)).toEqual(expected);
});

test.each([';', '\t', '|'])('a row that is swallowed with %j is seen too', async (separator) =>
	expect(
		await ofText(
			...[`${HEADER},Notes`, `${ANN},"a`, `${BOB},b"`].map((line) =>
				line.replaceAll(',', separator),
			),
		),
	).toContain('A cell in row 2'),
);

test("the header is sought no further than the first person's row, and a note's address does not end the search", async () => {
	const [narrow, wide] = [['Email', 'Mailboxes', 'Notes'], HEADER.split(',')];
	expect(await ofCells(narrow, ['a@example.com', 'x', ''], wide, BOB.split(','))).toHaveLength(2);
	expect(await ofCells(['Email'], ['From', 'boss@example.com'], wide, BOB.split(','))).toHaveLength(
		1,
	);
	expect(
		await ofCells(
			['Client', 'Mailboxes'],
			['From', 'boss@example.com'],
			['Email', 'Notes'],
			['a@example.com'],
		),
	).toHaveLength(1);
	expect(await ofCells([...'abcdefghij'], ['Client'], ['Acme'])).toContain(
		'Its columns are "Client".',
	);
});

test("a row is swallowed in the middle of a line only if the line's own cells make it one", async () => {
	const header = ['Email', 'Notes', 'Client', 'Permissions'];
	expect(
		await ofCells(header, ['', 'see\nbelow', 'Acme', 'none'], ['a@example.com', 7, '', '']),
	).toHaveLength(2);
});

test('a note with an address that is narrower than the header above it does not end the search', async () =>
	expect(
		await ofCells(
			['Email', 'Notes', 'More'],
			['From', 'boss@example.com'],
			HEADER.split(','),
			BOB.split(','),
		),
	).toHaveLength(1));

test('lines that name nobody are rows if a hundred stand before the next header', async () => {
	const between = (count) =>
		ofCells(
			['Email'],
			['a@example.com'],
			...Array(count).fill(['x']),
			['Email'],
			['b@example.com'],
		);
	expect([(await between(100)).length, (await between(101)).length]).toEqual([2, 103]);
});

test('the columns are noted even if one is missing', async () => {
	const notes = [];
	await expect(
		readTables([linesOfText('Client,Level\nAcme,1', match)], {
			match,
			lacks: (columns) => columns.lacking([{ fields: ['email'] }]),
			note: (text) => notes.push(text),
			pace() {},
		}),
	).rejects.toThrow('Email');
	expect(notes).toEqual([saying('"Level"')]);
});

test('a file may have 100,000 rows, and no more', async () => {
	const ofLength = (length) => {
		const lines = Array.from({ length: length + 1 }, (_, n) => ({
			line: n + 1,
			cells: [n ? 'a@example.com' : 'Email'],
		}));
		return read({ lines, nameOf: String });
	};
	expect([(await ofLength(100_000)).length, await ofLength(100_001)]).toEqual([
		100_000,
		saying('more than 100,000 rows'),
	]);
});
