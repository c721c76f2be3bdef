import { checkPlan } from '../../nodes/Woodpecker/actions/guest/check/check';
import { gapsBefore, isInsideLoop } from '../../nodes/Woodpecker/actions/guest/sync/wholeList';
import { B, DRY, leftAlone, M, saying, told, trusted, update } from './requests';

describe('the limits on revocations', () => {
	const losing = (count, more?) =>
		Array.from({ length: count }, (_, n) => update(n + 1, M, [], more));
	const refusal = (outcomes, limits?) => told(() => checkPlan(outcomes, { limits }, false).problem);
	const share = (percent, holders) => ({ share: { percent, holders } });

	test.each([
		[2, { maxRevocations: 2 }, undefined],
		[
			3,
			{ maxRevocations: 2 },
			/3 guests would lose.*'Max Revocations' is 2: guest1@example.com at "Acme", guest2.*Nothing was changed/,
		],
		[7, { maxRevocations: 0 }, /guest5@example.com at "Acme" and 2 more\./],
		[9, undefined, undefined],
		[2, share(25, 2), undefined],
		[3, share(25, 12), undefined],
		[3, share(25, 11), /25%.*of the 11/],
		[1, { maxRevocations: 2, revokedEarlier: ['2/1'] }, undefined],
		[1, { maxRevocations: 2, revokedEarlier: ['2/1', '2/2'] }, /3 guests.*2 in earlier runs/],
		[1, { ...share(25, 10), revokedEarlier: ['2/1', '2/2'] }, undefined],
		[1, { ...share(25, 9), revokedEarlier: ['2/1', '2/2'] }, /of the 11/],
	])('%i against %j', (count, limits, cause) =>
		expect(refusal(losing(count), limits)).toEqual(cause && saying(cause)),
	);

	test("the lowest of the rows' own limits counts", () =>
		expect(
			refusal([update(8, [], M, { options: { maxRevocations: 1 } }), ...losing(2)], {
				maxRevocations: 5,
			}),
		).toEqual(saying(/is 1: [^ ]+ at "Acme", [^ ]+ at "Acme"\./)));

	test('guests count, and only those who lose something', () => {
		const harmless = [
			update(2, [], M),
			update(3, [], []),
			update(4, M, M),
			{ kind: 'skipped', change: leftAlone(5) },
		];
		expect(
			refusal([...losing(1), ...losing(1), ...harmless], { maxRevocations: 1 }),
		).toBeUndefined();
		expect(
			refusal([...losing(1), ...losing(1, { company: B })], { maxRevocations: 1 }),
		).toBeDefined();
	});

	test('a trusted ID that is given none counts, whatever it held', () => {
		const previewed = (permissions) => [update(1, [], permissions, { previewsTrustedId: true })];
		expect(refusal(previewed([]), { maxRevocations: 0 })).toBeDefined();
		expect(refusal([trusted(1, [])], { maxRevocations: 0 })).toContain('guest 1 at');
		expect(refusal(previewed(M), { maxRevocations: 0 })).toBeUndefined();
	});

	test('a run may give back what an earlier one took', () => {
		const revokedEarlier = ['1/7', '1/8'];
		expect(refusal([update(7, [], M)], { maxRevocations: 0, revokedEarlier })).toBeUndefined();
		expect(
			refusal([update(7, [], M), ...losing(1)], { maxRevocations: 2, revokedEarlier }),
		).toBeUndefined();
	});

	test('a dry run only warns, and a retry does not claim that nothing was changed', () => {
		const limits = { maxRevocations: 1 };
		expect(checkPlan([...losing(2, DRY), ...losing(1)], { limits }, false)).toEqual({
			warning: saying('A real run would be refused. 2 guests'),
		});
		expect(checkPlan(losing(1, DRY), { limits }, false)).toEqual({});
		expect(checkPlan(losing(2), { limits }, true).problem.description).toContain(
			'Nothing more was sent',
		);
	});

	test('so it is with a list that is not whole', () => {
		const conditions = { refusal: { message: 'Part', cause: 'Cut.', cure: 'Mend.' } };
		expect(checkPlan([update(1, [], M)], conditions, false).problem.message).toBe('Part');
		expect(checkPlan([update(1, [], M, DRY)], conditions, false)).toEqual({
			warning: saying('Cut. Mend.'),
		});
	});
});

