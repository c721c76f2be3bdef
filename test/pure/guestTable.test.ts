// An agency's month, wired as the examples are, on tables in memory.
import { omit } from 'lodash';
import { DateTime } from 'luxon';

import { outcome } from '../../examples/source/code/outcome';
import { Tables } from '../../nodes/Woodpecker/actions/guest/guestTable/tables';
import { ROW_ADDED, ROW_CHANGED } from '../../nodes/Woodpecker/actions/guest/record/accessLog';
import { Roster } from '../../nodes/Woodpecker/api/roster';
import withOpenings from '../fixtures/tables/withOpenings.json';
import withoutOpenings from '../fixtures/tables/withoutOpenings.json';
import { company, guest } from '../standIn/data';
import { A, B, CONTINUE, person, timeIs, useMemory } from './inMemory';

const { woodpecker, run, summaryOf } = useMemory();
const timeZone = 'Europe/Warsaw';
const SETTINGS = { ...CONTINUE, timeZone, evaluate: () => undefined };
const MAILBOXES = ['mailboxes'];
const email = (id) => `guest${id}@example.com`;
let now, table, log, nextId;

function pass(ms = 1000) {
	timeIs(new Date((now += ms)).toISOString());
	return new Date(now).toISOString();
}

function upsert(rows, { id = 0, ...cells }) {
	const updatedAt = pass(1);
	if (cells.Until) cells.Until = DateTime.fromISO(cells.Until, { zone: timeZone }).toUTC().toISO();
	const row = rows.find((one) => one.id === id);
	if (row) Object.assign(row, cells, { updatedAt });
	else rows.push({ ...cells, id: nextId++, createdAt: updatedAt, updatedAt });
}

const addRow = (cells) => upsert(table, { Name: null, Until: null, ...cells });
const read = (rows) => (rows.length ? structuredClone(rows) : [{}]).map((json) => ({ json }));
const rowOf = (id, Client = A) =>
	table.find((row) => row.Client === Client && row.Email === email(id));
const userOf = (id) =>
	woodpecker.state.companies.flatMap(({ users }) => users).find((user) => user.id === id);
const entriesOf = (id) =>
	log
		.filter(({ Who }) => Who === email(id))
		.map(({ What, DecidedBy }) => `${What.replace(/ \(run.*/, '')} | ${DecidedBy}`);

async function plan(step, given = {}) {
	pass();
	const values = { guestRows: read(table), logRows: read(log), ...given };
	const parameters = {
		resource: 'guest',
		operation: 'planTable',
		step,
		decidedBy: 'Sam',
		...values,
	};
	return (await run(parameters, [{}], { ...SETTINGS, credential: { readOnly: true } })).rows[0];
}

function save(planned) {
	expect(planned.error).toBeUndefined();
	for (const row of planned.rows) upsert(table, row);
	for (const entry of [...planned.log, ...planned.once_written.log]) upsert(log, entry);
	return [...planned.notes, ...planned.once_written.notes].join('\n');
}

const summary = (parameters, items = [{}], before = []) => (
	pass(),
	summaryOf(parameters, items, { ...SETTINGS, before })
);
const node = (name, type, items, parameters = {}) => ({ name, type, items, parameters });
const reader = (name, rows) => node(name, 'dataTable', rows, { operation: 'get', returnAll: true });
const ours = (name, operation, item) =>
	node(name, 'woodpecker', [item], { resource: 'guest', operation });

function sync(entered, dryRun = false) {
	const rows = structuredClone(table);
	const before = [
		ours('Enter', 'planTable', entered),
		node('Write', 'dataTable', [{ id: 1 }], { operation: 'upsert' }),
		reader('Read', rows),
	];
	const options = { allCompanies: entered.all_clients };
	return summary({ operation: 'sync', dryRun, companySource: 'column', options }, rows, before);
}

/** Gives what happens once the page is answered. */
async function open(preview, more = {}) {
	const page = await plan('compare', { wanted: preview, ...more });
	return async () => {
		const checked = await plan('compare', { wanted: page });
		const answer = { data: { Decision: 'Approve' } };
		const before = [
			ours('Preview', 'sync', preview),
			ours('Page', 'planTable', page),
			node('Ask', 'emailSend', [answer], { operation: 'sendAndWait' }),
			node('Approved?', 'if', [answer]),
			reader('Read', table.length ? table : [{}]),
			ours('Check', 'planTable', checked),
		];
		const applied = await summary(
			{ operation: 'applyChanges', changes: checked.changes },
			[checked],
			before,
		);
		return { page, checked, applied };
	};
}

