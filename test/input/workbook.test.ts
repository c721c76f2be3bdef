import { randomBytes } from 'node:crypto';

import { utils, write, CFB } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';

import { A, AT_FIRST, B, useSheet } from '../actions/guest/sheet';
import { withFiles } from '../support/engine';
import { CONTINUE, summary } from '../support/scenario';
import { rewritten, SHEET, workbook } from '../support/workbooks';

const { woodpecker, apply, holders } = useSheet('sync');
const HEADER = ['Client', 'Email', 'Mailboxes'];
const row = (id, tick: unknown = 'x', client = A) => [client, `guest${id}@example.com`, tick];
const LIST = [HEADER, row(7001), row(7002), row(7003, '')];
const GRANTED = [7001, ...AT_FIRST];

const upload = async (file, options = {}, more = {}, settings = {}) =>
	(
		await apply(
			[withFiles({ data: await file })],
			{ inputMode: 'file', options, ...more },
			{ ...CONTINUE, ...settings },
		)
	).rows;

async function expectRefused(file, cause, options = {}) {
	expect([await upload(file, options), woodpecker.requests]).toEqual([
		[{ error: expect.stringMatching(cause) }],
		[],
	]);
}

test('a workbook gives what its CSV file gives', async () => {
	const lines = [['Guests in March'], [], ...LIST];
	const results = [];
	for (const file of [lines.join('\n'), workbook(lines, (tab) => tab.mergeCells('A1:C1'))]) {
		woodpecker.reset();
		results.push(await upload(file, {}, { operation: 'updateGuestPermissions' }));
	}
	expect([results[1], holders()]).toEqual([results[0], GRANTED]);
});

describe('tabs', () => {
	const second = [['Title'], ['Mailboxes', 'Email', 'Client'], ['x', 'guest7004@example.com', B]];
	const two = () => workbook({ Notes: [['Hello']], North: LIST, South: second });

	test('the one visible tab with the columns is read', async () => {
		await upload(
			workbook(
				{ Old: [HEADER, row(7003)], Notes: [['Email']], Guests: LIST },
				(old) => (old.state = 'hidden'),
			),
		);
		expect(holders()).toEqual(GRANTED);
	});

	test.each([
		[{}, /Several tabs.*"North", "South".*'Sheet Name'.*'All Sheets'/],
		[{ sheetName: 'West' }, /no tab of this name.*"Notes", "North"/],
		[{ sheetName: 'notes' }, /no 'Email' column/],
		[{ sheetName: 'North', allSheets: true }, /contradict/],
	])('of several, %j is refused', (options, cause) => expectRefused(two(), cause, options));

	test('one is chosen in any capitals, or all are, each under its own header', async () => {
		await upload(two(), { sheetName: ' NORTH' });
		expect(holders()).toEqual(GRANTED);
		await upload(two(), { allSheets: true });
		expect(holders()).toEqual([7001, 7002, 7004, 7006]);
	});

	test('a hidden one is not read even by its name', () =>
		expectRefused(
			workbook({ Old: LIST, New: LIST }, (old) => (old.state = 'veryHidden')),
			/tab is hidden/,
			{ sheetName: 'Old' },
		));
});

describe('merged cells', () => {
	test('give their value to each row, and a spare row under them is empty', async () => {
		const file = workbook([...LIST, ['', '', ''], ['', '', '']], (tab) =>
			['A2:A6', 'C2:C4'].forEach((range) => tab.mergeCells(range)),
		);
		expect([summary(await upload(file)), holders()]).toEqual([
			['updated', 'unchanged', 'updated'],
			[7001, 7002, 7003, 7005, 7006],
		]);
	});

	test('fail a row in which they cover another column', async () => {
		const rows = await upload(workbook(LIST, (tab) => tab.mergeCells('B3:C3')));
		expect([rows[1].error, holders()]).toEqual([
			expect.stringContaining('merged with the cell to its left'),
			GRANTED,
		]);
	});
});

