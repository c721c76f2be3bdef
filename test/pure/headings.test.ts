// Which tab and headings a row stands under. A heading such as Unsubscribed keeps its rows from being mailed.
import { prospectColumns } from '../../nodes/Woodpecker/actions/prospect/read/prospectRow';
import { readTables } from '../../nodes/Woodpecker/table/readTables';

const HEADER = ['Email', 'Company'];
const [ANN, BOB] = ['ann', 'bob'].map((name) => [`${name}@example.com`, 'Acme']);

async function headingsOf(lines, title?) {
	const source = {
		lines: lines.map((cells, n) => ({ line: n + 1, cells })),
		nameOf: (line) => `row ${line}`,
		title,
	};
	const rows = await readTables([source], {
		match: (headers) => prospectColumns(headers),
		lacks: () => undefined,
		notice: () => false,
		note() {},
		pace() {},
	});
	return rows.filter(({ cells }) => /^(ann|bob)@/.test(cells.Email)).map((row) => row.headings);
}

test('rows stand under their tab and the titles above the header', async () => {
	const titles = [['Leads'], ['', ' Unsubscribed '], ['Made in', '2026']];
	expect(await headingsOf([...titles, HEADER, ANN], 'Tab')).toEqual([
		['Tab', 'Leads', 'Unsubscribed'],
	]);
	expect(await headingsOf([HEADER, ANN], 'Tab')).toEqual([['Tab']]);
	expect(await headingsOf([HEADER, ANN])).toEqual([[]]);
});

test.each([
	[['Unsubscribed'], ['Unsubscribed']],
	[['Unsubscribed', ''], ['Unsubscribed']],
	[['Unsubscribed', 'Unsubscribed'], ['Unsubscribed']],
	[['Unsubscribed', '', 'a note beside the table'], ['Unsubscribed']],
	[['Unsubscribed', 'Acme'], ['Leads']],
	[['', 'Unsubscribed'], ['Leads']],
	[['cy@example.com'], ['Leads']],
])('the row after the line %j stands under %j', async (line, headings) =>
	expect(await headingsOf([['Leads'], HEADER, ANN, line, BOB])).toEqual([['Leads'], headings]),
);

test('a repeated header keeps the heading, unless it has a title of its own', async () => {
	const first = [['Unsubscribed'], HEADER, ANN];
	expect((await headingsOf([...first, HEADER, BOB]))[1]).toEqual(['Unsubscribed']);
	expect((await headingsOf([...first, ['Leads'], HEADER, BOB]))[1]).toEqual(['Leads']);
});

test.each([
	['a table that begins further right', (cells) => ['', ...cells]],
	['a row number before the cells', (cells) => [cells === HEADER ? 'row_number' : 7, ...cells]],
	['a row number after them', (cells) => ['', ...cells, cells === HEADER ? 'row_number' : 7]],
])('a heading is seen in %s', async (_, laidOut) =>
	expect(await headingsOf([HEADER, ['Unsubscribed', ''], ANN].map(laidOut))).toEqual([
		['Unsubscribed'],
	]),
);

test('a row that has only its status is no heading', async () =>
	expect(
		await headingsOf([['Status', 'Email'], ['Unsubscribed'], ['New', 'ann@example.com']]),
	).toEqual([[]]));