async function openUpload(rows, more = {}, preview = undefined) {
	const confirm = await open(
		preview ?? (await summary({ dryRun: true, companySource: 'column' }, rows)),
		more,
	);
	return async () => {
		const { page, checked, applied } = await confirm();
		expect(applied.failed).toEqual([]);
		save(await plan('record', { wanted: checked, summary: applied }));
		return { ...checked, page, undo: applied.changes };
	};
}
const upload = async (rows) => (await openUpload(rows))();
async function takeBack(changes) {
	const preview = await summary({ operation: 'undoChanges', changes, dryRun: true });
	return (await openUpload([], { takenBack: changes }, preview))();
}

async function offboard(id) {
	const revoked = await summary({ operation: 'revokeEverywhere', email: email(id) });
	return save(
		await plan('offboard', { email: ` Guest <${email(id).toUpperCase()}>`, summary: revoked }),
	);
}

const ask = (id, until, company = '') =>
	plan('compare', {
		wanted: { wanted: [{ email: email(id), company, permissions: MAILBOXES, until }] },
	});
async function grant(page) {
	const checked = await plan('compare', { wanted: page });
	if (!checked.can_apply) return checked;
	const [{ company, email, until }] = checked.wanted;
	const granted = await summary({ companySource: 'column' }, [
		{ Client: company, Email: email, Permissions: 'mailboxes', Until: until },
	]);
	save(await plan('record', { wanted: checked, summary: granted }));
	return checked;
}

/** As an auditor reads the log, without the node's code. */
function expectLogToKnowHolders() {
	const [ids, holders] = [new Map(), new Set()];
	for (const { Client, What } of log)
		if (What.startsWith('Client ')) ids.set(Client, Number(What.match(/\d+/)));
	for (const { Who, Client, What } of log) {
		if (/^(Got|Keeps|Holds|Found with) /.test(What)) holders.add(`${ids.get(Client)} ${Who}`);
		if (/^(Lost|Found without) /.test(What)) holders.delete(`${ids.get(Client)} ${Who}`);
	}
	const real = woodpecker.state.companies
		.filter(({ id }) => [...ids.values()].includes(id))
		.flatMap(({ id, users }) =>
			users.filter((user) => user.guest_permissions.length).map((user) => `${id} ${user.email}`),
		);
	expect([...holders].sort()).toEqual(real.sort());
}

async function night({
	approves = false,
	dryRun = false,
	allClients = true,
	meanwhile = undefined,
} = {}) {
	pass(86_400_000);
	const entered = await plan('beforeSync', { allClients, decidedBy: 'The table Guests' });
	const mail = save(entered);
	expect(entered.can_sync).toBe(true);
	let synced = await sync(entered, dryRun || approves);
	let checked;
	if (approves && synced.can_apply) {
		const approve = await open(synced);
		await meanwhile?.();
		({ applied: synced, checked } = await approve());
	}
	const closing = save(
		await plan('afterSync', { wanted: entered, summary: synced, decidedBy: 'The table Guests' }),
	);
	expectLogToKnowHolders();
	return [mail, ...(checked?.notes ?? []), closing].filter(Boolean).join('\n');
}

function newClient() {
	woodpecker.state.companies.push(
		company(504, 'New', [guest(8001, MAILBOXES), guest(8002, MAILBOXES), guest(8003)]),
	);
	addRow(person(8001, 'mailboxes', { Client: 'New' }));
}

beforeEach(async () => {
	[now, table, log, nextId] = [Date.parse('2027-01-02T02:00:00Z'), [], [], 100];
	save(await plan('fill'));
});