describe.each([
	['hidden', (tab) => (tab.getRow(3).hidden = true)],
	['struck through', (tab) => (tab.getCell('B3').font = { strike: true })],
	[
		'struck through as rich text',
		(tab) =>
			(tab.getCell('B3').value = {
				richText: [{ text: 'guest7002', font: { strike: true } }, { text: '@example.com' }],
			}),
	],
])('a row that is %s', (_, conceal) => {
	test('is refused by its tab and number', () =>
		expectRefused(workbook(LIST, conceal), /hidden.*tab "Guests", row 3.*'Hidden Rows'/));

	test.each([
		['include', GRANTED],
		['skip', [7001, 7005, 7006]],
	])('can be told to %s', async (hiddenRows, expected) => {
		await upload(workbook(LIST, conceal), { hiddenRows });
		expect(holders()).toEqual(expected);
	});
});

test('a struck client, and a hidden row that is empty, do no harm', async () => {
	await upload(
		workbook(
			[...LIST, ['', '', false]],
			(tab) => ([tab.getCell('A3').font, tab.getRow(5).hidden] = [{ strike: true }, true]),
		),
	);
	expect(holders()).toEqual(GRANTED);
});

test.each([
	[row(7002, { error: '#N/A' }), "formula's error"],
	[Array(3).fill({ error: '#REF!' }), "formula's error"],
	[row(7002, { formula: 'A1' }), 'never calculated'],
	[row(7002, { formula: 'A1', result: 0 }), 'never calculated'],
])('%j is no empty cell, and fails its row', async (cells, cause) => {
	const rows = await upload(
		workbook(
			[[], [], HEADER, [...row(7001), { error: '#N/A' }], cells],
			(_, book) => (book.calcProperties.fullCalcOnLoad = true),
		),
	);
	expect([rows[1].error, holders()]).toEqual([
		expect.stringMatching(`${cause}.*tab "Guests", row 5`),
		GRANTED,
	]);
});

test("the cells count, and not the tab's stated size", async () => {
	for (const range of ['A1:C2', 'A1:XFD1048576']) {
		await upload(
			rewritten(await workbook(LIST), SHEET, (xml) =>
				xml.replace(/(<dimension ref=")[^"]*/, `$1${range}`),
			),
		);
		expect(holders()).toEqual(GRANTED);
	}
});

test('a phonetic run is no part of the text, and an empty format is General', async () => {
	const clean = await workbook([['Client', 'Email', 'Mailboxes'], row(7001), row(7002)]);
	const file = rewritten(clean, 'xl/sharedStrings.xml', (xml) =>
		xml.replace('<t>x</t>', '$&<rPh><r><t>no</t></r></rPh>'),
	);
	await upload(file);
	expect(holders()).toEqual(GRANTED);
	const leads = await workbook([
		['Email', 'Snippet 1'],
		['lead@example.com', 1.5],
	]);
	const unformatted = rewritten(leads, 'xl/styles.xml', (xml) =>
		xml.replace('<fonts', '<numFmts><numFmt numFmtId="0" formatCode=""/></numFmts>$&'),
	);
	await upload(unformatted, {}, { resource: 'prospect', operation: 'upsert' });
	expect(woodpecker.state.own.prospects).toMatchObject([{ snippet1: '1.5' }]);
});

test.each([false, true])('IDs and dates are what the cells hold (1904: %s)', async (date1904) => {
	const lines = [
		['Client', 'Guest ID', 'Permissions', 'Until'],
		[501, 7002, 'mailboxes', new Date('2020-03-04')],
	];
	const file = workbook(lines, (tab, book) => {
		book.properties.date1904 = date1904;
		['0.00', '#,##0', '@', 'dd/mm/yy'].forEach(
			(numFmt, n) => (tab.getCell(2, n + 1).numFmt = numFmt),
		);
	});
	expect(await upload(file)).toMatchObject([{ id: 7002, until: '2020-03-04', permissions: [] }]);
});

