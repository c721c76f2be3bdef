import fc from 'fast-check';

import { generatedCompanies } from '../standIn/data';
import { byId, guestsAsJson } from '../support/parameters';
import { ERROR_OUTPUT, pairing, skipWaits, useWoodpecker } from '../support/scenario';
import { fault, retrying } from './arbitraries';

const { woodpecker, run } = useWoodpecker();

// Company 5 and guest 5 do not exist, and "typo" is no permission.
const entry = fc.record({
	guest: fc.integer({ min: 1, max: 5 }),
	byEmail: fc.boolean(),
	permissions: fc.constantFrom('mailboxes', 'mailboxes', 'none', 'none', 'typo'),
});
const item = fc.record({
	company: fc.constantFrom(1, 1, 1, 2, 2, 3, 4, 5),
	size: fc.integer({ min: 1, max: 5 }),
	entries: fc.uniqueArray(entry, { minLength: 1, maxLength: 3, selector: ({ guest }) => guest }),
});
const items = fc.array(item, { minLength: 1, maxLength: 10 });
const behaviour = fc.record({
	unknownGuest: fc.constantFrom(200, 400, 404),
	appliesInPart: fc.boolean(),
	delays: fc.array(fc.constantFrom(0, 0, 1, 4, 12), { minLength: 5, maxLength: 11 }),
});

async function play(input, faults, switches, settings) {
	woodpecker.reset();
	woodpecker.state.companies = generatedCompanies(4, 4);
	let trips = 0;
	woodpecker.travelMs = () => switches.delays[trips++ % switches.delays.length];
	Object.assign(woodpecker.behaviour, switches);
	faults.forEach((fault) => woodpecker.fault(fault));
	const rows = input.map(({ company, size, entries }) => ({
		company,
		size,
		guests: entries.map(({ guest, byEmail, permissions }) => {
			const id = company * 100_000 + guest;
			return byEmail ? { email: `guest${id}@example.com`, permissions } : { id, permissions };
		}),
	}));
	// Only Verify can catch an ID that Woodpecker ignores in silence.
	const options = { guestsPerRequest: '={{ $json.size }}', verify: switches.unknownGuest === 200 };
	return await run(
		guestsAsJson('={{ $json.guests }}', options, byId('={{ $json.company }}')),
		rows,
		settings,
	);
}

const rowsOf = (input) =>
	input.flatMap(({ company, entries }, item) =>
		entries.map(({ guest, permissions }) => ({
			item,
			company,
			id: company * 100_000 + guest,
			permissions: permissions === 'none' ? [] : [permissions],
			isValid: company < 5 && guest < 5 && permissions !== 'typo',
		})),
	);

beforeEach(() => void skipWaits());

test('under any faults, every row is reported once and every success is true', async () => {
	const property = fc.asyncProperty(
		items,
		fc.array(fault, { maxLength: 3 }),
		behaviour,
		async (input, faults, switches) => {
			const { items: passed, failed } = await play(input, faults, switches, ERROR_OUTPUT);
			const rows = rowsOf(input);
			expect([...pairing(passed), ...pairing(failed)].sort()).toEqual(
				rows.map(({ item }) => item).sort(),
			);

			const accepted = woodpecker
				.sent('PUT')
				.filter(({ status }) => status === 200)
				.flatMap(({ body }) => body.guests);
			for (const { json, pairedItem } of passed) {
				const { id, permissions, company_id } = json;
				const sameGuest = rows.filter((row) => row.id === id);
				const [own, ...later] = sameGuest.filter(({ item }) => item >= pairedItem.item);
				expect(own).toMatchObject({ item: pairedItem.item, permissions, isValid: true });
				if (json.status !== 'unchanged') expect(accepted).toContainEqual({ id, permissions });
				// A later row may have overwritten it, even one that failed without an answer.
				expect([own, ...later].map((row) => row.permissions)).toContainEqual(
					woodpecker.permissionsOf(company_id, id),
				);
			}
			for (const { body } of woodpecker.sent('PUT')) {
				expect(new Set(body.guests.map(({ id }) => id)).size).toBe(body.guests.length);
			}
			expect(woodpecker.mostInFlight).toBeLessThanOrEqual(6);
			expect(woodpecker.inFlight).toBe(0);
		},
	);
	await fc.assert(property, { seed: 2, numRuns: 200 });
});

