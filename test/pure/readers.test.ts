import { beginsList, limitsReachedBefore } from '../../nodes/Woodpecker/earlierNodes/readers';
import { saying } from './requests';
import { doing, gaps, OFF, table, workflow } from './wiring';

const only = (cause) => (cause ? [saying(cause)] : []);
const sheets = (options, more = {}) => doing('googleSheets', 'read', { options, ...more });
const place = (values) => sheets({ dataLocationOnSheet: { values } });
const query = (text) => doing('postgres', 'executeQuery', { query: text });
const file = (options) => ({ type: 'extractFromFile', parameters: { options } });
const filtersUI = { values: [{ lookupValue: 'A' }] };
const documentId = { __rl: true, value: '={{ $json.id }}' };
const FIXED_ROW = /^unknown.*fixed row/;
const FIRST_MATCH = /^cut.*first row that matches/;

test.each([
	...['A:F', 'A1:F', 'A1:F9,H', 'x=1'].map((range) => [place({ range }), undefined]),
	...['A1:F100', '$A$1:$AF$9 ', '1:9', '={{ $now }}'].map((range) => [place({ range }), FIXED_ROW]),
	[sheets({}, { range: 'A1:F9' }), FIXED_ROW],
	[place({ readRowsUntil: 'firstEmptyRow' }), /^unknown.*empty row/],
	[{ ...sheets({ returnFirstMatch: true }, { filtersUI }), typeVersion: 4.5 }, FIRST_MATCH],
	[{ ...sheets({}, { filtersUI }), typeVersion: 4.5 }, undefined],
	[sheets({}, { filtersUI }), FIRST_MATCH],
	[sheets({}, { filtersUI, documentId }), FIRST_MATCH],
	[sheets({}, { filtersUI: { values: [{ lookupValue: '={{ $json.day }}' }] } }), FIRST_MATCH],
	[sheets({ returnAllMatches: 'returnAllMatches' }, { filtersUI }), undefined],
	...['microsoftExcel', 'microsoftExcelSharePoint'].flatMap((type) => [
		[doing(type, 'readRows', { useRange: true, range: 'A1:C9' }), FIXED_ROW],
		[doing(type, 'readRows', { useRange: false, range: 'A1:C9' }), undefined],
	]),
	[doing('mongoDb', 'find', { options: { limit: 9 } }), /^cut.*limit of 9/],
	[doing('mongoDb', 'find', { options: { limit: 0 } }), undefined],
	[doing('mongoDb', 'find', { options: { skip: 1 } }), /^unknown.*skipping/],
	[doing('nocoDb', 'search', { options: { page: 2 } }), /^unknown.*skipping/],
	[doing('nocoDb', 'search', { options: { page: '' } }), undefined],
	[file({ maxRowCount: 9 }), /^cut:.*limit of 9/],
	[file({ range: 'A1:C9' }), FIXED_ROW],
	[file({ skipRecordsWithErrors: { value: { enabled: true } } }), /skipping/],
	[{ ...file({ maxRowCount: 9 }), type: 'spreadsheetFile' }, /^cut:.*limit of 9/],
	[doing('hubspot', 'getAll', { returnAll: false, limit: 9 }), /^cut:.*Return All/],
	[table({ returnAll: true, limit: 9 }), undefined],
	[table({ limit: 9 }), undefined],
	[doing('mongoDb', 'find', { limit: 9, options: { limit: 10 } }), undefined],
	...[
		'SELECT * FROM guests',
		'=  with a as (select 1) select * from a',
		'-- The top clients\n# All\n /* No\nlimit */ /**/ select * from guests /* */',
	].map((text) => [query(text), undefined]),
	...['limit 9', 'fetch first 9'].map((end) => [query(`select 1 ${end}`), /^unknown.*query/]),
	[doing('googleBigQuery', 'executeQuery', { sqlQuery: 'select 1 limit 9' }), /query/],
	[query('-- select\nDELETE FROM a WHERE b IN (select 1) RETURNING *'), /^unknown.*not known/],
])('the reader %j', (reader, cause) =>
	expect(gaps('start=1 > reader=9 > sync', { reader })).toEqual(only(cause)),
);

test('a first match is enough for a look-up for each row', () => {
	const reader = sheets({}, { filtersUI: { values: [{ lookupValue: '={{ $json.Email }}' }] } });
	expect(gaps('start=1 > table=1 > reader=1 > sync', { reader })).toEqual([]);
	expect(
		gaps('start=1 > table=2 > reader=2 > sync', { reader: sheets({}, { filtersUI }) }),
	).toEqual(only(FIRST_MATCH));
});