test.each([
	['exported tables', false, false],
	['an approval each night', false, true],
	['tables without opening entries', true, false],
])('a month with %s', async (_, isOlder, approves) => {
	if (isOlder) ({ Guests: table, 'Access Log': log } = structuredClone(withoutOpenings));
	const next = () => night({ approves });
	expect(await next()).toBe('');

	newClient();
	expect(await next()).toMatch(
		/guest8002@example.com at New \(Mailboxes\)[^]*open invitation that has none/,
	);
	expect(woodpecker.holders).toEqual([7002, 7005, 7006, 8001, 8002]);

	woodpecker.company(501).users.push(guest(7010, MAILBOXES), guest(7011));
	expect(await next()).toMatch(/had no row.*guest7010.*guest7011/);
	expect([rowOf(7010).Permissions, rowOf(7011).Permissions]).toEqual(['none', 'none']);
	expect(entriesOf(7010)).toEqual([
		'Found with Mailboxes | Someone in Woodpecker',
		'Lost Mailboxes | The table Guests',
		'Row added: none | The table Guests',
	]);
	expect(await next()).toBe('');

	table = table.filter(({ Client }) => Client !== B);
	userOf(8002).guest_permissions = [];
	woodpecker.remove(8001);
	await next();
	expect(woodpecker.holders).toEqual([7002, 7006, 8002]);
	expect(entriesOf(8002).slice(-2)).toEqual([
		'Found without Mailboxes | Someone in Woodpecker',
		'Got Mailboxes | The table Guests',
	]);

	woodpecker.state.companies.push(company(505, 'Onboarded'));
	const invitees = [9101, 9102].map((id) =>
		person(id, 'mailboxes', { Client: 'Onboarded', Name: 'Name' }),
	);
	save(
		await plan('record', {
			summary: await summary({ operation: 'invite', companySource: 'column' }, invitees),
		}),
	);
	for (const id of [9101, 9102]) {
		woodpecker.company(505).users.push(guest(id, MAILBOXES));
		await next();
		expect(woodpecker.holders).toContain(id);
	}
	expect(entriesOf(9102)).toEqual([
		'Invited with Mailboxes | Sam',
		'Row changed from no row to Mailboxes | Sam',
		'Found with Mailboxes | Sam',
	]);

	await grant(await ask(7001, '2027-01-20'));
	expect(entriesOf(7001)).toContain('Got Mailboxes until 2027-01-20 | Sam');
	upsert(table, { id: rowOf(7001).id, Until: '2027-01-22' });
	woodpecker.company(504).name = 'Renamed';
	for (const { id, Client } of table) if (Client === 'New') upsert(table, { id, Client: '504' });
	while (now < Date.parse('2027-02-01')) {
		expect(await next()).toBe('');
		expect(woodpecker.holders.includes(7001)).toBe(now < Date.parse('2027-01-22T23:00Z'));
	}
	expect(entriesOf(7001).slice(-2)).toEqual([
		'Keeps Mailboxes until 2027-01-22 | The table Guests',
		'Lost Mailboxes | The table Guests',
	]);
});

