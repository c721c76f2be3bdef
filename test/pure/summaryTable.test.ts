import { asTable } from '../../nodes/Woodpecker/actions/guest/report/summaryTable';
import { generatedCompanies, guest } from '../standIn/data';
import { guestsAsJson } from '../support/parameters';
import { A, B, CONTINUE, person, timeIs, useMemory } from './inMemory';
import { saying } from './requests';

const { woodpecker, run, summaryOf } = useMemory();
const UPSERT = { operation: 'upsert' };
const LIST = [
	person(1, 'none', { Name: 'New', Until: '2027-01-31 17:00' }),
	person(7001, 'mailboxes', { Until: '2027-03-31' }),
	person(7003, '', { row_number: 4 }),
	person(7002, 'mailboxes', { Until: '2026-11-30' }),
];
const rowsOf = (html) =>
	Array.from(html.matchAll(/<tr.*?<\/tr>/g), ([row]) =>
		row
			.replaceAll('<wbr>', '')
			.split(/<[^>]+>/)
			.filter(Boolean)
			.join('|'),
	);
const many = (count, permissions) => {
	const [{ name, users }] = (woodpecker.state.companies = generatedCompanies(1, count));
	return users.map(({ id }) => person(id, permissions(id), { Client: name }));
};

beforeEach(() => void timeIs('2026-12-24T12:00Z'));

test('the table has the losses, then the failures, the gains and the invitations', async () => {
	const { html, text } = await summaryOf({ ...UPSERT, dryRun: true }, LIST, CONTINUE);
	expect(rowsOf(html)).toEqual([
		'Person|Client|Change|When',
		'Would lose (1)',
		`Guest 7002|guest7002@example.com|${A}|Loses Mailboxes|As soon as this is applied (it was given until 30 November 2026)`,
		'Failed (1)',
		saying(`Row 4|guest7003@example.com|${A}|'Permissions' is empty.`),
		'Would gain (1)',
		`Guest 7001|guest7001@example.com|${A}|Gets Mailboxes|Until 31 March 2027`,
		'Would be invited (1)',
		`New|guest1@example.com|${A}|Woodpecker would be asked to invite them, with no permission|Until 31 January 2027, 17:00 (UTC)`,
	]);
	expect(text).toContain(`- guest7003@example.com at ${A} (row 4): 'Permissions' is empty.`);
	expect(text).toContain(
		`- Guest 7001 (guest7001@example.com) at ${A}: Gets Mailboxes. Until 31 March 2027.`,
	);
	for (const words of [html, text])
		expect(words.match(/lets a guest|has happened yet/g)).toHaveLength(2);
});

test('a real run says what was done, and does not explain Mailboxes', async () => {
	const list = [person(7001), person(7002, 'none'), person(1, 'mailboxes', { Name: 'New' })];
	const { html } = await summaryOf(UPSERT, list);
	expect(rowsOf(html).map((row) => row.split('|').slice(3).join())).toEqual([
		'When',
		'',
		'Lost Mailboxes,Now',
		'',
		'Got Mailboxes,No end date',
		'',
		'Woodpecker was asked to invite them, with Mailboxes,No end date',
	]);
	expect([
		html.includes('lets a guest'),
		(await summaryOf({}, [person(7001)])).html.includes('<table'),
	]).toEqual([false, false]);
});

test('trusted IDs and strangers have lines too', async () => {
	const guests = [
		{ id: 7001, permissions: 'mailboxes' },
		{ id: 7002, permissions: 'none' },
	];
	const trusted = await summaryOf(guestsAsJson(guests, { trustIds: true }));
	const synced = await summaryOf({ operation: 'sync' }, [
		{ ...person(1), Email: 'x@other.example' },
	]);
	expect([trusted.text, synced.text]).toEqual([
		saying(/guest 7001 at .*: Set to Mailboxes. No end date.\n.*Set to none. Now./),
		saying(
			/Lost Mailboxes, for not being on the list[^]*x@other.example at .*: This person is not a guest/,
		),
	]);
});

test('names stay text', async () => {
	woodpecker.company(501).users[1].name = '<b>"Ann"</b>\n{{ 1 }}';
	const { html, text } = await summaryOf({}, [person(7001)]);
	expect([html, text]).toEqual([
		saying('<b>&lt;b&gt;&quot;Ann&quot;&lt;/b&gt; {<b></b>{ 1 }}</b>'),
		saying('- <b>"Ann"</b> {{ 1 }} (guest7001'),
	]);
});

