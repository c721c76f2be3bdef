import { ageNote } from '../../nodes/Woodpecker/actions/guest/record/recordedRun';
import { regainNote } from '../../nodes/Woodpecker/actions/guest/undoChanges.operation';
import { guestsAsJson } from '../support/parameters';
import { A, AT_FIRST, B, CONTINUE, person, timeIs, useMemory } from './inMemory';
import { M, saying, trusted, update } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const UNDO = { operation: 'undoChanges' };
const LIST = [person(7001), person(7002, 'none')];
const ONE_BY_ONE = { options: { guestsPerRequest: 1 } };

async function undo(changes) {
	woodpecker.intercept = undefined;
	return await run({
		...UNDO,
		changes: typeof changes === 'string' ? changes : JSON.stringify(changes),
	});
}

describe.each([true, false])('a write whose answer is lost (carried out: %s)', (applied) => {
	beforeEach(() => woodpecker.fail(/PUT/, 502, { applied, after: 1 }));
	const LEFT = applied ? [7001, 7005, 7006] : [7001, ...AT_FIRST];

	test.each([
		['error', async () => (await run(ONE_BY_ONE, LIST)).error],
		['log', async () => (await run(ONE_BY_ONE, LIST)).log[0]],
		[
			'error in an error workflow',
			async () => ({ error: { description: (await run(ONE_BY_ONE, LIST)).error } }),
		],
		['rows', async () => (await run(ONE_BY_ONE, LIST, CONTINUE)).rows],
		['summary', () => summaryOf(ONE_BY_ONE, LIST, CONTINUE)],
	])('is undone from the %s', async (_, play) => {
		const given = await play();
		expect(woodpecker.holders).toEqual(LEFT);
		const { rows } = await undo(given);
		expect([rows.map(({ status }) => status), woodpecker.holders]).toEqual([
			['updated', applied ? 'updated' : 'unchanged'],
			AT_FIRST,
		]);
	});

	test('is undone although it would have put an earlier row back', async () => {
		await undo((await run({}, [person(7001), person(7001, 'none')])).error);
		expect(woodpecker.holders).toEqual(AT_FIRST);
	});

	test('is named apart from those that are certain', async () => {
		expect((await run(ONE_BY_ONE, LIST)).error).toContain(
			`This run changed: guest7001@example.com at ${A}. This run may have changed: guest7002@example.com at ${A}.`,
		);
	});

	test('gets a note in the summary', async () =>
		expect((await summaryOf(ONE_BY_ONE, LIST, CONTINUE)).text).toContain(
			'1 person among the failed rows may have been changed',
		));
});

test('a write that Verify did not see is undone too', async () => {
	woodpecker.behaviour.staleReads = 2;
	await undo((await run({ options: { verify: true } }, LIST)).error);
	expect(woodpecker.holders).toEqual(AT_FIRST);
});

test('a write that was refused is in no text, and a run without trouble logs nothing', async () => {
	woodpecker.fail(/PUT|POST/, 403);
	const list = [person(7001), person(1, 'none', { Name: 'New' })];
	const stopped = await run({}, LIST);
	const failed = await run({ operation: 'upsert' }, list, CONTINUE);
	expect(JSON.stringify([stopped, failed])).not.toMatch(/woodpecker-changes|may have been/);
	woodpecker.intercept = undefined;
	expect([(await run({}, LIST)).log, (await undo(failed.rows)).rows]).toEqual([[], []]);
});

test('an error says so if nothing was changed', async () => {
	const { error, log } = await run({}, [person(7001), person(7003, 'typo')]);
	expect([error, log]).toEqual([saying('Nothing was changed.'), []]);
});

test('invitations and trusted IDs are named, but not taken back', async () => {
	woodpecker.fail(/POST/, 504, { applied: true });
	const { error } = await run({ operation: 'invite' }, [person(1, 'none', { Name: 'New' })]);
	expect(error).toContain(`may have changed: guest1@example.com at ${A} (invited).`);
	woodpecker.fail(/PUT/, 504, { applied: true });
	const trusted = await run(
		guestsAsJson([{ id: 7001, permissions: 'mailboxes' }], { trustIds: true }),
	);
	expect(trusted.error).toContain('may have changed: guest 7001 at client 501.');
	expect((await undo(error + trusted.error)).rows).toMatchObject([
		{ email: 'guest1@example.com', reason: saying('An invitation cannot') },
		{ id: 7001, reason: saying('A trusted ID cannot') },
	]);
});

test.each([{}, CONTINUE])('a cancelled run logs its changes (%j)', async (settings) => {
	const cancelling = new AbortController();
	woodpecker.intercept = (line) => void (line.startsWith('PUT') && cancelling.abort());
	const { log } = await run(ONE_BY_ONE, LIST, { ...settings, signal: cancelling.signal });
	expect([log, woodpecker.holders]).toEqual([
		[saying(/"Woodpecker".*execution 17/)],
		[7001, ...AT_FIRST],
	]);
	await undo(log[0]);
	expect(woodpecker.holders).toEqual(AT_FIRST);
});

