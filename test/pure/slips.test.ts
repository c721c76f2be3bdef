// An address that is nearly a guest's.
import fc from 'fast-check';

import { Slips } from '../../nodes/Woodpecker/actions/guest/shared/slips';
import { distance } from '../../nodes/Woodpecker/values/closest';
import { guest } from '../standIn/data';
import { A, AT_FIRST, B, CONTINUE, person, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const named = (Email, Permissions = 'none') => ({ Client: A, Name: 'Name', Email, Permissions });

describe('Invite or Update', () => {
	const notesOf = async (list, dryRun = false) =>
		(await summaryOf({ operation: 'upsert', dryRun }, list)).text;

	test.each([true, false])(
		'warns of a slip for a guest without a row (dry run: %s)',
		async (dryRun) =>
			expect(await notesOf([named('guest7002@exmaple.com')], dryRun)).toMatch(
				/slip.*"guest7002@exmaple.com" for "guest7002@example.com" at "Example Client A"/,
			),
	);

	test('does not if that guest has a row, or nobody is near', async () => {
		const everyone = [7001, 7002, 7003].map((id) => person(id));
		expect(await notesOf([named('guest7002@exmaple.com'), ...everyone])).not.toContain('slip');
		expect(await notesOf([named('newcomer@example.com')])).not.toContain('slip');
	});
});

test("a Sync looks for a slip among the guests of the row's own client", async () => {
	const slips = [person(7002, 'none', { Email: 'guest7002@example.con' })];
	woodpecker.company(502).users.push(guest(1, [], 'zoe.quinn@example.com'));
	slips.push({ Client: B, Email: 'zoe.quinn@example.con', Permissions: 'none' });
	const { rows } = await run({ operation: 'sync' }, slips, CONTINUE);
	expect(rows.flatMap(({ error }) => error ?? [])).toEqual([
		saying('misspelt'),
		saying('misspelt'),
	]);
});

test("Entra's name for a guest is a slip", async () => {
	const list = [person(7001), { ...person(1), Email: 'guest7002_example.com#EXT#@agency.example' }];
	const { rows } = await run({ operation: 'sync' }, list, CONTINUE);
	expect([rows[1].error, woodpecker.holders]).toEqual([
		saying('stands for "guest7002@example.com"'),
		[7001, ...AT_FIRST],
	]);
});

test('the index of slips finds just what comparing every pair finds', () => {
	const part = (maxLength) =>
		fc.string({ unit: fc.constantFrom(...'abc'), minLength: 1, maxLength });
	const email = fc
		.tuple(fc.constantFrom('', 'x'.repeat(22)), part(6), part(3))
		.map(([start, name, host]) => `${start}${name}@${host}.com`);
	const seen = new Set();
	const property = fc.property(fc.array(email, { maxLength: 3 }), email, (known, typed) => {
		const slips = known.filter(
			(one) => one.split('@')[0] === typed.split('@')[0] || distance(one, typed, 2) <= 2,
		);
		expect(slips.length ? slips : [undefined]).toContain(new Slips(known).meantBy(typed));
		seen.add(slips.length > 0);
	});
	fc.assert(property, { seed: 23, numRuns: 300 });
	expect(seen.size).toBe(2);
});