test('a backslash stays text, and a very long name is shortened', async () => {
	woodpecker.company(501).users[1].name = `\\n${'x'.repeat(99)}`;
	expect((await summaryOf({}, [person(7001)])).html).toContain(
		`<b>\\<b></b>n${'x'.repeat(98)}…</b>`,
	);
});

test('a dry run shows every change, and a real one 200 of a kind', async () => {
	const list = many(202, () => 'mailboxes');
	const [dry, real] = [await summaryOf({ dryRun: true }, list), await summaryOf({}, list)];
	expect([rowsOf(dry.html).length, rowsOf(real.html).length, real.text]).toEqual([
		204,
		203,
		saying(/100200@.*\n- And 2 more.$/),
	]);
});

test.each([
	[3, 5],
	[4, 3],
])('%i rows that fail alike make a table of %i', async (count, length) => {
	const list = many(count, () => '').map((row, n) => ({ ...row, row_number: n + 2 }));
	const { html, text } = await summaryOf({}, list, CONTINUE);
	expect([rowsOf(html).length, text]).toEqual([
		length,
		saying(/guest100003@example.com.*\(row 4\)/),
	]);
});

test.each([
	['a bad row', [person(7001, '')], {}],
	['an unknown permission', [person(7001, 'reports')], {}],
	['an unknown client', [person(7001, 'none', { Client: 'Nobody' })], {}],
	['two readings', [person(7001, 'none', { Until: '03/04/2026' })], {}],
	['an unread column', [person(7001, 'mailboxes', { End: '2026-01-31' })], {}],
	['a missing column', [{ Email: 'a@example.com' }, { Email: 'b@example.com' }], {}],
	['the limit', [person(7002, 'none')], { maxRevocations: 0 }],
])('with %s, only the lists advise an option, or count items', async (_, list, options) => {
	const { text, html, failed } = await summaryOf({ options }, list, CONTINUE);
	const OPTION = /Empty Permissions|Unlisted|From List|Date Order|Column Names|Max Revocations/;
	expect(failed[0]).toMatchObject({ error: saying(OPTION), row: 'item 0' });
	expect(text + html).not.toMatch(new RegExp(`${OPTION.source}|item \\d`));
});

test('trouble with the key is passed on to someone who can mend it, and a refusal comes first', async () => {
	const refused = await summaryOf({ dryRun: true, options: { maxRevocations: 0 } }, [
		person(7002, 'none'),
	]);
	woodpecker.fail(/GET/, 401);
	expect([refused.text, (await summaryOf({}, [person(7001)], CONTINUE)).text]).toEqual([
		saying(/^[^\n]*cannot be applied[^]*A real run would be refused/),
		saying(/accept the API key. Tell whoever looks after this workflow.$/),
	]);
});

describe("a refused Sync's summary", () => {
	const ABSENT = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
	const list = [person(7001), person(7003, 'none'), person(7002, 'none'), person(7002, 'none')];
	beforeEach(
		() => void woodpecker.company(501).users.push(...ABSENT.map((id) => guest(id, ['mailboxes']))),
	);

	test('says the refusal once, with all who would have lost', async () => {
		const summary = await summaryOf({ operation: 'sync' }, list, CONTINUE);
		for (const words of [summary.text, summary.html]) {
			expect(words.match(/Too many guests/g)).toHaveLength(1);
			expect(words.replaceAll('<wbr>', '').match(/guest\d+@/g)).toEqual(
				[7002, ...ABSENT].map((id) => `guest${id}@`),
			);
			expect(words).toMatch(/Nothing was changed[^]*Would have lost[^]*Mailboxes/);
			expect(words).not.toContain('ailed');
		}
		expect(summary).toMatchObject({
			title: 'All rows failed',
			counts: { failed: 4 },
			can_undo: false,
			can_apply: false,
		});
	});

	test('still lists a row that failed by itself', async () =>
		expect(
			(
				await summaryOf(
					{ options: { maxRevocations: 0 } },
					[...list, person(7001, 'typo')],
					CONTINUE,
				)
			).text,
		).toMatch(/Would have lost \(1\)[^]*Failed \(1\)[^]*typo/));

	test('offers no way to apply its dry run', async () => {
		const { hints, rows } = await run(
			{ operation: 'sync', dryRun: true, options: { summary: true } },
			list,
		);
		expect([rows[0].can_apply, hints.join().includes('To apply it')]).toEqual([false, false]);
	});
});

