// One run grants and invites at many clients, in virtual time, while requests fail or it is cancelled.
import fc from 'fast-check';

import { useMemory } from '../pure/inMemory';
import { generatedCompanies } from '../standIn/data';
import { DistantWoodpecker, mostOnTheirWay, timed } from '../standIn/virtualTime';

const { woodpecker, run } = useMemory();
const CLIENTS = 30;

beforeEach(() => void jest.useFakeTimers({ doNotFake: ['nextTick'] }));
afterEach(() => jest.useRealTimers());

const fault = fc.record({
	method: fc.constantFrom('PUT', 'POST'),
	client: fc.integer({ min: 1, max: CLIENTS }),
	kind: fc.constantFrom(400, 403, 429, 502, 'lost', 'odd', 'cancel'),
	times: fc.constantFrom(1, 4),
});

const history = fc.record({
	roundTripMs: fc.integer({ min: 10, max: 300 }),
	serviceMs: fc.integer({ min: 5, max: 60 }),
	seed: fc.integer({ min: 1, max: 1e6 }),
	continueOnFail: fc.boolean(),
	tries: fc.constantFrom(1, 2),
	faults: fc.array(fault, { minLength: 1, maxLength: 3 }),
});

const listOf = (companies) =>
	companies.flatMap(({ id, name, users }) =>
		[users[0].email, `new@client${id}.example.com`].map((Email) => ({
			Client: name,
			Name: 'Name',
			Email,
			Permissions: 'mailboxes',
		})),
	);

test('nobody is mailed twice, and Undo covers all that was on its way', async () => {
	const seen = new Set();
	const property = fc.asyncProperty(history, async ({ continueOnFail, tries, ...one }) => {
		Object.assign(woodpecker.state, { companies: generatedCompanies(CLIENTS, 2), mails: [] });
		const distant = new DistantWoodpecker(one.roundTripMs, one.seed);
		const faults = structuredClone(one.faults);
		const cancel = new AbortController();
		function answer(line, carryOut) {
			const { kind } =
				faults.find(
					(fault) =>
						line.startsWith(`${fault.method} /v2/agency/companies/${fault.client}/`) &&
						fault.times-- > 0,
				) ?? {};
			if (typeof kind === 'number') return { status: kind };
			if (kind === 'cancel') cancel.abort();
			const real = carryOut();
			return { lost: { status: 504 }, odd: { status: 200, body: 'Down' } }[kind] ?? real;
		}
		woodpecker.intercept = (label, carryOut) =>
			distant.request(one.serviceMs, { label, carryOut: () => answer(label, carryOut) });

		let result;
		const settings = { continueOnFail, tries, signal: cancel.signal };
		const list = listOf(woodpecker.state.companies);
		await timed(async () => (result = await run({ operation: 'upsert' }, list, settings)));

		const { mails } = woodpecker.state;
		expect(mails).toEqual([...new Set(mails)]);
		const invited = (result.rows ?? []).filter(({ status }) => status === 'invited');
		expect(mails).toEqual(expect.arrayContaining(invited.map(({ email }) => email)));
		const [grants, invitations] = ['PUT', 'POST'].map((method) =>
			distant.requests.filter(({ label }) => label.startsWith(method)),
		);
		expect(mostOnTheirWay(invitations)).toBeLessThanOrEqual(6);
		if (invitations.some(({ status, most }) => status === 504 && most > 1) && tries > 1)
			seen.add('an invitation lost its answer beside others, before a retry');
		if (result.error && !invitations.length && mostOnTheirWay(grants.slice(-1)) > 6)
			seen.add(`${cancel.signal.aborted ? 'cancelled' : 'stopped'} with more than six grants out`);

		woodpecker.intercept = undefined;
		if (!woodpecker.holders.length) return;
		const changes = result.rows ? JSON.stringify(result.rows) : result.log.at(-1);
		await timed(() => run({ operation: 'undoChanges', changes }));
		expect(woodpecker.holders).toEqual([]);
	});
	await fc.assert(property, { seed: 45, numRuns: 80 });
	expect([...seen].sort()).toEqual([
		'an invitation lost its answer beside others, before a retry',
		'cancelled with more than six grants out',
		'stopped with more than six grants out',
	]);
});