describe('rows never get round a safeguard', () => {
	test('the first night of an older log enters nobody, and keeps who decided', async () => {
		({ Guests: table, 'Access Log': log } = structuredClone(withoutOpenings));
		woodpecker.company(501).users.push(guest(7010, MAILBOXES));
		woodpecker.state.companies.push(company(504, 'New', [guest(8001, MAILBOXES)]));
		await night();
		expect(entriesOf(7002)).toContain('Holds Mailboxes until 2027-01-20 | manager@example.com');
		await night();
		expect(woodpecker.holders).toEqual([7002, 7005, 7006, 8001]);
	});

	test.each([
		[[{ error: 'No such table' }]],
		[[{ id: 1, Email: 'a@example.com' }]],
		["={{ $('Failed').all() }}"],
	])('a log that gives %j leaves Sync as it is', async (logRows) => {
		newClient();
		expect(await plan('beforeSync', { logRows })).toMatchObject({
			rows: [],
			log: [],
			all_clients: false,
			notes: [expect.stringContaining('could not be read')],
		});
	});

	test.each([
		[{ Client: 'Gone' }],
		[{ Email: 'no address' }],
		[{ Client: 'New', Email: 'guest8002@exmaple.com' }],
	])('no client is entered, and no holder revoked, while %j fails', async (cells) => {
		newClient();
		addRow(person(7001, 'none', cells));
		const { length } = table;
		expect(await night()).toMatch(/not entered.*"New"\.\n.{30,}Guests: row ID/);
		expect([table.length, woodpecker.holders]).toEqual([length, [7002, 7005, 7006, 8001, 8002]]);
	});

	test.each([null, 'nnoe'])(
		'the permission %j holds up neither a new client nor an end',
		async (Permissions) => {
			upsert(table, { id: rowOf(7002).id, Until: '2027-01-02' });
			newClient();
			table.at(-1).Permissions = Permissions;
			await night();
			expect([rowOf(8002, 'New').Permissions, woodpecker.holders]).toEqual([
				'mailboxes',
				[7005, 7006, 8001, 8002],
			]);
		},
	);

	test('a row that may name the wrong client keeps only that client out, and says why', async () => {
		newClient();
		addRow(person(8002, 'none'));
		woodpecker.state.companies.push(company(505, 'Other', [guest(9001, MAILBOXES)]));
		expect(await night()).toMatch(/guest8002@example.com at New has no row. Correct the row/);
		expect([rowOf(8002, 'New'), rowOf(9001, 'Other').Permissions]).toEqual([
			undefined,
			'mailboxes',
		]);
		expect(woodpecker.holders).toContain(8002);
	});

	test("a former guest's row keeps no client out", async () => {
		woodpecker.remove(7003);
		woodpecker.state.companies.push(
			company(504, 'New', [{ ...guest(8002, MAILBOXES), email: email(7003) }]),
		);
		expect((await plan('fill')).rows).toHaveLength(1);
		await night();
		expect(rowOf(7003, 'New').Permissions).toBe('mailboxes');
	});

	test.each([false, true])(
		'an unreadable client holds up no end elsewhere (older log: %s)',
		async (isOlder) => {
			if (isOlder) log = [];
			upsert(table, { id: rowOf(7002).id, Until: '2027-01-01' });
			woodpecker.fail(/GET.*502/, 403);
			for (let nights = 0; nights < 2; nights++) {
				const entered = await plan('beforeSync');
				expect([save(entered), entered.can_sync]).toEqual([
					expect.stringMatching(/could not be read: "Example Client B"/),
					true,
				]);
				await sync(entered);
			}
			expect(woodpecker.holders).toEqual([7005, 7006]);
		},
	);

	test('an unreadable new client stops Sync only if it has rows', async () => {
		newClient();
		woodpecker.fail(/GET.*504/, 403);
		expect((await plan('beforeSync')).can_sync).toBe(false);
		table.pop();
		expect(await plan('beforeSync')).toMatchObject({ can_sync: true, all_clients: false });
	});

	test('an error names no input row', async () => {
		const parameters = {
			resource: 'guest',
			operation: 'planTable',
			step: 'beforeSync',
			guestRows: [],
			logRows: [],
		};
		const { rows } = await run(parameters, log, SETTINGS);
		expect(rows).toEqual([{ error: expect.stringMatching(/missing or empty.*export again\.$/) }]);
	});

	test('a client stays new until its rows are written', async () => {
		newClient();
		const entered = await plan('beforeSync');
		expect(entered.log).toEqual([]);
		upsert(table, entered.rows[1]);
		await night();
		expect(woodpecker.holders).toContain(8002);
	});

	test('a dry run, a failed row and a failed write add no row', async () => {
		woodpecker.company(501).users.push(guest(7010, MAILBOXES), guest(7011));
		await night({ dryRun: true });
		woodpecker.fail(/^(?!GET)/, 400);
		await night();
		woodpecker.intercept = undefined;
		addRow(person(1, 'none', { Client: 'Gone' }));
		await night();
		expect([rowOf(7010), rowOf(7011)]).toEqual([undefined, undefined]);
	});

	test('with the switch off, a client without rows is left alone', async () => {
		table = table.filter(({ Client }) => Client !== B);
		await night({ allClients: false });
		await offboard(7004);
		await upload([person(7004, 'mailboxes', { Client: B })]);
		expect([table.length, woodpecker.holders]).toEqual([3, [7002, 7004, 7005, 7006]]);
	});

	test('an empty table is an alarm, which only the export fills', async () => {
		table = [];
		expect((await plan('beforeSync')).error).toContain('missing or empty');
		await upload([person(7001)]);
		expect(table).toEqual([]);
	});

	test('the export adds only what is missing', async () => {
		upsert(table, { id: rowOf(7002).id, Until: '2027-01-20' });
		table = table.filter((row) => row !== rowOf(7003));
		expect((await plan('fill')).rows).toEqual([
			{ ...person(7003, 'none'), id: 0, Name: 'Guest 7003', Until: null },
		]);
	});
});

