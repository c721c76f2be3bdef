import fc from 'fast-check';

import { fault, retrying } from '../../runner/arbitraries';
import { generatedCompanies, guest } from '../../standIn/data';
import { CONTINUE, pairing, summary } from '../../support/scenario';
import { NODE_TYPE } from '../../support/workflows';
import { A, AT_FIRST, B, person, useSheet } from './sheet';

const { woodpecker, run, apply, holders } = useSheet('sync');

test('it writes what differs, and revokes the unlisted of the named companies', async () => {
	const input = [
		person(7003, 'none'),
		person(7001),
		{ ...person(1), Email: 'pending@example.com' },
	];
	const { rows, items } = await run({ operation: 'sync' }, input);
	expect(rows).toMatchObject([
		{ id: 7002, change: 'Mailboxes revoked', reason: 'This guest is not on the list.' },
		{ status: 'unchanged', change: 'No change' },
		{ company: A, email: 'guest7001@example.com', change: 'Mailboxes granted' },
		{ status: 'not_invited' },
	]);
	expect(pairing(items)).toEqual([0, 0, 1, 2]);
	expect(holders()).toEqual([7001, 7005, 7006]);
	expect(woodpecker.sent('POST')).toEqual([]);
});

test('an option widens it to all active clients', async () => {
	await apply([person(7002)], { options: { allCompanies: true } });
	expect(holders()).toEqual([7002, 7006]);
});

test('a sheet that was cut short meets the default limit of 10', async () => {
	woodpecker
		.company(501)
		.users.push(...Array.from({ length: 10 }, (_, n) => guest(n + 1, ['mailboxes'])));
	const { error } = await apply([person(7001)], {}, {});
	expect(error.description).toContain('11 guests would lose a permission, and the limit is 10');
	expect(woodpecker.sent('PUT')).toEqual([]);
});

test.each([
	['an unknown permission', [person(7002, 'mailbox')], 'unknown permission'],
	['a blank', [person(7002, '')], 'is empty'],
	['an unknown company', [person(7002, 'mailboxes', 'Example Clint A')], 'No client'],
	['a slip in the domain', [{ ...person(1), Email: 'guest7002@example.con' }], 'may be misspelt'],
	['a contradiction', [person(7003), person(7003, 'none')], 'different permissions'],
])('%s costs nobody their access', async (_, faulty, cause) => {
	expect((await apply([...faulty, person(7001)], {}, {})).error.message).toContain(cause);
	expect(holders()).toEqual(AT_FIRST);
	const { rows, hints } = await apply([...faulty, person(7001)]);
	expect(rows[0].error).toContain(cause);
	expect(rows.at(-1)).toMatchObject({
		id: 7002,
		status: 'skipped',
		reason: expect.stringContaining('A row failed'),
	});
	expect(hints.join()).toContain('nobody was revoked');
	expect(holders()).toEqual([7001, ...AT_FIRST]);
});

test.each([
	['a row that fails when it is written', /^PUT.*502/, {}],
	['a client that cannot be read', /502.users/, { allCompanies: true }],
])('nor does %s', async (_, on, options) => {
	woodpecker.fault({ on, reply: { status: 500 } });
	await apply(
		[person(7003, 'none'), ...(options.allCompanies ? [] : [person(7004, 'mailboxes', B)])],
		{ options },
	);
	expect(holders()).toEqual(AT_FIRST);
});

test('a row that is skipped for its blank counts as listed', async () => {
	const { rows } = await apply([person(7002, '')], { options: { emptyPermissions: 'skip' } });
	expect([summary(rows), holders()]).toEqual([['skipped'], AT_FIRST]);
});

test.each([
	[{ executeOnce: true }, "'Execute Once'"],
	[{ type: `${NODE_TYPE}Tool` }, 'An AI agent cannot'],
])('%j is refused', async (settings, cause) => {
	expect((await apply([person(7001), person(7002)], {}, settings)).error.message).toContain(cause);
	expect(woodpecker.requests).toEqual([]);
});

