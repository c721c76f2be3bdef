import { earlierRuns, rememberRun } from '../../nodes/Woodpecker/actions/guest/sync/unlisted';
import { isInsideLoop, runsOfSourcesInCycle } from '../../nodes/Woodpecker/earlierNodes/upstream';
import { guestsAsJson } from '../support/parameters';
import { AT_FIRST, person, useMemory } from './inMemory';
import { forGuest, forStranger, saying } from './requests';
import { gaps, OFF, table, workflow } from './wiring';

describe('the way to Sync', () => {
	test.each([
		'start=1 > table=9 > set=9 > sort=9 > filter.0=4 > sync; filter.1=5',
		'start=1 > table1=4 > merge; start > table2=5 > merge<1=9 > sync',
		'start=1 > table1=0 > set > merge; start > table2=5 > merge<1=5 > sync',
		'webhook=1 > table=1 > code=1 > httpRequest=1 > sync',
		'googleSheetsTrigger=2 > table=18 > distinct=9 > unseen=9 > save=9 > sync',
		'start=1 > table=9 > if.0=4 > merge; if.1=5 > merge<1=9 > sync',
		'start=1 > table=3 > lookUp=12 > aggregate=1 > set=1 > splitOut=12 > sync',
		'start=1 > set=1 > splitOut=5 > sync',
		'formTrigger=1 > extractFromFile=9 > sync',
		'start=1 > table1=9 > sync; webhook > table2 > sync',
		...['manualTrigger', 'cron', 'interval'].map((type) => `${type}=1 > set=1 > splitOut=5 > sync`),
		...['if', 'switch', 'removeDuplicates'].map(
			(type) => `start=1 > ${type}=1 > set=1 > splitOut=5 > sync`,
		),
		'start=1 > table=9 > convertToFile=1 > extractFromFile=9 > sync',
		'airtableTrigger=1 > set=1 > named=9 > sync',
		'webhook=3 > limit=1 > named=9 > sync',
		'start=1 > table=9 > off=9 > sync',
		'start=1 > off=1 > set=1 > lookUp=9 > sync',
		'start=1 > table1=4 > off=4 > merge; start > table2=5 > merge<1=9 > sync',
		'start=1 > table=4 > merge=4 > sync; webhook > off > merge<1',
		'start=1 > set=1 > merge; start > table=5 > merge<1=6 > sync',
		'start=1 > table=9 > splitInBatches=18 > sync',
		'start=1 > table=3 > lookUp=3 > sync',
		'start=1 > code=3 > sort=3 > table=9 > sync',
		'start=1 > table=1 > code=1 > sync',
		'start=1 > limited=50 > table > sync',
		'manualTrigger=2 > code=2 > sync',
		'start=1 > table1=9 > sync; start > table2 > merge<1; limited=50 > table2',
	])('%s is whole', (chains) => expect(gaps(chains)).toEqual([]));

	test.each([
		['googleSheetsTrigger=2 > save=2 > sync', /^cut.*new or changed/],
		['start=1 > table=9 > unseen=2 > sync', /^cut.*"unseen".*seen before/],
		['start=1 > limited=50 > unknown > sync', /^cut.*limit of 50/],
		[
			'limited=50 > filter.0=0 > merge; table=5 > merge<1=5 > sync; filter.1=50',
			/^cut.*limit of 50/,
		],
		['start=1 > table=9 > set=1 > sync', /^cut.*"set" dropped/],
		['start=1 > limited=50 > lookUp=50 > sync', /^cut.*"limited".*limit of 50/],
		['start=1 > limited=50 > convertToFile=1 > extractFromFile=50 > sync', /^cut.*limit of 50/],
		[
			'start=1 > table=9 > compareDatasets=2 > sync',
			/^unknown: "compareDatasets" got 9 rows and passed on 2/,
		],
		['start=1 > table=9 > if.0=4 > sync; if.1=5', /^unknown.*"if"/],
		['start=1 > table=9 > filter.0=1 > sync; filter.1=0', /^unknown.*"filter"/],
		['start=1 > table=9 > removeDuplicates=8 > sync', /^unknown/],
		['start=1 > table=9 > if.0=4 > set.1=4 > sync; if.1=5', /^unknown.*"if"/],
		['start=1 > table=1 > code=1 > splitOut=9 > sync', /^unknown.*come from "code"/],
		['start=1 > table=1 > code=1 > itemLists=9 > sync', /^unknown.*come from "code"/],
		['start=1 > set=1 > httpRequest=1 > code=1 > sync', /^unknown.*come from "httpRequest"/],
		['start=1 > table=13 > aggregate=1 > split=12 > sync', /^unknown.*"aggregate"/],
		['start=1 > table=12 > aggregate=1 > split=11 > sync', /^unknown.*"split"/],
		['start=1 > table=3 > lookUp=2 > sync', /^unknown.*"lookUp" got 3 rows/],
		['googleSheetsTrigger=1 > set=1 > lookUp=9 > sync', /^unknown.*"googleSheetsTrigger"/],
		['googleSheetsTrigger=2 > lookUp=2 > sync', /^cut.*new or changed/],
		[
			'start=1 > off=1 > set=1 > merge; start > table=5 > merge<1=6 > sync',
			/^cut: "off" is deactivated, so "merge".*Activate/,
		],
		[
			'start=1 > table=5 > merge; start > off1=1 > off2=1 > merge<1=6 > sync',
			/"off1" is deactivated/,
		],
		['start=1 > limited=50 > named=60 > sync', /limit of 50/],
		['start=1 > table=2 > limit=1 > named=9 > sync', /"limit" dropped/],
		['start=1 > table=3 > named=2 > sync', /^unknown.*"named" got 3/],
		['start=1 > table=4 > merge; table > off=4 > merge<1=8 > sync', /"off" is deactivated/],
		[
			'start=1 > table1=1 > table2=4 > merge; table1 > off=1 > merge<1=5 > sync',
			/"off" is deactivated/,
		],
		[
			'start=1 > off=1 > code=1 > merge; start > table=5 > merge<1=6 > sync',
			/^unknown.*"off" is deactivated/,
		],
		['start=1 > code=9 > sync', /^unknown.*come from "code"/],
		['start=1 > httpRequest=1 > splitOut=9 > sync', /^unknown.*"httpRequest"/],
		['webhook=1 > lookUp=9 > sync', /^unknown.*"webhook"/],
		['executeWorkflowTrigger=9 > sync', /^unknown/],
		[
			'start=1 > table1=4 > code=0 > merge; start > table2=5 > merge<1=5 > sync',
			/^unknown.*"code"/,
		],
	])('%s is not', (chains, cause) => expect(gaps(chains)).toEqual([saying(cause)]));

	test('a deactivated Merge loses its second input, if that has rows', () => {
		const behind = (second, shape = 'rows') =>
			gaps(
				`start=1 > table1=4 > merge=4 > sync; start > table2=${second} > merge<1`,
				{ merge: OFF },
				shape,
			);
		const found = saying(/^cut: "merge" is deactivated.*first input/);
		expect([behind(5), behind(5, 'file'), behind(0)]).toEqual([[found], [found], []]);
	});

	test('another deactivated node before a Merge is unknown, unless it only looks rows up', () => {
		const before = (name, trigger = 'start', shape = 'rows') =>
			gaps(
				`${trigger}=1 > ${name}=1 > merge; ${trigger} > table=5 > merge<1=6 > sync`,
				{ [name]: OFF },
				shape,
			);
		const found = saying(/^unknown.*"hubspot" is deactivated/);
		expect([
			before('hubspot'),
			before('hubspot', 'start', 'file'),
			before('lookUp'),
			before('set'),
		]).toEqual([[found], [found], [], []]);
		for (const trigger of ['webhook', 'notionTrigger'])
			expect(before('table9', trigger)).toContainEqual(saying(/^cut.*"table9" is deactivated/));
	});

	test.each(['off=1 > table1=1 > code=1', 'slack=1 > code=1'])(
		'a deactivated node before a Merge is passed over in %s',
		(branch) =>
			expect(
				gaps(`start=1 > ${branch} > merge; start > table=5 > merge<1=6 > sync`, { slack: OFF }),
			).toEqual([]),
	);

	test('without its connections, n8n shows no list to be whole', () => {
		for (const getConnections of [undefined, () => [], () => [null]])
			expect(gaps('start=1 > table=9 > sync', {}, 'rows', { getConnections })).toEqual([
				saying(/^unknown: This version of n8n does not show/),
			]);
	});

	test('a newer node is judged as the newest that was checked, with a warning', () => {
		const newer = (limited) => gaps('start=1 > limited=50 > sync', { limited });
		const warning = saying(/^warning: "limited" is version 9 .* as version 1.1 does/);
		expect([
			newer({ typeVersion: 9 }),
			newer({ typeVersion: 1.1 }),
			newer({ typeVersion: 9, ...OFF }),
		]).toEqual([[warning, saying('limit of 50')], [saying('limit of 50')], []]);
	});

	test.each([
		['start=1 > table=9 > convertToFile=1 > sync', {}, []],
		[
			'start=1 > table=9 > if=8 > sync',
			{ if: { parameters: { compare: 'allFields' } } },
			[saying('"if"')],
		],
		[
			'start=1 > limited=50 > extractFromFile=50 > sync',
			{ extractFromFile: OFF },
			[saying('limit of 50')],
		],
		[
			'start=1 > table=2 > set=2 > sync',
			{
				table: { gives: [[{ error: 'x' }, { id: 1 }]] },
				set: { gives: [[{ error: 'x' }, { id: 1 }]] },
			},
			[saying('"table" failed')],
		],
		['start=1 > table=9 > sync; webhook=0 > table2=0 > sync', {}, []],
	])('%s with %j', (chains, settings, expected) =>
		expect(gaps(chains, settings)).toEqual(expected),
	);

	test('a file that is read only in part is asked about', () => {
		const extractFromFile = { parameters: { options: { range: 'A1:C9' } } };
		expect(gaps('formTrigger=1 > extractFromFile=9 > sync', { extractFromFile })).toEqual([
			saying(/^unknown.*leave rows out/),
		]);
	});

	test('a submission that is aggregated is still a single row, and several rows are none', () => {
		const settings = { aggregate: { gives: [[{ data: [{}] }]] } };
		expect([
			gaps('webhook=1 > aggregate=1 > sync', settings, 'row'),
			gaps('webhook=1 > lookUp=1 > sync', {}, 'row'),
			gaps('webhook=1 > lookUp=2 > set=2 > sync', {}, 'row'),
		]).toEqual([
			[saying('a single row')],
			[saying('a single row')],
			[saying(/^unknown.*"webhook"/)],
		]);
	});

	test('a gap behind an unknown node is seen only if that node works on the rows', () => {
		const behind = (name) =>
			gaps(`start=1 > limited=50 > ${name}=70 > sync`).map((text) => text.split(':')[0]);
		expect([behind('request'), behind('httpRequest')]).toEqual([['unknown', 'cut'], ['unknown']]);
	});

	test.each([
		[[[], [{ from: 'start', error: 'Down' }]], /failed/],
		[[[], [{}]], /failed/],
		[[[{ error: 'Down', message: '' }]], /failed/],
		[[[{ error: 'Down', details: {} }]], /failed/],
		[[[{ Email: '' }, {}]], /no rows of its own/],
		[[[{}]], /no rows of its own/],
		[[[{ from: 'start' }]], /no rows of its own/],
	])('a reader that gave %j before a Merge has failed', (gives, cause) => {
		const count = gives[0].length;
		const chains = `start=1 > table1=${count} > merge; start > table2=5 > merge<1=${count + 5} > sync`;
		expect(gaps(chains, { table1: { gives } })).toEqual([saying(cause)]);
	});

	test('rows that left by an error output are a gap, and a column named error is none', () => {
		const chains = 'start=1 > table=9 > code=8 > sync';
		expect(gaps(chains, { code: { gives: { 1: [{ error: 'Bad' }] } } })[0]).toMatch(
			/^cut.*"code" failed/,
		);
		expect(
			gaps('start=1 > table=1 > sync', { table: { gives: [[{ error: 'x', Email: '' }]] } }),
		).toEqual([]);
	});

	test('an error is laid to the node that gave it, and not to one that passed it on', () => {
		const failed = { gives: [[{ error: 'Down' }]] };
		const named = (chains) =>
			gaps(chains, { table: failed, set: failed, table2: failed }).map((gap) => gap.split('"')[1]);
		expect([
			named('start=1 > table=1 > set=1 > sync'),
			named('start=1 > table=1 > table2=1 > sync'),
			named('start=1 > table3=1 > set=1 > sync'),
		]).toEqual([['table'], ['table2'], ['set']]);
	});

	test('a row that Filter discards for a column named error is no gap', () => {
		const rows = [{ error: 'x', Email: '' }];
		const settings = {
			table: { gives: [[...rows, { Email: '' }]] },
			filter: { gives: [rows, rows] },
		};
		expect(gaps('start=1 > table=2 > filter.0=1 > sync; filter.1=1', settings)).toEqual([]);
	});
});

