import {
	clearsOthers,
	firstWriteAmong,
} from '../../nodes/Woodpecker/actions/guest/apply/firstWrite';
import { Roster } from '../../nodes/Woodpecker/api/roster';
import { countSharedAccounts } from '../../nodes/Woodpecker/transport/sharing';
import { company, guest } from '../standIn/data';
import { CONTINUE, person, useMemory } from './inMemory';
import { forGuest, M, saying, user } from './requests';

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
				/Before the write.*: guest11@example.com \(mailboxes\),.*guest14@[^,]*Another run or a person/,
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

	test.each([{ trustIds: true }, { skipFirstCheck: true }])('%j does not look', async (options) =>
		expect([(await run({ options }, LIST)).error, puts()]).toEqual([undefined, '123']),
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

describe('the choice of a first write', () => {
	const among = (holders, ...changes) => {
		const { rows, answers } = firstWriteAmong(
			changes.map((value) => ({ value })),
			new Set(holders),
		);
		return [rows.map(({ value }) => value.id), answers];
	};

	test('leaves out a row that would show nothing', () =>
		expect(among([], forGuest(1, [], []), forGuest(2, M, M))).toEqual([[], []]));

	test('says what it can answer', () =>
		expect([among([], forGuest(1, [], M)), among([1, 2, 3], forGuest(1, M, []))]).toEqual([
			[[1], ['id']],
			[[1], ['id', 'emptyList', 'others']],
		]));
});

test('a guest who has left or joined the team meanwhile is no witness', () => {
	const roster = (users) => new Roster(users, ({ email }) => email);
	const before = roster([1, 2, 3].map((id) => user(id, M)));
	const clears = (...users) => clearsOthers({ before, after: roster(users), wasSent: () => false });
	expect([clears(user(1), user(2)), clears(user(1), { ...user(2), roles: ['admin'] })]).toEqual([
		true,
		false,
	]);
});

test('with trusted IDs, Verify has no others to compare', async () => {
	const list = [{ Client: '1', 'Guest ID': 11, Permissions: 'none' }];
	expect((await run({ options: { trustIds: true, verify: true } }, list)).rows).toMatchObject([
		{ verified: true },
	]);
});

test('a question that the first proof leaves open gets a second', async () => {
	agency(1, 4);
	woodpecker.behaviour.clearsOthers = true;
	expect((await run({}, [row(11), row(25, 'mailboxes')])).error).toContain('not in the request');
});

test('a first write that is only half shown is read again', async () => {
	let reads = 0;
	woodpecker.intercept = (line, carryOut) => {
		if (!woodpecker.writes.length || line.startsWith('PUT') || reads++) return undefined;
		const reply = structuredClone(carryOut());
		JSON.stringify(reply, (_, value) => {
			if (value?.id === 11) value.guest_permissions = M;
			return value;
		});
		return reply;
	};
	expect([(await run({}, [row(11), row(15, 'mailboxes')])).error, reads]).toEqual([undefined, 2]);
});

test('if half of a first write gives no proof, the rest is read back', async () => {
	woodpecker.intercept = (line, carryOut) => {
		if (!line.startsWith('PUT')) return undefined;
		const reply = carryOut();
		woodpecker.remove(11);
		return reply;
	};
	const { rows } = await run({}, [row(11), row(15, 'mailboxes'), row(12)], CONTINUE);
	expect(rows[2]).toMatchObject({ id: 12, verified: true });
});

test('Verify reads a first write once, if nothing follows it', async () => {
	await run({ options: { verify: true } }, [row(11)]);
	expect(woodpecker.log.map((line) => line[0]).join('')).toBe('GGPG');
});

test('a guest whom an earlier try has revoked is no witness against a later one', async () => {
	agency(3, 4);
	woodpecker.fail(/PUT.*\/2\//, 403);
	const settings = { tries: 2, betweenTries: () => (woodpecker.intercept = undefined) };
	const list = [11, 12, 13, 21].map((id) => row(id));
	expect([
		(await run({ options: { verify: true } }, list, settings)).error,
		woodpecker.holders,
	]).toEqual([undefined, [22, 23, 24]]);
});

test('a later write that Verify does not find fails its own row alone', async () => {
	woodpecker.intercept = () =>
		void (woodpecker.behaviour.ignoresEmptyList = woodpecker.writes.length > 1);
	const { rows } = await run({ options: { verify: true } }, [row(11), row(21)], CONTINUE);
	expect(rows).toMatchObject([
		{ verified: true },
		{ error: expect.not.stringContaining('Before the write') },
	]);
});

test('after an alarm, Sync does not go on to the absent guests', async () => {
	woodpecker.behaviour.ignoresEmptyList = true;
	const list = [row(11), row(12, 'mailboxes'), row(13, 'mailboxes')];
	const sync = { operation: 'sync', options: { maxRevocationPercent: 100 } };
	expect([(await run(sync, list, CONTINUE)).rows[0].error, puts()]).toEqual([
		saying('does not show it'),
		'1',
	]);
});

describe('with a question that only a second client can answer', () => {
	const list = [row(11), row(25, 'mailboxes'), row(35, 'mailboxes')];
	const verified = async () => (await run({}, list, CONTINUE)).rows.map((one) => !!one.verified);
	beforeEach(() => agency(1, 4, 0));

	test('two proofs are enough', async () => expect(await verified()).toEqual([true, true, false]));

	test('the rest is read back if that client gives none', async () => {
		woodpecker.fail(/PUT.*\/2\//, 403);
		expect(await verified()).toEqual([true, false, true]);
	});
});

test('Skip First Check reads nothing back, unless Verify is on', async () => {
	await run({ options: { skipFirstCheck: true } }, LIST);
	expect(woodpecker.log.slice(-3)).toEqual(woodpecker.writes);
	const { rows } = await run({ options: { skipFirstCheck: true, verify: true } }, [row(13)]);
	expect(rows[0].verified).toBe(true);
});

describe.each([{}, CONTINUE])('under Retry On Fail with %j', (onError) => {
	/** Until the next try, the client's list is as it was before any write. */
	function lagging() {
		let before;
		woodpecker.intercept = (line, carryOut) =>
			/GET.*1\/users/.test(line) ? (before ??= structuredClone(carryOut())) : undefined;
		return { ...onError, tries: 2, betweenTries: () => (woodpecker.intercept = undefined) };
	}

	test('a first write that shows late is read again, and not sent again', async () => {
		const { rows } = await run({}, LIST, lagging());
		expect([rows.map(({ status }) => status), puts()]).toEqual([Array(4).fill('updated'), '1123']);
		expect(rows[0].verified).toBe(true);
	});

	test('the second look still compares the other guests with what they held at first', async () => {
		woodpecker.behaviour.clearsOthers = true;
		const { error, rows } = await run({}, LIST, lagging());
		expect([error ?? rows[0].error, puts()]).toEqual([saying('not in the request'), '1']);
	});

	test('an alarm about other guests stands, although they are given their permissions back', async () => {
		woodpecker.behaviour.clearsOthers = true;
		const betweenTries = () => {
			for (const user of woodpecker.company(1).users.slice(1)) user.guest_permissions = M;
		};
		const { error, rows } = await run({}, LIST, { ...onError, tries: 2, betweenTries });
		expect([error ?? rows[0].error, puts()]).toEqual([saying(/Another run or a person/), '1']);
	});
});