test.each([
	['list', 1000, /^cut.*limit of 1,000.*cannot read more/],
	['list', 999, undefined],
	['getAll', 1000, undefined],
])("SeaTable's %s with %i rows", (operation, rows, cause) =>
	expect(gaps(`start=1 > reader=${rows} > sync`, { reader: doing('seaTable', operation) })).toEqual(
		only(cause),
	),
);

test.each([
	['supabase', 50, /^unknown.*'Max Rows'/],
	['supabase', 500, /^unknown.*'Max Rows'/],
	['supabase', 499, undefined],
	['supabase', 1000, undefined],
	['baserow', 500, undefined],
])('all rows of %s are %i', (type, rows, cause) => {
	const reader = doing(type, 'getAll', { returnAll: true });
	expect(gaps(`start=1 > reader=${rows} > sync`, { reader })).toEqual(only(cause));
});

describe('rows that are paired with their own index', () => {
	const CUT = /^cut.*limit of 100 rows/;
	const byRow = (row) => row;

	test.each([
		['microsoftExcel', 1, 100, byRow, CUT],
		['microsoftExcel', 1, 99, byRow, undefined],
		['microsoftExcel', 2, 200, (row) => row % 100, CUT],
		['microsoftExcel', 2, 120, (row) => row % 60, undefined],
		// With Execute Once, and with a filter of columns.
		['microsoftExcel', 150, 100, byRow, CUT],
		['microsoftExcel', 2, 100, () => 0, CUT],
		['microsoftExcelSharePoint', 2, 120, (row) => Math.floor(row / 60), undefined],
		['microsoftExcelSharePoint', 1, 100, (row) => row % 7, CUT],
		['microsoftExcelSharePoint', 99, 100, byRow, CUT],
	])('of %s, with %i items in and %i out', (type, got, gave, pairing, cause) => {
		const reader = { ...doing(type, 'getRows', { returnAll: false, limit: 100 }), pairing };
		expect(gaps(`start=${got} > reader=${gave} > sync`, { reader })).toEqual(only(cause));
	});

	test('are of the one item that names their limit', () => {
		const reader = {
			...doing('microsoftExcel', 'getRows', { returnAll: false, limit: '={{ $json.max }}' }),
			pairing: byRow,
		};
		expect(
			gaps('start=1 > reader=100 > sync', { reader, start: { gives: [[{ max: 100 }]] } }),
		).toEqual(only(CUT));
	});

	test.each([
		[[1, 2, 1, 2], true],
		[[1, 2, 3, 4], false],
	])('%j begin the list only if all items name one workbook', (ids, begins) => {
		const reader = {
			...doing('microsoftExcel', 'readRows', { workbook: documentId }),
			gives: [ids.map((id) => ({ id }))],
			pairing: (row) => 1 + (row % 2),
		};
		const upstream = workflow('airtableTrigger=2 > reader=4 > sync', { reader });
		expect(beginsList(upstream, upstream.nodeOf('reader'))).toBe(begins);
	});
});

