import format1 from '../fixtures/changes/format1.json';
import { company, generatedCompanies, guest, teamMember } from '../standIn/data';
import { byId } from '../support/parameters';
import { A, AT_FIRST, CONTINUE, person, timeIs, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const PREVIEW = { operation: 'upsert', dryRun: true };
const APPLY = { operation: 'applyChanges' };
const LIST = [person(7001), person(7002, 'none')];
const NEW = person(1, 'mailboxes', { Name: 'Zoë' });
const statuses = ({ rows }) => rows.map((row) => row.status ?? row.error.split('. ')[0]);

/** What a dry run gives, in each form that Apply takes. */
const FORMS = {
	summary: async (rows, settings?) => [await summaryOf(PREVIEW, rows, settings)],
	rows: async (rows, settings?) => (await run(PREVIEW, rows, settings)).rows,
};

describe.each(Object.entries(FORMS))('from a dry run given as its %s', (_, preview) => {
	test.each([
		['2026-12-25', '2026-12-25T14:59Z', '2026-12-25T15:00Z'],
		['2026-12-25 09:00', '2026-12-25T00:00Z', '2026-12-25T00:00:01Z'],
	])('an Until of %s that has passed since grants and invites no more', async (Until, ...times) => {
		const inTokyo = { timeZone: 'Asia/Tokyo' };
		timeIs('2026-12-24T00:00Z');
		const list = [...LIST, NEW].map((row) => ({ ...row, Until }));
		const input = await preview(list, inTokyo);
		timeIs(times[0]);
		expect((await run({ ...APPLY, dryRun: true }, input, inTokyo)).rows).toMatchObject([
			{ status: 'would_update', until: saying('2026-12-25') },
			{ status: 'would_update' },
			{ status: 'would_invite' },
		]);
		timeIs(times[1]);
		const applied = await run(APPLY, input, inTokyo);
		expect([statuses(applied), woodpecker.holders, woodpecker.state.mails]).toEqual([
			['skipped', 'updated', 'skipped'],
			[7005, 7006],
			[],
		]);
		expect(applied.hints).toContainEqual(saying('which has passed'));
	});

	test('nobody is invited to a client that has another name', async () => {
		const input = await preview([NEW]);
		woodpecker.company(501).name = 'Someone Else';
		expect((await run(APPLY, input)).error).toMatch(/another client.*"Example Client A".*"Someone/);
		woodpecker.company(501).name = ` ${A.toUpperCase().replace(' ', '  ')}`;
		expect([statuses(await run(APPLY, input)), woodpecker.state.mails]).toEqual([
			['invited'],
			[NEW.Email],
		]);
	});

	test("another account's guest with the same ID is left alone", async () => {
		const input = await preview([person(7001)]);
		woodpecker.state.companies = [company(501, A, [guest(7001, [], 'other@example.com')])];
		expect([(await run(APPLY, input)).error, woodpecker.writes]).toEqual([
			saying(/no longer a guest.*another Woodpecker account.*guest7001@.*Nothing was changed/),
			[],
		]);
	});

	test('a guest or a client who is gone is named, and holds up nobody', async () => {
		const input = await preview([...LIST, person(7004, 'mailboxes', { Client: '502' })]);
		woodpecker.remove(7001);
		woodpecker.state.companies.splice(1, 1);
		const applied = await run(APPLY, input);
		expect([applied.rows, woodpecker.holders]).toMatchObject([
			[
				{ company: A, id: 7001, email: LIST[0].Email, reason: saying('no longer a guest') },
				{ status: 'updated' },
				{ company_id: 502, status: 'skipped', reason: saying('not in the account') },
			],
			[7006],
		]);
		expect(applied.hints).toContainEqual(saying('2 rows were skipped'));
		expect(statuses(await run(APPLY, input, CONTINUE))).toEqual([
			'This person is no longer a guest',
			'unchanged',
			'This client is not in the account',
		]);
	});

	test('the rows that failed in it are named', async () => {
		const input = await preview([person(7001), person(7003, 'typo')], CONTINUE);
		expect(await summaryOf(APPLY, input)).toMatchObject({
			title: 'Some rows were not applied',
			counts: { gained: 1, skipped: 1 },
			text: saying(/Skipped \(1\):\n.*guest7003@example.com/),
		});
		expect((await summaryOf(APPLY, input, CONTINUE)).failed).toMatchObject([
			{ error: saying(/failed in the dry run.*unknown permission/) },
		]);
	});
});

test('what is left out is news, and a dry run of Apply hands it on', async () => {
	const input = await FORMS.summary([person(7002), person(7003, 'typo')], CONTINUE);
	const more = await FORMS.summary([person(7001)]);
	await run(APPLY, more);
	const again = await summaryOf({ ...APPLY, dryRun: true, options: { onlyIfChanged: true } }, [
		...input,
		...more,
	]);
	expect((await run(APPLY, [again], CONTINUE)).rows).toEqual([
		{ error: saying(/unknown permission.*guest7003/) },
	]);
});

test("a text's days end in the time zone of its dry run", async () => {
	timeIs('2026-12-24T00:00Z');
	const list = [person(7001, 'mailboxes', { Until: '2026-12-25' })];
	const input = await FORMS.summary(list, { timeZone: 'Asia/Tokyo' });
	timeIs('2026-12-25T15:00Z');
	expect(statuses(await run(APPLY, input))).toEqual(['skipped']);
});

test.each(['invite', 'upsert'])(
	'%s records the name of a client that is given by ID',
	async (operation) => {
		const fixed = { companySource: 'fixed', companyId: byId(501), dryRun: true };
		expect((await run({ operation, ...fixed }, [NEW])).rows[0].company).toBe(A);
	},
);

test('a long text names people by what Woodpecker has, or else by their ID', async () => {
	const [{ name, users }] = (woodpecker.state.companies = generatedCompanies(1, 100));
	timeIs('2026-12-24T00:00Z');
	const list = users.map(({ id }, n) =>
		person(id, 'mailboxes', { Client: name, Until: n < 2 ? '2026-12-24' : '' }),
	);
	const input = await FORMS.summary(list);
	timeIs('2026-12-25T00:00Z');
	users[1].email = users[2].email = 'changed@example.com';
	woodpecker.fail(/PUT/, 403);
	expect((await summaryOf(APPLY, input, CONTINUE)).failed[2].email).toBe(users[3].email);
	woodpecker.intercept = undefined;
	expect((await summaryOf(APPLY, input)).skipped).toMatchObject([
		{ email: users[0].email },
		{ email: 'guest 100002', company: name, row: 'change 2' },
		{ email: 'guest 100003' },
	]);
	expect(woodpecker.holders).toHaveLength(97);
});

test('a text names 200 failed rows, and counts the rest', async () => {
	const bad = Array.from({ length: 203 }, () => ({ ...person(1), Email: 'x'.repeat(300) }));
	const { failed } = await summaryOf(APPLY, await FORMS.summary(bad, CONTINUE), CONTINUE);
	expect([failed.length, failed[0], failed[200].row]).toMatchObject([
		201,
		{ row: 'item 0', company: A, email: `${'x'.repeat(100)}…` },
		'3 more rows',
	]);
});

test('an invitee who has joined since is not changed', async () => {
	const people = [1, 2, 3].map((id) => ({ ...NEW, Email: person(id).Email }));
	const input = await FORMS.summary(people);
	const joined = [guest(1, ['mailboxes']), guest(2), teamMember(3, people[2].Email)];
	woodpecker.company(501).users.push(...joined);
	expect([(await run(APPLY, input)).rows, woodpecker.writes]).toMatchObject([
		[{ status: 'unchanged' }, { reason: saying('guest already') }, { reason: saying('team') }],
		[],
	]);
});

test('a guest who holds what the dry run never saw, or is no guest now, is not changed', async () => {
	const input = await FORMS.summary(LIST);
	const [, first, second] = woodpecker.company(501).users;
	first.guest_permissions = ['reports'];
	second.roles = ['admin'];
	expect(statuses(await run(APPLY, input, CONTINUE))).toEqual([
		'This guest has been changed since',
		'This person is no longer a guest',
	]);
});

test('trouble with Woodpecker still stops the run', async () => {
	const input = await FORMS.summary([...LIST, person(7004, 'mailboxes', { Client: '502' })]);
	woodpecker.fail(/502.users/, 403);
	expect([(await run(APPLY, input)).error, woodpecker.holders]).toEqual([saying('403'), AT_FIRST]);
});

test('a real run, and a dry one that would be refused, are not applied', async () => {
	const refused = await summaryOf({ ...PREVIEW, options: { maxRevocations: 0 } }, LIST);
	expect((await run(APPLY, [refused])).error).toContain('would be refused');
	const mixed = [...(await FORMS.rows([person(7003)])), await summaryOf({}, LIST)];
	expect((await run(APPLY, mixed)).error).toContain('made already');
});

test('the field comes before the input, and each value of it is read once', async () => {
	const [{ changes }] = await FORMS.summary([person(7001), person(7003, 'typo')], CONTINUE);
	const applied = await run({ ...APPLY, changes: '={{ $json.c }}' }, [
		{ c: changes },
		{ c: changes },
	]);
	expect(statuses(applied)).toEqual(['updated', 'skipped']);
	expect((await run({ ...APPLY, changes: '={{ $json.c }}' }, [{ c: ' ' }])).error).toContain(
		'no value',
	);
});

describe('format 1', () => {
	test('is applied, with a warning that its invitations name no client', async () => {
		const { hints } = await run({ ...APPLY, changes: format1.dryRun });
		expect([woodpecker.holders, woodpecker.state.mails, hints]).toEqual([
			[7001, 7005, 7006],
			['guest1@example.com'],
			[expect.anything(), saying("clients' names")],
		]);
	});

	test('invites nobody if none of its guests is in the account', async () => {
		woodpecker.remove(7001);
		await run({ ...APPLY, changes: format1.dryRun });
		expect(woodpecker.state.mails).toHaveLength(1);
		woodpecker.remove(7002);
		expect((await run({ ...APPLY, changes: format1.dryRun })).error).toContain('another client');
		expect(woodpecker.state.mails).toHaveLength(1);
		await run({ ...APPLY, changes: format1.invitationOnly });
		expect(woodpecker.state.mails).toHaveLength(2);
	});

	test('is refused if its dry run would have been', async () =>
		expect((await run({ ...APPLY, changes: format1.refusedDryRun })).error).toContain('refused'));

	test('is undone', async () => {
		await run({}, LIST);
		const undone = await run({ operation: 'undoChanges', changes: format1.realRun });
		expect([statuses(undone), woodpecker.holders]).toEqual([
			['updated', 'updated', 'skipped', 'skipped'],
			AT_FIRST,
		]);
		expect(undone.hints).toContainEqual(saying('does not say when'));
	});
});

describe('an expression in Changes', () => {
	async function applyFrom(changes, evaluate, itemsOfPreview = [{}]) {
		const asked = [];
		const settings = {
			before: [{ name: 'Preview', type: 'set', items: itemsOfPreview }],
			evaluate: (item) => (asked.push(item), evaluate(item)),
		};
		return { asked, ...(await run({ ...APPLY, changes }, [{}, {}, {}], settings)) };
	}

	test.each([
		["={{ $('Preview').all() }}", 2, [0]],
		["={{ $('Preview').item.json }}", 1, [0]],
		["={{ $('Preview').item.json }}", 2, [0, 1, 2]],
	])('%s, from %i items, is evaluated for the items %j', async (changes, count, items) => {
		const [summary] = await FORMS.summary([person(7001), person(7003, 'typo')], CONTINUE);
		const applied = await applyFrom(changes, () => ({ ...summary }), Array(count).fill({}));
		expect([applied.asked, statuses(applied)]).toEqual([items, ['updated', 'skipped']]);
	});

	test('that differs by item is applied for each', async () => {
		const rows = await FORMS.rows([...LIST, person(7003)]);
		const applied = await applyFrom("={{ $('Preview').item.json }}", (item) => rows[item], rows);
		expect(statuses(applied)).toEqual(['updated', 'updated', 'updated']);
	});

	test('that gives nothing names the field', async () =>
		expect((await applyFrom("={{ $('Preview').all() }}", () => '')).error).toContain(
			"'Changes' has no value",
		));
});

test('an invitation without a permission, too, is not sent after its Until', async () => {
	timeIs('2026-12-24T00:00Z');
	const input = await FORMS.summary([{ ...NEW, Permissions: 'none', Until: '2026-12-24' }]);
	timeIs('2026-12-25T00:00Z');
	expect([(await run(APPLY, input)).rows, woodpecker.state.mails]).toMatchObject([
		[{ email: NEW.Email, reason: saying('so it was not given') }],
		[],
	]);
});

test('a revocation that an Until has caused is applied, also beside a permission that stays', async () => {
	const row = {
		status: 'would_update',
		company_id: 501,
		id: 7002,
		previous_permissions: 'mailboxes',
		permissions: 'mailboxes',
		until: '2020-01-01',
	};
	const trusted = { ...row, id: 7001, previous_permissions: null };
	expect(statuses(await run(APPLY, [{ ...row, permissions: 'none' }, trusted]))).toEqual([
		'updated',
		'skipped',
	]);
});

test('a change that is skipped for its Until needs no look at the client', async () => {
	timeIs('2026-12-24T00:00Z');
	const input = await FORMS.summary(
		[person(7001), NEW].map((row) => ({ ...row, Until: '2026-12-24' })),
	);
	timeIs('2026-12-25T00:00Z');
	woodpecker.fail(/users/, 403);
	expect((await run(APPLY, input)).rows).toMatchObject([
		{ id: 7001, reason: saying('has passed') },
		{ email: NEW.Email, reason: saying('has passed') },
	]);
});

test('an invitee whose address a team member or two users have now is skipped, and that is news', async () => {
	const input = await FORMS.summary([{ ...NEW, Permissions: 'none' }]);
	const { users } = woodpecker.company(501);
	for (const joined of [[teamMember(1, NEW.Email)], [guest(1), guest(2, [], NEW.Email)]]) {
		woodpecker.company(501).users = [...users, ...joined];
		const summary = await summaryOf({ ...APPLY, options: { onlyIfChanged: true } }, input);
		expect(summary.skipped).toMatchObject([{ email: NEW.Email }]);
	}
});

test('changes that are all in order give no warning, and no news once they are made', async () => {
	const input = await FORMS.summary([...LIST, NEW]);
	expect((await run(APPLY, input)).hints).toHaveLength(1);
	woodpecker.company(501).users.push(guest(1, ['mailboxes']));
	expect((await run({ ...APPLY, options: { onlyIfChanged: true } }, input)).rows).toEqual([]);
});

test('an invitation that names its client is sent although the guests beside it are gone', async () => {
	const input = await FORMS.summary([person(7001), NEW]);
	woodpecker.remove(7001);
	const applied = await run(APPLY, input);
	expect([statuses(applied), applied.hints]).toEqual([
		['skipped', 'invited'],
		expect.arrayContaining([saying(/^1 row was skipped/)]),
	]);
});

test('an invitee of format 1 who has joined needs no name of a client', async () => {
	woodpecker.company(501).users.push(guest(1, ['mailboxes']));
	expect((await run({ ...APPLY, changes: format1.invitationOnly })).hints.join()).not.toContain(
		"clients' names",
	);
});

test('only changes can lack a time', async () => {
	const rows = await FORMS.rows([person(7001), person(7003, 'typo')], CONTINUE);
	expect((await run(APPLY, rows)).hints.join()).not.toContain('do not say when');
});

test('a dry run that failed as a whole is not called refused', async () => {
	const input = await FORMS.summary([person(7001, 'mailboxes', { Ends: '2026-01-31' })], CONTINUE);
	expect((await run(APPLY, input)).error).toContain('A row failed in the dry run');
});