describe('the last decision stands', () => {
	test('an offboarding while an approval and an upload are open', async () => {
		for (const id of [7001, 7003]) upsert(table, { id: rowOf(id).id, Permissions: 'mailboxes' });
		woodpecker.company(501).users.push(guest(7010));
		const confirm = await openUpload([
			person(7001),
			person(7010),
			person(7004, 'mailboxes', { Client: B }),
		]);
		const meanwhile = async () => [await offboard(7001), await offboard(7010)];
		expect(await night({ approves: true, meanwhile })).toMatch(
			/offboarded in the meantime: guest7001/,
		);
		expect((await confirm()).left_out.map(({ id }) => id)).toEqual([7001, 7010]);
		await night();
		expect(woodpecker.holders).toEqual([7002, 7003, 7004, 7005, 7006]);
	});

	test('a revocation is left out only if the row gives more, and a night voids nothing', async () => {
		await upload([
			person(7001, 'mailboxes', { Until: '2027-01-10' }),
			person(7003, 'mailboxes', { Until: '2027-01-10' }),
		]);
		woodpecker.company(501).users.push(guest(7010));
		const confirm = await openUpload([person(7001, 'none'), person(7003, 'none'), person(7010)]);
		await grant(await ask(7001, '2027-01-20'));
		upsert(table, { id: rowOf(7003).id, Until: '2027-01-08' });
		await night();
		expect((await confirm()).left_out.map(({ id }) => id)).toEqual([7001]);
		expect(woodpecker.holders).toEqual([7001, 7002, 7010, 7005, 7006]);
	});

	test.each([
		['is left out if the log can no longer be read', true, []],
		['is made where there was no log to begin with', false, MAILBOXES],
	])('a grant to someone without a row %s', async (_, hadLog, held) => {
		table = table.filter((row) => row !== rowOf(7001));
		if (!hadLog) log = [{ error: 'No such table' }];
		const confirm = await openUpload([person(7001)]);
		log = [{ error: 'No such table' }];
		await confirm();
		expect(userOf(7001).guest_permissions).toEqual(held);
	});

	test('a grant is left out once its row is deleted', async () => {
		const confirm = await openUpload([person(7001)]);
		table = table.filter((row) => row !== rowOf(7001));
		expect((await confirm()).notes).toEqual([
			expect.stringMatching(/was changed in the meantime: guest7001/),
		]);
	});

	test('an upload is taken back with its ends, but not for those decided since', async () => {
		const until = (id, Until, Client = A) => person(id, 'mailboxes', { Until, Client });
		await upload([
			until(7001, '2027-01-20'),
			until(7002, '2027-01-21'),
			until(7003, '2027-01-22'),
			until(7004, '2027-01-23', B),
		]);
		const { undo } = await upload([
			person(7001, 'none'),
			until(7002, '2027-03-01'),
			person(7003, 'none'),
			person(7004, 'none', { Client: B }),
		]);
		await night();
		await offboard(7003);
		upsert(table, { id: rowOf(7004, B).id, Name: 'Other' });
		expect((await takeBack(undo)).page.left_out.map(({ id }) => id)).toEqual([7003, 7004]);
		await night();
		expect([rowOf(7001).Until, rowOf(7002).Until]).toEqual([
			'2027-01-19T23:00:00.000Z',
			'2027-01-20T23:00:00.000Z',
		]);
		expect(woodpecker.holders).toEqual([7001, 7002, 7005, 7006]);
		expect(entriesOf(7001)).toContain('Got Mailboxes until 2027-01-20 | Sam');
	});

	test('a change of a date alone is taken back, and a file without dates keeps the end', async () => {
		const { undo } = await upload([person(7002, 'mailboxes', { Until: '2027-01-20' })]);
		expect((await upload([person(7002)])).can_apply).toBe(false);
		await takeBack(undo);
		expect(rowOf(7002)).toMatchObject({ Permissions: 'mailboxes', Until: null });
	});

	test('a request sees an offboarding, its own twin and longer access', async () => {
		await offboard(7001);
		const [first, second] = [await ask(7001, '2027-01-20'), await ask(7001, '2027-01-20')];
		expect(first.wanted).toMatchObject([{ company: A, offboarded: '2 January 2027' }]);
		await grant(first);
		expect((await grant(second)).left_out).toMatchObject([{ has_it: true }]);
		expect((await ask(7001, '2027-01-10')).unchanged).toMatchObject([
			{ has_it: true, row_gives: 'Mailboxes until 20 January 2027' },
		]);
		expect((await ask(7002, '2027-01-10')).unchanged).toHaveLength(2);
		expect((await ask(7002, '2027-01-10', B)).unchanged).toMatchObject([{ company: B }]);
	});

	test('a grant that Woodpecker refuses gets no row, and an offboarding reaches the table without it', async () => {
		const page = await ask(7001, '2027-01-20');
		woodpecker.fail(/^(?!GET)/, 400);
		await grant(page);
		woodpecker.fail(/./, 400);
		await offboard(7002);
		expect(table.map(({ Permissions }) => Permissions)).toEqual(Array(5).fill('none'));
	});
});