describe('what certainly cuts a list', () => {
	const LIMITED = {
		dataTable: table({ returnAll: false, limit: 50 }),
		limit9: OFF,
		airtableTrigger9: OFF,
		reader9: OFF,
	};
	const cuts = (chains, shape = 'rows') =>
		gaps(chains, LIMITED, shape).filter((gap) => gap.startsWith('cut'));

	test.each([
		['notionTrigger=2 > set=2 > filter=1 > splitOut=3 > sync', /^cut:.*new or changed/],
		['airtableTrigger=2 > reader9=2 > sync', /new or changed/],
		['dataTable=50 > sort=50 > sync', /^cut:.*limit of 50 rows/],
		['reader=9 > merge; dataTable=50 > merge<1=59 > sync', /limit of 50/],
		['dataTable=50 > splitInBatches.1=0 > set=1 > splitInBatches.0=50 > sync', /limit of 50/],
		['reader=9 > limit=8 > sync', /^cut:.*dropped/],
		['reader=9 > limit=8 > sync; other > limit', /dropped/],
		['start=1 > reader1=4 > sync; start > reader2 > set > sync', /^cut.*"reader1" and "set"/],
		['reader=9 > if.0=4 > sync; if.1=5 > set > sync', /one branch at a time/],
	])('%s', (chains, cause) => expect(cuts(chains)).toEqual([saying(cause)]));

	test.each([
		'dataTable=49 > filter=3 > sync',
		'reader=9 > limit=9 > sync',
		'reader=9 > limit9=8 > sync',
		'airtableTrigger9=1 > sync',
		'manualTrigger=1 > reader=9 > sync; scheduleTrigger > reader',
		'manualTrigger=1 > reader1=9 > sync; scheduleTrigger > reader2 > sync',
		'googleSheetsTrigger=1 > reader=9 > sync',
		'googleSheetsTrigger=1 > extractFromFile=9 > splitOut=9 > sync',
		'reader=9 > if.0=9 > sync; if.1=0 > set > sync',
		'reader=9 > sync; wait > set > wait > sync',
	])('%s is not cut', (chains) => expect(cuts(chains)).toEqual([]));

	// The node that they lead into seems to have dropped the other branch's rows.
	test.each([
		'reader1=4 > set=4 > sync; reader2=5 > set',
		'start=1 > table=9 > if.0=4 > set=4 > sync; if.1=5 > set',
	])('%s is told first that its branches arrive apart', (chains) =>
		expect(cuts(chains)[0]).toMatch(/one branch at a time/),
	);

	test("a submission's single row is none, unless it came in a list or a file", () => {
		for (const type of ['webhook', 'formTrigger', 'executeWorkflowTrigger'])
			expect(cuts(`${type}=1 > set=1 > sync`, 'row')).toEqual([saying(/^cut.*a single row/)]);
		for (const type of ['splitOut', 'itemLists', 'extractFromFile'])
			expect(cuts(`webhook=1 > ${type}=1 > sync`, 'row')).toEqual([]);
		expect(cuts('webhook=1 > unknown=1 > sync', 'row')).toEqual([saying('a single row')]);
	});

	test('a file is whole however it was found, but two branches are still two', () => {
		expect(cuts('dataTable=50 > splitOut=2 > limit=1 > sync', 'file')).toEqual([]);
		expect(cuts('a=1 > extractFromFile=3 > sync; b=1 > extractFromFile')).toHaveLength(1);
	});
});

