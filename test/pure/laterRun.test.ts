import { Sharing } from '../../nodes/Woodpecker/transport/sharing';
import { guest } from '../standIn/data';
import { AT_FIRST, CONTINUE, person, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();

/** Runs `meanwhile` while the first write waits for the answer that `answer` gives. */
function duringFirstWrite(meanwhile, answer) {
	const later = {};
	woodpecker.intercept = async (line, carryOut) => {
		if (!line.startsWith('PUT') || later.result) return undefined;
		// A run that revokes this guest waits for the answer, and so cannot be awaited here.
		const hasDecided = new Promise((resolve) => {
			const { overrule } = Sharing.prototype;
			jest.spyOn(Sharing.prototype, 'overrule').mockImplementation(function (keys) {
				if (keys.has('501/7001') || keys.has('501/7002')) resolve();
				return overrule.call(this, keys);
			});
		});
		later.result = meanwhile();
		await Promise.race([hasDecided, later.result]);
		return answer(carryOut);
	};
	return later;
}

const throttled = () => ({ status: 429 });
const REVOKING = {
	'a row': () => run({}, [person(7001, 'none')]),
	'its absence': () => run({ operation: 'sync' }, [person(7002), person(7003, 'none')]),
};

describe.each(Object.entries(REVOKING))('a later run revokes a guest by %s', (_, revoke) => {
	test('and a grant that was throttled is not made', async () => {
		const later = duringFirstWrite(revoke, throttled);
		const { skipped, text } = await summaryOf({ options: { onlyIfChanged: true } }, [person(7001)]);
		await later.result;
		expect([skipped.length, text, woodpecker.holders]).toEqual([
			1,
			saying('left them alone'),
			AT_FIRST,
		]);
	});

	test('and one that was in flight is taken back', async () => {
		const later = duringFirstWrite(revoke, (carryOut) => carryOut());
		await run({}, [person(7001)]);
		expect([(await later.result).rows[0], woodpecker.holders]).toMatchObject([
			{ id: 7001, change: 'Mailboxes revoked' },
			AT_FIRST,
		]);
	});
});

test.each([[[7001]], [[7001, 7004]]])(
	'of %j, the grant whose answer was lost is unknown',
	async (ids) => {
		woodpecker.company(501).users.push(guest(7004));
		const later = duringFirstWrite(REVOKING['a row'], () => ({ status: 502 }));
		const { rows } = await run(
			{},
			ids.map((id) => person(id)),
			{ ...CONTINUE, typeVersion: 1.3 },
		);
		await later.result;
		expect(rows).toMatchObject(
			[{ error: saying('may have been made') }, { status: 'updated' }].slice(0, ids.length),
		);
	},
);

test.each([
	['a dry run', () => run({ dryRun: true }, [person(7001, 'none')])],
	['a dry Sync', () => run({ operation: 'sync', dryRun: true }, [person(7002)])],
	[
		'a Sync with a failed row',
		() => run({ operation: 'sync' }, [person(7002), person(7003, 'typo')], CONTINUE),
	],
	['a run that grants in the end', () => run({}, [person(7001, 'none'), person(7001)])],
])('%s holds no grant back', async (_, other) => {
	const later = duringFirstWrite(other, throttled);
	expect((await run({}, [person(7001)])).rows[0].status).toBe('updated');
	await later.result;
});

test('a revocation is never held back', async () => {
	const later = duringFirstWrite(() => run({}, [person(7002, 'none')]), throttled);
	expect((await run({}, [person(7002, 'none')])).rows[0].status).toBe('updated');
	await later.result;
});
