import { countSharedAccounts } from '../../nodes/Woodpecker/transport/sharing';
import { company, guest } from '../standIn/data';
import { CONTINUE, person, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const row = (id, permissions = 'none') =>
	person(id, permissions, { Client: `Client ${Math.floor(id / 10)}` });
const LIST = [11, 12, 21, 31].map((id) => row(id));
const puts = () => woodpecker.writes.map((line) => /companies.(\d)/.exec(line)[1]).join('');

/** Client N has the guests N1 to N5, of whom the first `holders` hold Mailboxes. */
function agency(...holders) {
	woodpecker.state.companies = holders.map((count, n) =>
		company(
			n + 1,
			`Client ${n + 1}`,
			[1, 2, 3, 4, 5].map((place) =>
				guest((n + 1) * 10 + place, place <= count ? ['mailboxes'] : []),
			),
		),
	);
}

beforeEach(() => agency(4, 4, 4));

describe.each([
	['ignoresEmptyList', /does not show it.*"guest11@example.com".*holds "mailboxes"/, []],
	['takesNextGuest', /does not show it.*now hold this: guest12@example.com \(none\)\./, [12]],
	[
		'clearsOthers',
		/not in the request.*now hold this: guest12.*guest13.*guest14/,
		[11, 12, 13, 14],
	],
])('if Woodpecker %s', (behaviour, cause, losers) => {
	let atFirst;
	beforeEach(() => {
		woodpecker.behaviour[behaviour] = true;
		atFirst = woodpecker.holders;
	});
	const lost = () => atFirst.filter((id) => !woodpecker.holders.includes(id));

	test.each([1, 3])(
		'a run with %i tries stops after one write, and lists who held what',
		async (tries) => {
			const { error } = await run({}, LIST, { tries });
			expect([error, puts(), lost()]).toEqual([saying(cause), '1', losers]);
			expect(error).toMatch(
				/Before the write.*: guest11@example.com \(mailboxes\),.*guest14@[^,]*Unless/,
			);
			expect(error).not.toContain('Running again is safe');
		},
	);

	test('under Continue nothing more is sent either', async () => {
		const list = [...LIST, row(19)].map((one) => ({ ...one, Name: 'Name' }));
		const { title, failed } = await summaryOf({ operation: 'upsert' }, list, CONTINUE);
		expect([title, failed.map(({ error }) => error), puts()]).toEqual([
			'All rows failed',
			[saying(cause), ...Array(4).fill(saying('was not sent'))],
			'1',
		]);
	});

	test('Sync finds out with its first revocation of an absent guest', async () => {
		const list = [12, 13, 14, 22, 23, 24].map((id) => row(id, 'mailboxes'));
		expect([(await run({ operation: 'sync' }, list)).error, puts()]).toEqual([saying(cause), '1']);
	});

	test.each([
		[{ options: { trustIds: true } }, {}],
		[{}, { typeVersion: 1.3 }],
	])('%j %j does not look', async (parameters, settings) =>
		expect([(await run(parameters, LIST, settings)).error, puts()]).toEqual([undefined, '123']),
	);
});

test('a first write is one revocation and one grant, and costs one read', async () => {
	const { rows } = await run({}, [row(15, 'mailboxes'), ...LIST]);
	expect([
		woodpecker.log
			.slice(4)
			.map((line) => line[0])
			.join(''),
		rows.map(({ verified }) => !!verified),
	]).toEqual(['PGPPP', [true, true, false, false, false]]);
});

test.each([
	[[2, 3], [row(11), row(21)], '21', 1],
	[[4, 4], [row(15, 'mailboxes'), row(21)], '21', 1],
	[[1, 2], [row(11), row(25, 'mailboxes')], '12', 2],
	[[0, 0], [row(15, 'mailboxes'), row(25, 'mailboxes')], '12', 1],
	[[4], [row(11, 'mailboxes')], '', 0],
])(
	'with %j holders, the write that can tell the most goes first',
	async (holders, list, order, reads) => {
		agency(...holders);
		await run({}, list);
		expect([puts(), woodpecker.log.length - order.length - holders.length - 1]).toEqual([
			order,
			reads,
		]);
	},
);

test.each([
	[1, undefined],
	[2, saying('does not show it')],
])('%i stale reads', async (staleReads, error) => {
	woodpecker.behaviour.staleReads = staleReads;
	expect((await run({}, LIST)).error).toEqual(error);
});

describe('what people do meanwhile', () => {
	const duringWrite = (action) => {
		woodpecker.intercept = (line, carryOut) => {
			if (!line.startsWith('PUT')) return undefined;
			const reply = carryOut();
			action(woodpecker.company(1).users);
			return reply;
		};
	};

	test.each([
		[4, [1, 2]],
		[2, [1]],
	])('raises no alarm if, of %i holders, those at %j lose too', async (holders, places) => {
		agency(holders);
		duringWrite((users) => places.forEach((place) => (users[place].guest_permissions = [])));
		expect((await run({}, [row(11)])).error).toBeUndefined();
	});

	test('a guest who was removed fails alone, and the next client is the proof', async () => {
		duringWrite(() => woodpecker.remove(11));
		expect((await run({}, LIST, CONTINUE)).rows).toMatchObject([
			{ error: saying('No guest has this ID') },
			{ status: 'updated' },
			{ verified: true },
			{ status: 'updated' },
		]);
	});
});

test('a client that refuses the first write leaves the proof to the next', async () => {
	woodpecker.behaviour.ignoresEmptyList = true;
	woodpecker.fail(/PUT.*\/1\//, 403);
	await run({}, LIST, CONTINUE);
	expect(puts()).toBe('12');
});

test('if no first write gives a proof, all the others are read back', async () => {
	woodpecker.behaviour.ignoresEmptyList = true;
	woodpecker.intercept = (line) =>
		line.startsWith('PUT') && woodpecker.writes.length === 1 ? { status: 403 } : undefined;
	const { counts } = await summaryOf({}, [row(11), row(12), row(13)], CONTINUE);
	expect(counts).toMatchObject({ lost: 0, failed: 3 });
});

test('Verify looks at the others of every client, and at the first write again', async () => {
	woodpecker.intercept = () =>
		void (woodpecker.behaviour.clearsOthers = woodpecker.writes.length > 1);
	const list = [row(15, 'mailboxes'), ...LIST];
	const { rows } = await run({ options: { verify: true } }, list, CONTINUE);
	expect(rows).toEqual(Array(5).fill({ error: saying('not in the request') }));
});

test.each([
	['each revoke a guest', (n) => row(11 + (n % 4))],
	['disagree', (n) => row(11, n % 2 ? 'mailboxes' : 'none')],
])('eight runs at once that %s raise no alarm', async (_, rowOf) => {
	const runs = Array.from({ length: 8 }, (_, n) => run({}, [rowOf(n)]));
	expect((await Promise.all(runs)).map(({ error }) => error)).toEqual(Array(8).fill(undefined));
	expect(countSharedAccounts()).toBe(0);
});