test('a retry that fails as a whole still has what the first try wrote', async () => {
	woodpecker.fail(/PUT/, 502, { applied: true });
	const items = [person(7001)];
	const { rows, log } = await run(
		{ operation: 'sync', maxRevocations: '={{ $json.most }}' },
		items.map((row) => Object.assign(row, { most: 5 })),
		{
			...CONTINUE,
			tries: 2,
			betweenTries: () => (items[0].most = 'many'),
		},
	);
	expect([woodpecker.holders, log.length]).toEqual([[7001, ...AT_FIRST], 2]);
	await undo(rows);
	expect(woodpecker.holders).toEqual(AT_FIRST);
});

test('Undo says how old the run is, and who regains access', async () => {
	timeIs('2026-12-21T13:00Z');
	const first = await summaryOf({}, LIST);
	timeIs('2026-12-23T13:00Z');
	const second = await summaryOf({}, [person(7002, 'none', { Client: B })]);
	const notes = async (input, more = {}) =>
		(await summaryOf({ ...UNDO, ...more }, input, { timeZone: 'Europe/Warsaw' })).text;
	expect(await notes([second], { dryRun: true })).toMatch(
		/less than a minute ago[^]*Undo would give/,
	);
	timeIs('2026-12-24T14:00Z');
	const text = await notes([first, second]);
	expect(text).toContain('made 3 days ago, on 21 December 2026 at 14:00 (Europe/Warsaw).');
	expect(text).toContain(
		`Undo gave access back to guest7002@example.com at ${A}, guest7002@example.com at ${B}. Check`,
	);
	expect(await notes([first])).not.toContain('access back');
});

test('a guest who is gone holds up no Undo, and a dry run is not undone', async () => {
	const preview = await summaryOf({ dryRun: true }, [person(7003)]);
	const summary = await summaryOf({}, [...LIST, person(7003, 'typo')], CONTINUE);
	expect((await undo([summary, preview])).error).toContain('never made');
	woodpecker.remove(7001);
	expect([(await undo(summary)).rows, woodpecker.holders]).toMatchObject([
		[{ email: 'guest7001@example.com', status: 'skipped' }, { status: 'updated' }],
		AT_FIRST,
	]);
});

test.each([
	[59_999, 'less than a minute ago'],
	[60_000, '1 minute ago'],
	[3 * 86_400_000, '3 days ago'],
])('a run of %i ms ago is said to be from %s', (age, words) =>
	expect(ageNote(0, { now: age, timeZone: 'UTC' })).toBe(
		`The run to undo was made ${words}, on 1 January 1970 at 00:00 (UTC).`,
	),
);

test('only a known guest who is written to regains access', () =>
	expect(regainNote([trusted(1, M), { ...update(2, [], M), kind: 'unchanged' }])).toBeUndefined());

describe('the error of a run that stops counts what went through', () => {
	const invitees = [A, B].map((Client) => person(1, 'none', { Client, Name: 'New' }));
	test.each([
		[
			{},
			/PUT.*502/,
			[person(7001), person(7004, 'mailboxes', { Client: B })],
			/1 guest was already updated/,
		],
		[
			{},
			/PUT.*502/,
			[...LIST, person(7004, 'mailboxes', { Client: B })],
			/2 guests were already updated/,
		],
		[{ operation: 'invite' }, /POST.*502/, invitees, /1 guest was already invited.*\(invited\)/],
		[
			{ operation: 'invite' },
			/POST.*502/,
			[person(2, 'none', { Name: 'New' }), ...invitees],
			/2 guests were already invited/,
		],
	])('%j, %s', async (parameters, failing, list, words) => {
		woodpecker.fail(failing, 403);
		expect((await run(parameters, list)).error).toMatch(words);
	});
});

test('an invitation is not called verified', async () =>
	expect(
		(await run({ operation: 'invite' }, [person(1, 'none', { Name: 'New' })])).rows[0].verified,
	).toBeUndefined());

test.each([
	[5000, /takes this text: woodpecker-changes/],
	[5001, /at most 5,000 changes.*n8n's log/],
])('an error after %i changes', async (count, words) => {
	const guests = Array.from({ length: count }, (_, n) => ({ id: n + 1, permissions: 'none' }));
	woodpecker.intercept = () => ({ status: 502 });
	const options = { trustIds: true, guestsPerRequest: count };
	expect((await run({ ...guestsAsJson(guests), options })).error).toMatch(words);
});

test('a trusted ID is skipped without a look at its client', async () => {
	const { rows } = await run({
		...guestsAsJson([{ id: 7001, permissions: 'mailboxes' }]),
		options: { trustIds: true },
	});
	woodpecker.fail(/users/, 403);
	expect((await run(UNDO, rows)).rows).toMatchObject([{ id: 7001, reason: saying('trusted ID') }]);
});