test.each([
	[{ dryRun: true }, 7001, [true, false]],
	[{ dryRun: true }, 7002, [false, false]],
	[{}, 7001, [false, true]],
	[{}, 7002, [false, false]],
	[{ operation: 'invite' }, 7001, [false, false]],
])('the summary of %j for %i can be applied, and undone: %j', async (parameters, id, expected) => {
	const { can_apply, can_undo } = await summaryOf(parameters, [
		person(id, 'mailboxes', { Name: 'Name' }),
	]);
	expect([can_apply, can_undo]).toEqual(expected);
});

describe('in the editor', () => {
	const SYNC = { operation: 'sync', dryRun: true, maxRevocationPercent: 100 };

	test('a dry Sync has two notes, and starts with those who would lose', async () => {
		woodpecker.company(501).users.push(...[11, 12, 13].map((id) => guest(id, ['mailboxes'])));
		const { hints, items } = await run(SYNC, [
			person(7001, 'mailboxes', { Until: '2027-03-31' }),
			{},
			person(13, 'none'),
		]);
		expect(hints).toEqual([
			saying(
				/^Would lose: 4.*would be taken from guest13@.*guest7002@.*guest11@.* and 1 more. Dry Run only/,
			),
			saying(
				/^Access ends at a date under Until only if.*<br>Columns used.*not name 3 guests.*left alone.*1 empty row/,
			),
		]);
		expect(items.map(({ json, pairedItem }) => [json.id, pairedItem.item])).toEqual([
			[13, 2],
			[7002, 0],
			[11, 0],
			[12, 0],
			[7001, 0],
		]);
	});

	test('a failed first row stays first', async () => {
		const { rows } = await run(
			SYNC,
			[person(7001, 'typo'), person(7003), person(7002, 'none')],
			CONTINUE,
		);
		expect(rows.map(({ id }) => id)).toEqual([undefined, 7002, 7003]);
	});

	test('all rows have the same fields, and a skipped one revokes nobody further on', async () => {
		const { rows } = await run({ options: { emptyPermissions: 'skip' } }, [
			person(7002, ''),
			person(7001),
		]);
		expect(Object.keys(rows[0]).sort()).toEqual(Object.keys(rows[1]).sort());
		expect((await run({ options: { emptyPermissions: 'revoke' } }, rows)).error).toContain(
			'no value',
		);
	});
});

test('Revoke Everywhere names each client where the person is still a guest', async () => {
	const revoke = { operation: 'revokeEverywhere', email: 'guest7002@example.com' };
	await run(revoke);
	const { text, still_guest } = await summaryOf(revoke);
	expect(still_guest).toEqual([A, B].map((company) => ({ company, email: revoke.email })));
	expect(text).toMatch(/Held no permission: 2[^]*by hand.*"Example Client A", "Example Client B"/);
});

test('Revoke Everywhere names the rows that would give the access back', async () => {
	const revoke = () => summaryOf({ operation: 'revokeEverywhere', email: 'guest7002@example.com' });
	expect((await revoke()).text).toContain(
		`guest7002@example.com at "${A}", "${B}", the next Sync gives it back.`,
	);
	expect((await revoke()).text).not.toContain('next Sync');
});