test('without faults, just the valid rows succeed, and the end state is that of sending them in order', async () => {
	const property = fc.asyncProperty(items, behaviour, async (input, switches) => {
		const { rows: passed } = await play(input, [], switches, ERROR_OUTPUT);
		const valid = rowsOf(input).filter(({ isValid }) => isValid);
		expect(passed.map(({ id }) => id)).toEqual(valid.map(({ id }) => id));
		for (const user of woodpecker.state.companies.flatMap(({ users }) => users)) {
			expect(user.guest_permissions).toEqual(
				valid.findLast(({ id }) => id === user.id)?.permissions ?? [],
			);
		}
	});
	await fc.assert(property, { seed: 3, numRuns: 120 });
});

test('under Stop, a row that fails its checks means that nothing is written', async () => {
	const typo = { company: 1, size: 1, entries: [{ guest: 5, byEmail: true, permissions: 'none' }] };
	const property = fc.asyncProperty(items, fc.nat(10), behaviour, async (input, at, switches) => {
		const { error } = await play(input.toSpliced(at, 0, typo), [], switches, {});
		expect(error).toBeDefined();
		expect(woodpecker.sent('PUT')).toEqual([]);
	});
	await fc.assert(property, { seed: 4, numRuns: 50 });
});

test('under Stop, the error counts exactly the guests that Woodpecker confirmed', async () => {
	const valid = items.map((input) =>
		input.map((item) => ({
			...item,
			company: Math.min(item.company, 4),
			entries: item.entries.map((entry) => ({
				guest: Math.min(entry.guest, 4),
				permissions: 'mailboxes',
			})),
		})),
	);
	let stopped = 0;
	const property = fc.asyncProperty(valid, fault, behaviour, async (input, fault, switches) => {
		const { error } = await play(
			input,
			[{ ...fault, after: fault.after % 4 }],
			{ ...switches, unknownGuest: 400 },
			{},
		);
		expect(woodpecker.inFlight).toBe(0);
		if (!error) return;
		stopped++;
		const confirmed = woodpecker
			.sent('PUT')
			.filter(({ status }) => status === 200)
			.flatMap(({ body }) => body.guests.map(({ id }) => id));
		const counted = /(\d+) guests? \w+ already updated/.exec(error.description)?.[1] ?? 0;
		expect(Number(counted)).toBe(new Set(confirmed).size);
	});
	await fc.assert(property, { seed: 6, numRuns: 120 });
	expect(stopped).toBeGreaterThan(30);
});

test.each([
	['Stop', {}],
	['Continue', ERROR_OUTPUT],
])(
	'under %s, with faults and Retry On Fail, guests end as the rows sent one by one leave them',
	async (_, onError) => {
		const valid = items.map((input) =>
			input
				.map((item) => ({
					...item,
					entries: item.entries.filter((one) => one.guest < 5 && one.permissions !== 'typo'),
				}))
				.filter(({ company, entries }) => company < 5 && entries.length),
		);
		let recovered = 0;
		const property = fc.asyncProperty(
			valid.filter(({ length }) => length > 0),
			fc.array(fault, { minLength: 1, maxLength: 2 }),
			behaviour,
			retrying,
			async (input, faults, switches, retry) => {
				const settings = { ...onError, ...retry };
				const { rows: passed, failed, error } = await play(input, faults, switches, settings);
				const rows = rowsOf(input);
				const users = woodpecker.state.companies.flatMap(({ users }) => users);
				const named = new Set(rows.map(({ id }) => id));
				for (const { id, guest_permissions } of users)
					if (!named.has(id)) expect(guest_permissions).toEqual([]);
				if (error) return;
				expect(passed.length + failed.length).toBe(rows.length);
				if (failed.length) return;

				if (woodpecker.requests.some(({ status }) => status !== 200)) recovered++;
				const held = new Map();
				const changed = new Set();
				for (const [index, { id, permissions }] of rows.entries()) {
					const previous_permissions = held.get(id) ?? [];
					// Once a row has changed a guest, each later row of theirs is written too.
					if (permissions.length) changed.add(id);
					const status = changed.has(id) ? 'updated' : 'unchanged';
					expect(passed[index]).toMatchObject({ id, permissions, previous_permissions, status });
					held.set(id, permissions);
				}
				for (const user of users) expect(user.guest_permissions).toEqual(held.get(user.id) ?? []);
			},
		);
		await fc.assert(property, { seed: 7, numRuns: 150 });
		expect(recovered).toBeGreaterThan(20);
	},
);