describe('a limit', () => {
	const CANNOT_SEE = /^unknown: The limit of "reader"/;
	const evaluateExpression = (text) => {
		if (!text.startsWith('{{') || text.includes('Nowhere')) throw new Error('It fails');
		return 9;
	};
	const reading = (parameters, chains = 'start=1 > set=1 > reader=9 > sync', more = {}) =>
		gaps(
			chains,
			{
				set: { gives: [[{ few: 9, many: 10, yes: true, no: false }]] },
				reader: { ...table({ returnAll: false, ...parameters }), ...more },
			},
			'rows',
			{ evaluateExpression },
		);

	test.each([
		[{ limit: '={{ $json.few }}' }, /^cut:.*limit of 9/],
		[{ limit: '={{ $json.many }}' }, undefined],
		[{ limit: 9, returnAll: '={{ $json.no }}' }, /limit of 9/],
		[{ limit: 9, returnAll: '={{ $json.yes }}' }, undefined],
		[{ limit: 9, returnAll: '={{ !$json.no }}' }, CANNOT_SEE],
		[{ limit: 10, returnAll: '={{ !$json.no }}' }, undefined],
		...['$json.many * 2', '$json.typo', '$input.first().json.many', "$('Nowhere').last()"].map(
			(text) => [{ limit: `={{ ${text} }}` }, CANNOT_SEE],
		),
		...[
			"$('reader').item.json.max",
			"$('reader') .item.json.max",
			'$node["reader"].json.max + $node["set"].json.few',
		].map((text) => [{ limit: `={{ ${text} }}` }, CANNOT_SEE]),
		...[
			'$vars.max',
			"$('reader').first().json.few",
			"$('set').item.json.few",
			'$node["set"].json.few',
		].map((text) => [{ limit: `={{ ${text} }}` }, /limit of 9/]),
	])('%j', (parameters, cause) => expect(reading(parameters)).toEqual(only(cause)));

	test('is not read from an item that may be of another run or branch', () => {
		const limit = '={{ $json.many }}';
		const twoBranches = 'start=1 > set=1 > reader=9 > sync; start > noOp=1 > reader';
		const twice = { earlierRuns: [[{}, {}].map(() => ({ from: 'reader' }))] };
		expect(reading({ limit }, twoBranches, twice)).toContainEqual(saying(CANNOT_SEE));
		expect(reading({ limit }, undefined, twice)).toEqual(only(CANNOT_SEE));
		expect(reading({ limit }, 'start=1 > set=1 > reader=9 > sync; start > if=0 > reader')).toEqual(
			[],
		);
	});

	test.each([
		[(row) => ({ item: row }), undefined],
		[(row) => row, undefined],
		[(row) => [{ item: row }], undefined],
		[(row) => ({ item: row < 10 ? row : 10 }), /limit of 50/],
		[() => undefined, /limit of 50/],
	])('holds for each item of a look-up (%#)', (pairing, cause) => {
		const lookUp = { ...table({ value: '={{ $json.id }}', returnAll: false, limit: 50 }), pairing };
		expect(gaps('start=1 > table=60 > lookUp=60 > sync', { lookUp })).toEqual(only(cause));
	});

	test.each([
		['woodpecker', undefined],
		['hubspot', /limit of 2/],
	])('holds for each client only in our own node (%s)', (type, cause) => {
		const reader = {
			...doing(type, 'getAll', { returnAll: false, limit: 2 }),
			gives: [[{ client_id: 1 }, { client_id: 2 }]],
		};
		expect(gaps('start=1 > reader=2 > sync', { reader })).toEqual(only(cause));
	});

	test('that one item has reached counts, although that of another cannot be seen', () => {
		const settings = {
			table: { gives: [[{}, { max: 1 }].map((row) => ({ id: 1, ...row }))] },
			reader: {
				...table({ returnAll: false, limit: '={{ $json.max }}' }),
				pairing: (item) => item,
			},
		};
		expect(gaps('start=1 > table=2 > reader=2 > sync', settings)).toEqual(only(/limit of 1 row/));
	});
});

describe('a reader whose document is named by its items', () => {
	const behind = (rows, chains = 'airtableTrigger=2 > named=2 > sync') =>
		gaps(chains, { named: { gives: [rows], pairing: (item) => item } });

	test('begins the list if they all name the same', () =>
		expect(behind([{ id: 1 }, { id: 1 }])).toEqual([]));

	test('does not if they name several', () =>
		expect(behind([{ id: 1 }, { id: 2 }])).toEqual(only('new or changed')));

	test('does not if another branch may name another', () =>
		expect(behind([{ id: 1 }], 'start=1 > set1=1 > named=1 > sync; start > set2 > named')).toEqual(
			only('one branch at a time'),
		));

	test('as does one whose limit is', () => {
		for (const parameters of [{ limit: '={{ $json.max }}' }, { returnAll: '={{ $json.max }}' }]) {
			const settings = { reader: table(parameters), webhook: { gives: [[{ max: 50 }]] } };
			expect(gaps('webhook=1 > reader=9 > sync', settings)).toEqual([]);
		}
	});
});

describe('a reader has passed its input on', () => {
	const [ann, bo, cy] = [1, 2, 3].map((id) => ({ id }));

	test.each([
		[[ann], [ann, bo], false],
		[[ann, bo], [ann, cy], false],
		[[ann, bo], [ann, bo], true],
		[[ann, bo], [ann], true],
	])('with %j in and %j out: %s', (input, output, hasPassedOn) => {
		const settings = { airtableTrigger: { gives: [input] }, table: { gives: [output] } };
		expect(gaps('airtableTrigger=1 > table=1 > sync', settings)).toEqual(
			only(hasPassedOn && 'no rows of its own'),
		);
	});

	test('but a look-up may find the very row', () => {
		const same = { gives: [[ann]] };
		expect(gaps('start=1 > table=1 > lookUp=1 > sync', { table: same, lookUp: same })).toEqual([]);
	});
});

test.each([
	['start=1 > limited=50 > set=50 > sync', ['limited']],
	['start=1 > limited=50 > lookUp=50 > sync', ['limited']],
	['start=1 > limited=50 > off=50 > sync', ['limited']],
	['start=1 > limited=50 > table=9 > sync', []],
	['start=1 > table=50 > limited9=50 > sync', []],
])('the limits that %s has reached are those of %j', (chains, names) =>
	expect(limitsReachedBefore(workflow(chains, { limited9: OFF })).map(({ name }) => name)).toEqual(
		names,
	),
);
