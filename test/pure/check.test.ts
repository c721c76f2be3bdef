import { checkPlan, checkRevocations } from '../../nodes/Woodpecker/actions/guest/check/check';
import { Problem } from '../../nodes/Woodpecker/base/problem';
import { B, DRY, forGuest, leftAlone, M, saying, told, trusted, update } from './requests';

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
			/3 guests would lose.*the limit is 2: guest1@example.com at "Acme", guest2.*Nothing was changed/,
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
			warning: expect.objectContaining({
				sheetAdvice: saying(/2 guests(?!.*Nothing was changed)/),
			}),
		});
		expect(checkPlan(losing(1, DRY), { limits }, false)).toEqual({});
		expect(checkPlan(losing(2), { limits }, true).problem.description).toContain(
			'Nothing more was sent',
		);
	});

	test('so it is with a list that is not whole', () => {
		const conditions = { refusal: new Problem('Part', 'Cut.', 'Mend.') };
		expect(told(() => checkPlan([update(1, [], M)], conditions, false).problem)).toBe(
			'Part. Cut. Nothing was changed. Mend.',
		);
		const { problem, warning } = checkPlan([update(1, [], M, DRY)], conditions, false);
		expect([problem, told(() => warning)]).toEqual([undefined, 'Part. Cut. Mend.']);
	});
});

test.each([
	[
		['2026-12-24', '2026-12-24', undefined],
		/2 of them has ended under Until, on 2026-12-24\. Check/,
	],
	[['2026-12-24T10:00:00.000Z', '2026-12-23'], /on 2026-12-23, 2026-12-24\./],
	[['2026-12-24', '2026-12-24', undefined, undefined], /list is complete/],
	[['2026-12-24', '2999-01-01', '2999-01-01'], /list is complete/],
	[['2026-12-24'], /list is complete/],
])('the error about a limit that the end dates %j pass', (ends, cure) => {
	const losers = ends.map((text, id) =>
		forGuest(id, M, [], { until: text && { text, hasPassed: text < '2027' } }),
	);
	expect(checkRevocations(losers, { maxRevocations: 0 }).problem.sheetAdvice).toMatch(cure);
});