describe('a client that is renamed or deleted', () => {
	const mendNames = () => table.forEach((row) => row.Client === A && (row.Client = 'Acme'));

	test.each([true, false])(
		'a revocation reaches a row with the old name (sole holder: %s)',
		async (isSole) => {
			if (!isSole) {
				woodpecker.company(501).users.push(guest(7010, MAILBOXES));
				addRow(person(7010));
			}
			woodpecker.company(501).name = 'Acme';
			const { length } = table;
			await upload([person(7002, 'none', { Client: 'Acme' })]);
			expect([rowOf(7002).Permissions, table.length]).toEqual(['none', length]);
			newClient();
			expect(await night()).toMatch(/not entered.*"New"[^]*No client has this name/);
			mendNames();
			await night();
			expect(userOf(7002).guest_permissions).toEqual([]);
		},
	);

	test.each([[MAILBOXES], [[]]])(
		'a revocation of %j whose row cannot be told is not finished',
		async (held) => {
			log = [];
			woodpecker.company(501).name = 'Acme';
			userOf(7002).guest_permissions = held;
			const preview = await summary({ dryRun: true, companySource: 'column' }, [
				person(7002, 'none', { Client: 'Acme' }),
			]);
			const { checked, applied } = await (await open(preview))();
			const planned = await plan('record', { wanted: checked, summary: applied });
			expect(planned.rows).toEqual([]);
			expect(outcome({ summary: applied, saved: { plan: planned } })).toEqual({
				title: 'This is not finished',
				html: expect.stringMatching(/access back.*guest7002/),
			});
		},
	);

	test('the log has the holders under the new name, and none at a deleted client', async () => {
		const { length } = log;
		woodpecker.company(501).name = 'Acme';
		mendNames();
		woodpecker.state.companies = woodpecker.state.companies.filter(({ id }) => id !== 502);
		table = table.filter(({ Client }) => Client !== B);
		await night();
		await night();
		expect(log.slice(length).map(({ Who, Client, What }) => [Who, Client, What])).toEqual([
			[email(7002), B, 'Found without Mailboxes'],
			['', 'Acme', 'Client renamed (ID 501)'],
			[email(7002), 'Acme', 'Holds Mailboxes'],
		]);
	});
});

describe('a client that is not yet entered', () => {
	const has = (...guests) => woodpecker.state.companies.push(company(504, 'New', guests));
	const atNew = (id, permission, Until) =>
		person(id, permission, { Client: 'New', ...(Until && { Until }) });

	test('an offboarded holder is not entered, unless they were granted since', async () => {
		has(guest(8001), guest(8002), guest(8003, MAILBOXES));
		await offboard(8001);
		await offboard(8002);
		userOf(8001).guest_permissions = MAILBOXES;
		await upload([atNew(8002, 'mailboxes')]);
		expect(await night()).toMatch(/were offboarded.*: guest8001@example.com at New\./);
		expect([rowOf(8001, 'New').Permissions, woodpecker.holders]).toEqual([
			'none',
			[7002, 7005, 7006, 8002, 8003],
		]);
	});

	test.each(['none', 'mailboxes'])(
		'a holder keeps access once an upload of %s is taken back',
		async (permission) => {
			has(guest(8001, MAILBOXES), guest(8002));
			const { undo } = await upload([atNew(8001, permission), atNew(8002, 'mailboxes')]);
			await takeBack(undo);
			await night();
			expect(woodpecker.holders).toEqual([7002, 7005, 7006, 8001]);
			expect(entriesOf(8001).join()).toContain('Row changed from unlisted Mailboxes to');
		},
	);

	test('a holder is entered with the end that an upload gave', async () => {
		has(guest(8001, MAILBOXES), guest(8003));
		await upload([atNew(8003, 'mailboxes', '2027-01-10')]);
		await night();
		expect(rowOf(8003, 'New').Until).toBe('2027-01-09T23:00:00.000Z');
		expect(entriesOf(8003)).toContain('Holds Mailboxes until 2027-01-10 | Sam');
	});
});