describe('prospects', () => {
	const save = (file) => upload(file, {}, { resource: 'prospect', operation: 'upsert' });

	test.each([
		['Snippet 1', 0.15, '0%', '15%'],
		['Snippet 1', 1200.5, '"$"#,##0.00', '$1,200.50'],
		['Snippet 1', new Date('2026-03-05'), 'd mmmm yyyy', '5 March 2026'],
		['Snippet 1', new Date('2026-03-05'), 'mm-dd-yy', '2026-03-05'],
		['Snippet 1', new Date('2026-03-05'), '[$-407]d. mmmm', /cannot show/],
		['Snippet 1', 0.1 + 0.2, 'General', '0.3'],
		['Snippet 1', true, 'General', 'TRUE'],
		['Snippet 1', { formula: 'A1', result: 'Ada' }, 'General', 'Ada'],
		['Phone', 441234567890, 'General', '441234567890'],
		['Phone', 441234567890, '0.00E+00', '441234567890'],
		['Phone', 1234567, '0000-0000', '0123-4567'],
	])('%s %j in the format %s is %s', async (header, value, numFmt, expected) => {
		const [{ error }] = await save(
			workbook(
				[
					['Email', header],
					['lead@example.com', value],
				],
				(tab) => (tab.getCell('B2').numFmt = numFmt),
			),
		);
		if (expected instanceof RegExp) expect(error).toMatch(expected);
		else expect(Object.values(woodpecker.requests[0].body.prospects[0])[1]).toBe(expected);
	});

	test('an opt-out counts when it is merged or a date, and its error fails the row', async () => {
		const marks = ['yes', '', { error: '#N/A' }, new Date('2026-03-05'), ''];
		const file = workbook(
			[['Email', 'Do Not Contact'], ...marks.map((mark, n) => [`lead${n}@example.com`, mark])],
			(tab) => tab.mergeCells('B2:B3'),
		);
		expect(summary(await save(file))).toEqual([
			'skipped',
			'skipped',
			expect.stringContaining("formula's error"),
			'skipped',
			'saved',
		]);
	});
});

describe('a file that cannot be read says why', () => {
	const savedAs = (bookType) =>
		write(utils.book_new(utils.aoa_to_sheet(LIST)), { type: 'buffer', bookType });
	function encrypted() {
		const container = CFB.utils.cfb_new();
		CFB.utils.cfb_add(container, 'EncryptedPackage', Buffer.from('secret'));
		return CFB.write(container, { type: 'buffer' });
	}
	const withRows = async (rows) =>
		rewritten(await workbook(LIST), SHEET, (xml) => xml.replace('</sheetData>', `${rows}$&`));
	/** Makes the archive's directory say that the tab unpacks to `size` bytes. */
	async function claiming(size) {
		const file = await withRows(`<!--${randomBytes(300_000).toString('hex')}-->`);
		file.writeUInt32LE(size, file.lastIndexOf(SHEET) - 22);
		return file;
	}

	test.each([
		[/older Excel workbook.*as \.xlsx/, () => savedAs('xls')],
		[/OpenDocument/, () => savedAs('ods')],
		[/binary Excel/, () => savedAs('xlsb')],
		[/Numbers/, () => zipSync({ 'Index/Document.iwa': strToU8('a') })],
		[/with a password/, encrypted],
		[/no workbook/, () => zipSync({ 'guests.csv': strToU8('a') })],
		[/damaged/, async () => (await workbook(LIST)).subarray(0, 3000)],
		[/damaged/, () => claiming(1000)],
		[/damaged/, () => withRows('<a>'.repeat(200))],
		[/damaged/, () => withRows('<row r="2"/>')],
		[/unpacks to more than 200 MB/, () => claiming(3e8)],
		[/more than 2,000 columns/, () => withRows('<row><c r="XFD9"><v>1</v></c></row>')],
		[/more than 100,000 rows/, () => withRows('<row><c><v>1</v></c></row>'.repeat(99_998))],
		[/file is empty/, () => workbook([])],
		[/no rows below/, () => workbook([HEADER])],
	])('%s', (cause, file) => expectRefused(file(), cause));
});
