import fc from 'fast-check';

import { CONTINUE, useWoodpecker } from '../support/scenario';
import { found, holdsNow, intended, people } from './agency';
import { damage, damaged, DAMAGES } from './damage';
import { inputOf, style, tableOf } from './writing';

const { woodpecker, run } = useWoodpecker();

const scenario = fc.record({
	everyone: people,
	style,
	operation: fc.constantFrom('sync', 'sync', 'updateGuestPermissions'),
	settings: fc.constantFrom({}, CONTINUE),
});

async function play({ everyone, style, operation, settings }, change = (table) => table) {
	found(woodpecker, everyone);
	const list = everyone.filter(({ intent }) => intent !== undefined);
	const table = tableOf(list, style);
	// A column in which nobody has a tick is refused on purpose.
	fc.pre(!table.blankMeansNo || list.some(({ intent }) => intent));
	const [parameters, items] = await inputOf(change(table), style);
	// The limits would hide what the reading lets through.
	const unlimited = { maxRevocations: 100, maxRevocationPercent: 100 };
	const { rows, error } = await run(
		{ operation, ...parameters, ...unlimited, options: { summary: true } },
		items,
		settings,
	);
	const astray = everyone.filter(
		(one) => holdsNow(woodpecker, one) !== intended(one, list, operation),
	);
	const changed = everyone.filter((one) => holdsNow(woodpecker, one) !== one.holds);
	return { summary: rows[0], error, astray, changed };
}

/** An error is a report only if it says truly that nothing changed, or names each guest it fails. */
function expectErrorToReport({ error, astray, changed }) {
	expect(changed).toEqual([]);
	const text = `${error.message} ${error.description}`;
	if (text.includes('Nothing was changed.')) return;
	for (const { email } of astray) expect(text).toContain(email);
}

function expectSummaryToAgree({ summary, changed }) {
	const named = (list) => list.map(({ company, email }) => `${email} at ${company}`).sort();
	const really = (heldBefore) =>
		named(
			changed
				.filter(({ holds }) => holds === heldBefore)
				.map(({ clientName, email }) => ({ company: clientName, email })),
		);
	expect([named(summary.gained), named(summary.lost)]).toEqual([really(false), really(true)]);
}

test('however the list is written down, every guest ends as intended', async () => {
	const property = fc.asyncProperty(scenario, async (one) => {
		const result = await play(one);
		expect([result.error, result.summary.failed, result.astray]).toEqual([undefined, [], []]);
		expectSummaryToAgree(result);
	});
	await fc.assert(property, { seed: 21, numRuns: 80 });
});

test('whatever the damage, a guest ends as intended, or untouched and reported', async () => {
	const harmful = new Set();
	const property = fc.asyncProperty(
		scenario,
		damage,
		fc.option(damage),
		async (one, first, second) => {
			let kinds;
			const result = await play(one, (clean) => {
				const { table, kinds: done } = damaged(clean, one.style.mode, first, second);
				fc.pre((kinds = done).length > 0);
				return table;
			});
			const { summary, error, astray, changed } = result;
			expect(astray.filter((guest) => changed.includes(guest))).toEqual([]);
			if (error) expectErrorToReport(result);
			else expectSummaryToAgree(result);
			if (!astray.length) return;
			kinds.forEach((kind) => harmful.add(kind));
			if (error) return;
			expect(summary.title).not.toBe('All rows were applied');
			expect(summary.failed.length + summary.not_invited.length).toBeGreaterThan(0);
		},
	);
	await fc.assert(property, { seed: 22, numRuns: 200 });
	expect([...harmful].sort()).toEqual(Object.keys(DAMAGES).sort());
});