describe('a line of the table', () => {
	const failed = (...entries) =>
		asTable(
			'Title.',
			[
				{
					kind: 'failed',
					entries: entries.map(({ place, ...person }) => ({ person, place, reason: 'No.' })),
				},
			],
			[],
			'UTC',
		);
	const cellsOf = ({ html }) =>
		html
			.split('</th></tr>')
			.at(-1)
			.replace(/<\/?(?:tr|tbody|table|div|b|wbr)\b[^>]*>/g, '');

	test.each([
		[
			{ email: 'a@example.com' },
			'a@example.com: No.',
			'<td>a@example.com</td><td></td><td colspan="2">No.</td>',
		],
		[{ place: 'row 2' }, 'row 2: No.', '<td>Row 2</td><td></td><td colspan="2">No.</td>'],
		[
			{ company: 'Acme', place: 'row 2' },
			'Acme (row 2): No.',
			'<td>Row 2</td><td>Acme</td><td colspan="2">No.</td>',
		],
		[{ company: 'Acme' }, 'No.', '<td colspan="4">No.</td>'],
	])('about %j fills the four columns', (entry, line, cells) => {
		const wording = failed(entry);
		expect([wording.text, cellsOf(wording)]).toEqual([`Title.\n\nFailed (1):\n- ${line}`, cells]);
	});

	test('that many rows share names each as well as it can', () =>
		expect(
			failed(
				{ email: 'a@example.com' },
				{ place: 'row 2' },
				{},
				{ email: 'b@example.com', place: 'row 4' },
			).text,
		).toMatch(/- a@example.com, row 2,? (?:and )?b@example.com \(row 4\): No.$/));

	test('that many rows share gives its cause first, across the table', () =>
		expect(cellsOf(failed(...['a', 'b', 'c', 'd'].map((email) => ({ email }))))).toMatch(
			/^<td colspan="4">No\.a, b, c.*d<\/td>$/,
		));

	test('is not shared just because one row is about nobody', () =>
		expect(failed({ email: 'a@example.com' }, { company: 'Acme' }).text).toContain(
			'- a@example.com: No.\n- Acme: No.',
		));
});

test.each(['gained', 'lost', 'invited', 'unchecked'])(
	'beside someone %s, a preview does not say that nothing has happened',
	(kind) => {
		const entries = [{ person: { email: 'a@example.com', permissions: ['mailboxes'] } }];
		const { text } = asTable(
			'Title.',
			[
				{ kind, entries },
				{ kind: 'would_gain', entries },
			],
			[],
			'UTC',
		);
		expect(text).not.toContain('has happened yet');
	},
);

test('every address in the table may wrap before its @, however short it is', () => {
	const stranger = { name: 'name@x.io', person: { email: 'person@x.io', company: 'client@x.io' } };
	const failing = (email, reason) => ({ person: { email }, reason });
	const sections = [
		{ kind: 'not_invited', entries: [stranger] },
		{ kind: 'skipped', entries: [failing('own@x.io', 'Is it change@x.io?')] },
		{ kind: 'failed', entries: [...'abcd'].map((one) => failing(`${one}@x.io`, 'Ask cause@x.io')) },
	];
	const { html, text } = asTable('Title.', sections, [], 'UTC');
	expect(html.match(/\w*(?:<wbr>)?@/g)).toEqual(
		['name', 'person', 'client', 'own', 'change', 'cause', ...'abcd'].map((one) => `${one}<wbr>@`),
	);
	expect(text).not.toContain('<wbr>');
});

test('without anyone to list there are only the headline and the notes', () => {
	const { text, html } = asTable('Title.', [], ['Note.'], 'UTC');
	const paragraph = (words) => `<p style="font-family:sans-serif;font-size:14px">${words}</p>`;
	expect([text, html]).toEqual(['Title.\n\nNote.', paragraph('Title.') + paragraph('Note.')]);
});

test('the hint names who has lost access, if anyone has', async () => {
	const hintOf = async (row) => (await run({}, [row])).hints[0];
	expect(await hintOf(person(7002, 'none'))).toContain(
		`Access was taken from guest7002@example.com at ${A}.`,
	);
	expect(await hintOf(person(7001))).not.toContain('taken from');
});

test('a moment is told in the time zone of the workflow', async () => {
	const list = [person(7001, 'mailboxes', { Until: '2027-01-31T17:00:00Z' })];
	expect((await summaryOf({}, list, { timeZone: 'Asia/Tokyo' })).text).toContain(
		'1 February 2027, 02:00 (Asia/Tokyo)',
	);
});

test.each([
	[{ dryRun: true }, 'turn Dry Run off.'],
	[{ options: { dryRun: true } }, 'turn Dry Run off under Options.'],
	[{ dryRun: true, options: { dryRun: false } }, 'turn Dry Run off.'],
	[{ dryRun: true, options: { dryRun: true } }, 'off, both on the form and under Options.'],
])('the hint says where %j is turned off', async (parameters, words) =>
	expect((await run(parameters, [person(7001)])).hints[0]).toContain(words),
);

test('a time zone may wrap after its slash', async () => {
	const list = [person(7001, 'mailboxes', { Until: '2027-01-31T17:00:00Z' })];
	const { html } = await summaryOf({}, list, { timeZone: 'America/New_York' });
	expect(html).toContain('(America/<wbr>New_York)');
});