describe('Loop Over Items', () => {
	test.each([
		['splitInBatches.1 > sync > splitInBatches', {}, true],
		['splitInBatches.1 > set > splitInBatches; set > reader > sync', {}, true],
		['splitInBatches.0 > sync', { typeVersion: 2 }, true],
		['splitInBatches.1 > sync', { disabled: true }, false],
		['start > splitInBatches.1 > set > noOp > splitInBatches.0 > sync', {}, false],
		['splitInBatches.1 > splitInBatches2.0 > sync', {}, true],
		['if.1 > splitInBatches.1 > set > splitInBatches.0 > sync; if.1 > sync', {}, false],
		['if.1 > sync', {}, false],
	])('%s with %j is inside a loop: %s', (chains, splitInBatches, expected) =>
		expect(isInsideLoop(workflow(chains, { splitInBatches }))).toBe(expected),
	);
});

describe('in a cycle', () => {
	const CYCLE = 'start=1 > table1=2 > set=2 > sync > wait > table1';

	test.each([
		[CYCLE, { table1: 1 }],
		[`${CYCLE}; wait > table2 > sync`, { table1: 1 }],
		['start=1 > table=2 > set=2 > sync > wait > set', {}],
		['start=1 > table=2 > sync', {}],
		['start=1 > table=2 > lookUp=2 > sync > table', { lookUp: 1 }],
	])('the readers of %s have run %j times', (chains, runs) =>
		expect(runsOfSourcesInCycle(workflow(chains))).toEqual(runs),
	);

	test('a round is forgotten once all of its readers have run again', () => {
		const memory = {};
		const runAt = (index, hasFailures = false) => ({
			context: { getContext: (type) => type === 'node' && memory },
			index,
			records: [],
			hasFailures,
		});
		rememberRun(runAt(0), [forGuest(1, [], []), forStranger('new@example.com')], {});
		rememberRun(runAt(1, true), [forGuest(2, [], [])], { A: 1, B: 1 });
		expect([
			earlierRuns(runAt(1), { A: 1, B: 1 }),
			earlierRuns(runAt(2), { A: 2, B: 1 }),
			earlierRuns(runAt(2), { A: 2, B: 2 }),
		]).toEqual([
			{ listed: ['1/1'], revoked: [], hasFailures: false },
			{ listed: ['1/1', '1/2'], revoked: [], hasFailures: true },
			{ listed: ['1/1'], revoked: [], hasFailures: false },
		]);
	});
});