/** `chains` are lines such as "dataTable=50 > set=50 > sync": a type, perhaps a suffix, and the rows on each output. */
function workflow(chains: string, settings = {}) {
	const [inputs, counts] = [{}, {}];
	for (const chain of chains.split('; ')) {
		let link;
		for (const step of chain.split(' > ')) {
			const [, node, input = 0, index = 0, count] = /^(\w+)(?:<(\d))?(?:\.(\d))?(?:=(\d+))?$/.exec(
				step,
			);
			if (link) ((inputs[node] ??= [])[input] ??= []).push(link);
			link = { node, index: Number(index) };
			if (count) counts[`${node}.${index}`] = Number(count);
		}
	}
	return {
		nodeOf: (name) => ({ type: name.replace(/\d$/, ''), typeVersion: 3, ...settings[name] }),
		inputsOf: (name) => inputs[name] ?? [],
		countOf: ({ node, index }) => counts[`${node}.${index}`],
	};
}

describe('a list that is not whole', () => {
	const LIMITED = {
		dataTable: { limit: 50 },
		limit9: { disabled: true },
		airtableTrigger9: { disabled: true },
		reader9: { disabled: true },
	};
	const gaps = (chains, shape = 'rows') =>
		gapsBefore(workflow(chains, LIMITED), 'sync', shape).map(
			({ isCertain, cause }) => `${isCertain ? 'certain' : 'likely'}: ${cause}`,
		);

	test.each([
		['googleSheetsTrigger=1 > sync', /^certain: "googleSheetsTrigger" gives only/],
		['notionTrigger=2 > set=2 > filter=1 > splitOut=3 > sync', /^certain.*new or changed/],
		['airtableTrigger=2 > reader9=2 > sync', /new or changed/],
		['dataTable=50 > sort=50 > sync', /^certain.*limit of 50 rows/],
		['reader=9 > merge; dataTable=50 > merge<1=59 > sync', /limit of 50/],
		['dataTable=50 > splitInBatches.1=0 > set=1 > splitInBatches.0=50 > sync', /limit of 50/],
		['reader=9 > limit=8 > sync', /^certain.*dropped/],
		['reader=9 > limit=8 > sync; other > limit', /dropped/],
		['start=1 > reader1=4 > sync; start > reader2 > set > sync', /^likely.*"reader1" and "set"/],
		['reader1=4 > set=4 > sync; reader2=5 > set', /one branch at a time/],
		['reader=9 > if.0=4 > sync; if.1=5 > set > sync', /one branch at a time/],
	])('%s', (chains, cause) => expect(gaps(chains)).toEqual([saying(cause)]));

	test.each([
		'dataTable=49 > filter=3 > sync',
		'reader=9 > limit=9 > sync',
		'reader=9 > limit9=8 > sync',
		'airtableTrigger9=1 > sync',
		'reader1=4 > merge; reader2=5 > merge<1=9 > sync',
		'manualTrigger=1 > reader=9 > sync; scheduleTrigger > reader',
		'manualTrigger=1 > reader1=9 > sync; scheduleTrigger > reader2 > sync',
		'googleSheetsTrigger=1 > reader=9 > sync',
		'googleSheetsTrigger=1 > extractFromFile=9 > splitOut=9 > sync',
		'reader=9 > if.0=9 > sync; if.1=0 > set > sync',
		'reader=9 > sync; wait > set > wait > sync',
		'executeWorkflowTrigger=9 > sync',
	])('%s is fine', (chains) => expect(gaps(chains)).toEqual([]));

	test('the error offers the way past it', () =>
		expect(gapsBefore(workflow('airtableTrigger=1 > sync'), 'sync', 'rows')[0].cure).toMatch(
			/^Put a node that reads all rows.*'List Is Whole'/,
		));

	test("a submission's single row is none, unless it came in a list or a file", () => {
		for (const type of ['webhook', 'formTrigger', 'executeWorkflowTrigger'])
			expect(gaps(`${type}=1 > set=1 > sync`, 'row')).toEqual([saying(/^likely.*a single row/)]);
		for (const type of ['splitOut', 'itemLists', 'extractFromFile', 'reader'])
			expect(gaps(`webhook=1 > ${type}=1 > sync`, 'row')).toEqual([]);
	});

	test('a file is whole however it was found, but two branches are still two', () => {
		expect(gaps('dataTable=50 > splitOut=2 > limit=1 > sync', 'file')).toEqual([]);
		expect(gaps('a=1 > extractFromFile=3 > sync; b=1 > extractFromFile')).toHaveLength(1);
	});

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
		expect(isInsideLoop(workflow(chains, { splitInBatches }), 'sync')).toBe(expected),
	);
});