describe('for any agency and list', () => {
	const state = fc.record({
		holds: fc.boolean(),
		listed: fc.constantFrom('mailboxes', 'none', undefined),
	});
	const scenario = fc.record({
		guests: fc.array(state, { minLength: 12, maxLength: 12 }),
		limit: fc.nat(6),
	});

	function setUp(guests) {
		woodpecker.reset();
		woodpecker.state.companies = generatedCompanies(3, 4);
		const people = woodpecker.state.companies
			.flatMap(({ name, users }) => users.map((user) => ({ name, user })))
			.map((one, n) => ({ ...one, ...guests[n] }));
		for (const { user, holds } of people) user.guest_permissions = holds ? ['mailboxes'] : [];
		const list = people
			.filter(({ listed }) => listed)
			.map(({ user, listed, name }) => person(user.id, listed, name));
		const isNamed = (name) => list.some(({ Company }) => Company === name);
		const wanted = people.filter(({ listed, holds, name }) =>
			isNamed(name) ? listed === 'mailboxes' : holds,
		);
		return { list, before: holders(), wanted: wanted.map(({ user }) => user.id) };
	}

	test('access then equals the list, and a second run writes nothing', async () => {
		const seen = new Set();
		const property = fc.asyncProperty(scenario, async ({ guests, limit }) => {
			const { list, before, wanted } = setUp(guests);
			fc.pre(list.length > 0);
			const isOver = before.filter((id) => !wanted.includes(id)).length > limit;
			const { error } = await apply(list, { maxRevocations: limit, maxRevocationPercent: 100 }, {});
			seen.add(isOver);
			expect([!!error, holders()]).toEqual([isOver, isOver ? before : wanted]);
			const writes = woodpecker.sent('PUT').length;
			await apply(list, { maxRevocations: limit, maxRevocationPercent: 100 }, {});
			expect(woodpecker.sent('PUT')).toHaveLength(writes);
		});
		await fc.assert(property, { seed: 9, numRuns: 100 });
		expect(seen.size).toBe(2);
	});

	test('no faults and retries revoke more than the limit, or anyone who should keep access', async () => {
		const faults = fc.array(fault, { minLength: 1, maxLength: 2 });
		const onError = fc.constantFrom({}, CONTINUE);
		const property = fc.asyncProperty(
			scenario,
			faults,
			onError,
			retrying,
			async ({ guests, limit }, faults, onError, retry) => {
				const { list, before, wanted } = setUp(guests);
				fc.pre(list.length > 0);
				faults.forEach((one) => woodpecker.fault(one));
				const { rows, error } = await apply(
					list,
					{ maxRevocations: limit },
					{ ...onError, ...retry },
				);
				const lost = before.filter((id) => !holders().includes(id));
				expect(lost.length).toBeLessThanOrEqual(limit);
				expect(lost.filter((id) => wanted.includes(id))).toEqual([]);
				if (error || rows.some((row) => row.error)) return;
				expect(holders()).toEqual(wanted);
				expect(rows.filter(({ change }) => change === 'Mailboxes revoked')).toHaveLength(
					lost.length,
				);
			},
		);
		await fc.assert(property, { seed: 10, numRuns: 150 });
	});
});

test("an absent guest whose revocation fails leaves the error output without another guest's columns", async () => {
	woodpecker.fault({ on: /^PUT/, reply: { status: 403 } });
	const { failed } = await apply([person(7001, 'none')], {}, { onError: 'continueErrorOutput' });
	expect(failed.map(({ json }) => json)).toEqual([
		{ error: expect.stringContaining('guest7002@example.com') },
	]);
});

test("an item that has swallowed another row fails, and Sync spares that row's guest", async () => {
	const { rows } = await apply([
		{ ...person(7001), Notes: `a\n${A},guest7002@example.com,mailboxes,b` },
		person(7003),
	]);
	expect([summary(rows), holders()]).toEqual([
		['A stray quote may have joined several rows', 'updated', 'skipped'],
		[7002, 7003, 7005, 7006],
	]);
});