describe('List Is Whole', () => {
	const { woodpecker, run } = useMemory();
	const rows = [person(7001), person(7003)];
	const after = (type) => ({ before: [{ name: 'Source', type, items: rows }] });
	const sync = (listIsWhole) => ({ operation: 'sync', options: { listIsWhole } });

	test('vouches for an unknown node', async () => {
		expect([(await run(sync(false), rows, after('hubspot'))).error, woodpecker.holders]).toEqual([
			saying(/cannot tell.*"Source".*'List Is Whole'/),
			AT_FIRST,
		]);
		expect((await run(sync(true), rows, after('hubspot'))).error).toBeUndefined();
	});

	test('is asked for if n8n does not show its connections', async () => {
		const hidden = { ...after('manualTrigger'), context: { getConnections: undefined } };
		expect([(await run(sync(false), rows, hidden)).error, woodpecker.holders]).toEqual([
			saying(/does not show Sync.*'List Is Whole'/),
			AT_FIRST,
		]);
		expect((await run(sync(true), rows, hidden)).error).toBeUndefined();
	});

	test('does not switch a visible gap off', async () => {
		const { error } = await run(sync(true), rows, after('airtableTrigger'));
		expect([error, error.includes('List Is Whole')]).toEqual([saying('new or changed'), false]);
	});

	test('is not offered while a cut stands behind the unknown node', async () => {
		const before = [
			...after('airtableTrigger').before,
			{ name: 'App', type: 'hubspot', items: rows },
		];
		const { error } = await run(sync(false), rows, { before });
		expect([error, error.includes('List Is Whole')]).toEqual([
			saying(/only a part.*"Source".*would lose.*reads all rows/),
			false,
		]);
	});

	test('does not silence the warning of a newer node', async () => {
		const before = [
			{ name: 'Source', type: 'n8n-nodes-base.dataTable', typeVersion: 9, items: rows },
		];
		expect((await run(sync(true), rows, { before })).hints).toContainEqual(saying('is version 9'));
	});

	test('is not needed for a list that is typed into the node', async () => {
		const typed = guestsAsJson([{ id: 7002, permissions: 'mailboxes' }]);
		for (const type of ['hubspot', 'airtableTrigger'])
			expect((await run({ ...typed, operation: 'sync' }, [{}], after(type))).error).toBeUndefined();
	});
});
