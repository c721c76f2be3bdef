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

const UNCHECKED = { options: { skipFirstCheck: true } };
const throttled = () => ({ status: 429 });
const REVOKING = {
	'a row': () => run({}, [person(7001, 'none')]),
	'an expired row': () =>
		run({ operation: 'sync' }, [person(7001, 'mailboxes', { Until: '2020-01-01' }), person(7002)]),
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
			{ id: 7001, change: saying('Mailboxes revoked') },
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
			UNCHECKED,
			ids.map((id) => person(id)),
			CONTINUE,
		);
		await later.result;
		expect(rows).toMatchObject(
			[{ error: saying(/may have been made.*woodpecker-changes/) }, { status: 'updated' }].slice(
				0,
				ids.length,
			),
		);
	},
);

test.each([
	['a Sync that leaves the guest out', () => run({ operation: 'sync' }, [person(7002)])],
	[
		'a run that is refused',
		() => run({ options: { maxRevocations: 0 } }, [person(7001, 'none'), person(7002, 'none')]),
	],
	['a dry run', () => run({ dryRun: true }, [person(7001, 'none')])],
	['a dry Sync', () => run({ operation: 'sync', dryRun: true }, [person(7002)])],
	[
		'a Sync with a failed row',
		() => run({ operation: 'sync' }, [person(7002), person(7003, 'typo')], CONTINUE),
	],
	[
		'a run whose credential is read-only',
		() => run({}, [person(7001, 'none')], { credential: { readOnly: true } }),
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

test('a later run sends nothing for the other guests, who hold nothing as it wants', async () => {
	woodpecker.company(501).users.push(guest(7007));
	const sync = () =>
		run({ operation: 'sync' }, [person(7001, 'none'), person(7002), person(7003, 'none')]);
	const later = duringFirstWrite(sync, (carryOut) => carryOut());
	await run({}, [person(7001)]);
	expect((await later.result).rows.map(({ id, status }) => `${id} ${status}`).sort()).toEqual([
		'7001 updated',
		'7002 unchanged',
		'7003 unchanged',
	]);
});

test('a later run revokes even if it cannot read the guest again', async () => {
	const later = duringFirstWrite(REVOKING['a row'], (carryOut) => {
		woodpecker.fail(/users/, 403);
		return carryOut();
	});
	await run(UNCHECKED, [person(7001)]);
	await later.result;
	expect(woodpecker.holders).toEqual(AT_FIRST);
});

test('a row that a later run skips holds no grant back', async () => {
	const skipping = () =>
		run({ options: { emptyPermissions: 'skip' } }, [person(7001, ''), person(7002)]);
	const later = duringFirstWrite(skipping, throttled);
	expect((await run({}, [person(7001)])).rows[0].status).toBe('updated');
	expect((await later.result).rows[0].status).toBe('skipped');
});

test('a grant that is held back is told in a warning', async () => {
	const later = duringFirstWrite(REVOKING['a row'], throttled);
	expect((await summaryOf({}, [person(7001)])).text).toContain('Some grants were not made');
	await later.result;
});

test('a first write raises no alarm over a guest whom a later run has changed back', async () => {
	woodpecker.intercept = async (line) => {
		if (!line.startsWith('GET') || !woodpecker.writes.length) return;
		woodpecker.intercept = undefined;
		await run({}, [person(7001, 'none')]);
	};
	expect([(await run({}, [person(7001)])).error, woodpecker.holders]).toEqual([
		undefined,
		AT_FIRST,
	]);
});

describe('the revocations that overruling adds', () => {
	const GRANTED = [7001, 7003];
	async function overruling(parameters, isReadable = true) {
		const list = [...GRANTED, 7002].map((id) => person(id, 'none'));
		const later = duringFirstWrite(
			() => run(parameters, list),
			(carryOut) => {
				if (!isReadable) woodpecker.fail(/users/, 403);
				return carryOut();
			},
		);
		await run(
			UNCHECKED,
			GRANTED.map((id) => person(id)),
		);
		return [(await later.result).error, woodpecker.holders];
	}
	const refused = [
		saying(/3 guests would lose.*Nothing was changed/),
		[7001, 7002, 7003, 7005, 7006],
	];

	test('count with the planned ones', async () =>
		expect(await overruling({ options: { maxRevocations: 2 } })).toEqual(refused));

	test('count if the guests cannot be read again', async () =>
		expect(await overruling({ options: { maxRevocations: 2 } }, false)).toEqual(refused));

	test('count toward the percent, of all who hold a permission by then', async () => {
		const [error] = await overruling({ operation: 'sync', maxRevocationPercent: 99 });
		expect(error).toContain('of the 3 who hold one');
	});

	test('go ahead within the limit', async () =>
		expect(await overruling({ options: { maxRevocations: 3 } })).toEqual([
			undefined,
			[7005, 7006],
		]));
});