describe('undoing a run that changed no row', () => {
	test('leaves out those decided since, but not a row that was mended or that the night added', async () => {
		upsert(table, { id: rowOf(7001).id, Permissions: 'mailboxes', Until: '2027-01-10' });
		for (const row of [rowOf(7002), rowOf(7002, B)])
			upsert(table, { id: row.id, Until: '2027-01-01' });
		woodpecker.company(501).users.push(guest(7010, MAILBOXES));
		const entered = await plan('beforeSync');
		save(entered);
		const synced = await summary(
			{ operation: 'sync', companySource: 'column', maxRevocationPercent: 100 },
			table,
			[reader('Read', table)],
		);
		save(await plan('afterSync', { wanted: entered, summary: synced }));
		await grant(await ask(7001, '2027-01-20'));
		const struck = { company_id: 501, email: email(7002), permissions: [] };
		save(await plan('record', { wanted: { wanted: [struck] } }));
		upsert(table, { id: rowOf(7002, B).id, Until: null });
		expect(woodpecker.holders).toEqual([7001, 7006]);
		const { page } = await takeBack(synced.changes);
		expect(page.html).toMatch(
			/Mend them in the table Guests[^<]*: guest7010@example.com at Example Client A\./,
		);
		expect(woodpecker.holders).toEqual([7001, 7010, 7005, 7006]);
	});

	test("does not take an upload's own write for a later decision", async () => {
		upsert(table, { id: rowOf(7001).id, Permissions: 'mailboxes' });
		pass(123);
		await takeBack((await upload([person(7001)])).undo);
		expect(userOf(7001).guest_permissions).toEqual([]);
	});
});

test('a table that was made by hand gets only its own columns, and no end without Until', async () => {
	table = [];
	upsert(table, { client: A, EMAIL: email(7002), permissions: 'mailboxes' });
	const wanted = [
		person(7002, 'none', { Until: '' }),
		person(7001, 'mailboxes', { Until: '' }),
		person(7003, 'mailboxes', { Until: '2027-01-20' }),
	];
	const { page } = await upload(wanted);
	expect(table.map((row) => omit(row, 'id', 'createdAt', 'updatedAt'))).toEqual([
		{ client: A, EMAIL: email(7002), permissions: 'none' },
		{ client: A, EMAIL: email(7001), permissions: 'mailboxes' },
	]);
	expect(page.html).toMatch(/no column Until[^<]*guest7003/);
});

test('a review gets the missing clients and the contacts', async () => {
	expect(await plan('listClients', { clientRows: withoutOpenings.Clients })).toMatchObject({
		rows: [{ id: 0, Client: B, Contact: '' }],
		clients: [
			{ company_id: 501, contacts: ['contact@example.com'] },
			{ company_id: 502, contacts: [] },
		],
	});
});

test('stored entries are still understood', async () => {
	({ Guests: table, 'Access Log': log } = structuredClone(withOpenings));
	expect(await plan('beforeSync')).toMatchObject({ rows: [], log: [], once_written: { log: [] } });
	const clients = new Roster(woodpecker.state.companies, ({ name }) => name);
	expect(
		new Tables(table, log, clients, { now, timeZone }).lastOffboarding({ email: email(7004) }).id,
	).toBe(12);
	expect(
		ROW_CHANGED.exec('Row changed from no row to Mailboxes (run 0123456789ab)').slice(1),
	).toEqual([undefined, '0123456789ab']);
	expect(
		ROW_CHANGED.exec('Row changed from unlisted Mailboxes to none (run 0123456789ab)')[1],
	).toBe('Mailboxes');
	expect(log[10].What).toMatch(ROW_ADDED);
	expect(ROW_CHANGED.exec(log[12].What).slice(1)).toEqual([
		'Mailboxes until 2027-01-15',
		'0123456789ab',
	]);
});

test('an offboarding reaches the row under the other spelling of its domain', async () => {
	userOf(7002).email = 'jo@bücher.example';
	table = [];
	upsert(table, { Client: A, Email: 'jo@bücher.example', Permissions: 'mailboxes' });
	const typed = 'jo@xn--bcher-kva.example';
	const revoked = await summary({ operation: 'revokeEverywhere', email: typed });
	save(await plan('offboard', { email: typed, summary: revoked }));
	expect(userOf(7002).guest_permissions).toEqual([]);
	expect(table.map(({ Permissions }) => Permissions)).toEqual(['none']);
});
