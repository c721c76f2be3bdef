// Two runs in one process overlap, while requests are slow, throttled or lose their answers.

import { setImmediate as turn } from 'node:timers/promises';
import fc from 'fast-check';

import { CONTINUE, person, useMemory } from '../pure/inMemory';
import { sampleAgency } from '../standIn/data';

const { woodpecker, run } = useMemory();
const GUESTS = [7001, 7002, 7003];

const turns = async (count) => {
	for (let left = count; left > 0; left--) await turn();
};

const request = fc.record({
	there: fc.nat(12),
	back: fc.nat(12),
	fault: fc.constantFrom(undefined, undefined, undefined, undefined, 429, 429, 502, 'lost', 'odd'),
});

const history = fc.record({
	revoked: fc.subarray(GUESTS, { minLength: 1, maxLength: 2 }),
	how: fc.constantFrom('rows', 'absent', 'everywhere', 'dry run'),
	limit: fc.constantFrom(0, 1, 10, 10),
	headStart: fc.nat(60),
	tries: fc.constantFrom(1, 2),
	skipFirstCheck: fc.boolean(),
	requests: fc.array(request, { minLength: 14, maxLength: 14 }),
});

function revoking({ revoked, how, limit }) {
	const rows = revoked.map((id) => person(id, 'none'));
	if (how === 'everywhere')
		return run({ operation: 'revokeEverywhere', email: '={{ $json.Email }}' }, rows, CONTINUE);
	if (how !== 'absent')
		return run({ options: { dryRun: how === 'dry run', maxRevocations: limit } }, rows, CONTINUE);
	const others = GUESTS.filter((id) => !revoked.includes(id)).map((id) => person(id));
	return run(
		{ operation: 'sync', maxRevocations: limit, maxRevocationPercent: 100 },
		others,
		CONTINUE,
	);
}

test('whoever the later run revokes by a row stays revoked, within its limit, and the earlier run says so', async () => {
	const seen = new Set();
	const property = fc.asyncProperty(history, async (one) => {
		woodpecker.state = sampleAgency();
		const script = [...one.requests];
		const losers = new Set();
		woodpecker.intercept = async (line, carryOut) => {
			const { there = 0, back = 0, fault = undefined } = script.shift() ?? {};
			await turns(there);
			const isWrite = line.startsWith('PUT');
			const held = woodpecker.holders;
			const answer =
				isWrite && typeof fault === 'number' ? { status: fault } : structuredClone(carryOut());
			for (const id of held) if (!woodpecker.holders.includes(id)) losers.add(id);
			await turns(back);
			return (
				(isWrite && { lost: { status: 504 }, odd: { status: 200, body: 'Down' } }[fault]) || answer
			);
		};

		const settings = { ...CONTINUE, tries: one.tries };
		const granting = run(
			{ options: { skipFirstCheck: one.skipFirstCheck } },
			GUESTS.map((id) => person(id)),
			settings,
		);
		await turns(one.headStart);
		const [earlier, later] = await Promise.all([granting, revoking(one)]);

		const holds = (id) => woodpecker.holders.includes(id);
		if (one.how !== 'everywhere') expect(losers.size).toBeLessThanOrEqual(one.limit);
		if (later.rows.some(({ error }) => /^Too many.*guest700[13]/.test(error)))
			seen.add('refused for its limit');
		if (['rows', 'everywhere'].includes(one.how) && !later.rows.some(({ error }) => error)) {
			expect(one.revoked.filter(holds)).toEqual([]);
			if (
				later.rows.some(
					({ id, status }) => id !== 7002 && one.revoked.includes(id) && status === 'updated',
				)
			)
				seen.add('revoked after the grant');
		}
		for (const { id, status, reason } of earlier.rows.filter(({ error }) => !error)) {
			const isOverruled = one.how !== 'dry run' && one.revoked.includes(id);
			if (!isOverruled) expect([status === 'skipped', holds(id)]).toEqual([false, true]);
			else if (status === 'skipped')
				seen.add(reason.includes('left them alone') && `left alone for ${one.how}`);
		}
	});
	await fc.assert(property, { seed: 30, numRuns: 100 });
	expect([...seen].sort()).toEqual([
		'left alone for everywhere',
		'left alone for rows',
		'refused for its limit',
		'revoked after the grant',
	]);
});
