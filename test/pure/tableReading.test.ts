// The rules by which the data tables are read and kept complete, each on a few literal rows.
import {
	closeNight,
	enterClients,
	listClients,
} from '../../nodes/Woodpecker/actions/guest/guestTable/coverage';
import {
	earlierOutput,
	TablePlan,
	wantedPerson,
} from '../../nodes/Woodpecker/actions/guest/guestTable/tablePlan';
import { addressOf, Tables } from '../../nodes/Woodpecker/actions/guest/guestTable/tables';
import { Roster } from '../../nodes/Woodpecker/api/roster';
import { Problem } from '../../nodes/Woodpecker/base/problem';

const When = '2027-01-10T12:00:00.000Z';
const CLOCK = { now: Date.parse(When), timeZone: 'UTC' };
const [ANN, BOB] = ['ann@example.com', 'bob@example.com'];
const MAILBOXES = ['mailboxes'];
const BY_HAND = 'Someone in Woodpecker';
const named = (...names) =>
	names.map((name, index) => ({ id: index + 1, name, label: name, active: true }));
const CLIENTS = named('Acme', 'Birch', 'Cedar');

const row = (Client, Email, Permissions = 'mailboxes') => ({ Client, Email, Permissions });
const entry = (What, Who = ANN, Client = 'Acme') => ({ When, Who, Client, What });
const opening = (Client, id) => entry(`Client opened (ID ${id})`, '', Client);
const ACME_OPENED = opening('Acme', 1);
const stored = (rows) => rows.map((cells, index) => ({ id: index + 1, ...cells }));
const ann = (more = {}) => ({ company_id: 1, email: ANN, permissions: [], ...more });
const guest = (email, guest_permissions = MAILBOXES) => ({ email, name: '', guest_permissions });
const whats = ({ log }) => log.map(({ What }) => What);

const tablesOf = (rows = [], log = [], clients = CLIENTS) =>
	new Tables(stored(rows), stored(log), new Roster(clients, ({ name }) => name), CLOCK);

/** `guestsAt` has null for a client that cannot be read. */
function planOf(tables, guestsAt = {}, asked = []) {
	const readGuests = async (companies) => {
		asked.push(...companies.map(({ id }) => id));
		return {
			clients: companies
				.filter(({ id }) => guestsAt[id] !== null)
				.map((company) => ({ company, guests: guestsAt[company.id] ?? [] })),
			unread: companies
				.filter(({ id }) => guestsAt[id] === null)
				.map((company) => ({ company, problem: new Problem('No answer', 'Try again.') })),
		};
	};
	return new TablePlan(tables, readGuests, 'Sam');
}

describe('what the table Guests gives', () => {
	test('access is over at the first moment after its last day', () => {
		const tables = tablesOf();
		const grantsAt = (now) =>
			new Tables([], [], tables.clients, { ...CLOCK, now }).grants('Mailboxes until 2027-01-20');
		const midnight = Date.parse('2027-01-21T00:00:00Z');
		expect([midnight - 1, midnight].map(grantsAt)).toEqual([true, false]);
	});

	test('a row whose last day has passed keeps that day, and grants nothing', () => {
		const tables = tablesOf([{ ...row('Acme', ANN), Until: '2027-01-05' }]);
		expect(tables.rows[0].access).toBe('Mailboxes until 2027-01-05');
		expect(tables.grants(tables.rows[0].access)).toBe(false);
	});

	test('a blank row is skipped, but half a row fails', () => {
		const { rows } = tablesOf([row(' ', null), row('Acme', ''), row('', ANN)]);
		expect(rows.map(({ id }) => id)).toEqual([2, 3]);
		expect(rows[0].problem.message).toContain('Email');
		expect(rows[1].problem.message).toContain('Client');
	});

	test('a name that two clients have is of neither, whichever the log has opened', () => {
		const { rows } = tablesOf([row('Acme', ANN)], [ACME_OPENED], named('Acme', 'Acme'));
		expect(rows[0].company_id).toBeUndefined();
		expect(rows[0].problem.message).toContain('Several clients');
	});

	test('only an apostrophe in front is no part of an address', () => {
		expect(addressOf(`'${ANN}`)).toBe(ANN);
		expect(addressOf("o'neil@example.com")).toBe("o'neil@example.com");
	});

	test('a row of an unknown client matters only to a revocation that has no row of its own', () => {
		const unknown = row('Gone', ANN);
		expect(tablesOf([unknown]).mayKeep(ann())).toBe(true);
		expect(tablesOf([unknown]).mayKeep(ann({ permissions: MAILBOXES }))).toBe(false);
		expect(tablesOf([unknown, row('Acme', ANN, 'none')]).mayKeep(ann())).toBe(false);
	});

	test.each([
		['none', 'no permission'],
		['Mailboxes', 'Mailboxes without an end'],
	])('%s is told as "%s"', (access, words) => {
		expect(tablesOf().inWords(access)).toBe(words);
	});
});

describe('what the log says', () => {
	test('the last entry is that with the highest ID, in whatever order they are read', () => {
		const log = [
			{ ...entry('Lost Mailboxes'), id: 2 },
			{ ...entry('Got Mailboxes'), id: 1 },
		];
		expect(tablesOf([], log).logged(ann())).toBe('none');
	});

	test('another entry without a client is no offboarding', () => {
		const enteredAfter = (what) => tablesOf([], [entry(what, ANN, '')]).toEnter(ann());
		expect(enteredAfter('Offboarded')).toBe('none');
		expect(enteredAfter('Request declined')).toBe('Mailboxes');
	});

	test('a holder is entered with the end in the log, unless the table has no column for it', () => {
		const access = 'Mailboxes until 2027-01-20';
		const enteredIn = (rows) => tablesOf(rows, [entry(`Got ${access}`)]).toEnter(ann());
		expect(enteredIn([])).toBe(access);
		expect(enteredIn([{ ...row('Acme', BOB), Until: null }])).toBe(access);
		expect(enteredIn([row('Acme', BOB)])).toBe('Mailboxes');
	});

	test('an entry may name its client by ID, and one of an unknown client is of no other', () => {
		const log = ['2', 'Gone'].map((client) => entry('Got Mailboxes', ANN, client));
		expect(tablesOf([], log).entries.map(({ company_id }) => company_id)).toEqual([2, 0]);
	});
});

describe('who can have a row', () => {
	test('nobody, in an empty table', async () => {
		expect((await planOf(tablesOf()).canHaveRow([ann()]))(ann())).toBe(false);
	});

	test('a client gets a first row only if Sync would then revoke no other holder', async () => {
		const people = [1, 2, 3].map((company_id) => ann({ company_id }));
		const guestsAt = { 2: [guest(ANN), guest(BOB, [])], 3: [guest(ANN), guest(BOB)] };
		const plan = planOf(tablesOf([row('Acme', BOB)]), guestsAt);
		expect(people.map(await plan.canHaveRow(people))).toEqual([true, true, false]);
	});

	test('only the clients that would get a first row are read', async () => {
		const asked = [];
		await planOf(tablesOf([row('Acme', BOB)]), {}, asked).canHaveRow([
			ann(),
			ann({ company_id: 2 }),
		]);
		expect(asked).toEqual([2]);
	});
});

describe('the start of a night', () => {
	test('a log that cannot be read lets Sync run, on the clients that have rows', async () => {
		const plan = planOf(tablesOf([row('Acme', ANN)], [{ error: 'No such table' }]));
		expect(await enterClients(plan, true, false)).toEqual({
			wanted: [],
			can_sync: true,
			all_clients: false,
		});
	});

	test('a new client that has rows and cannot be read stops the Sync, and stays new', async () => {
		const plan = planOf(tablesOf([row('Birch', ANN)], [ACME_OPENED]), { 2: null });
		expect((await enterClients(plan, true, false)).can_sync).toBe(false);
		expect(whats(plan.news)).toEqual([]);
		expect(plan.news.output().notes.join('\n')).toMatch(/Sync might revoke.*: Birch\./);
	});

	test.each([
		['Lost Mailboxes', ['Found with Mailboxes']],
		['Got Mailboxes', []],
	])('a holder with a row that says none, after "%s", is logged as %j', async (last, logged) => {
		const tables = tablesOf([row('Acme', ANN, 'none')], [ACME_OPENED, entry(last)]);
		const plan = planOf(tables, { 1: [guest(ANN)] });
		await enterClients(plan, false, false);
		expect(whats(plan.news)).toEqual(logged);
	});

	test('an offboarded holder of a new client is logged as a holder, and gets no row', async () => {
		const tables = tablesOf([row('Acme', BOB)], [ACME_OPENED, entry('Offboarded', ANN, '')]);
		const plan = planOf(tables, { 2: [guest(ANN)] });
		const { wanted } = await enterClients(plan, true, false);
		expect(wanted).toMatchObject([{ company_id: 2, email: ANN, changed: true }]);
		expect(plan.rows).toEqual([]);
		expect(whats(plan.onceWritten)).toContain('Holds Mailboxes');
	});
});

describe('the end of a night', () => {
	const holder = ann({ permissions: MAILBOXES, changed: true });
	const viewer = ann({ changed: false });
	const others = [row('Acme', BOB)];

	test.each([
		['a holder who lost access gets', holder, [ann()], others, [row('Acme', ANN, 'none')]],
		['a viewer gets', viewer, [], others, [row('Acme', ANN, 'none')]],
		['a holder whom Sync left alone does not get', holder, [], others, []],
		['a holder whom Sync let keep access does not get', holder, [holder], others, []],
		['someone who has a row by now does not get', viewer, [], [row('Acme', ANN)], []],
		['a table that was emptied meanwhile does not get', viewer, [], [], []],
	])('%s a row that says none', async (_, person, wanted, rows, added) => {
		const plan = planOf(tablesOf(rows, [ACME_OPENED]));
		await closeNight(plan, [person], earlierOutput.parse({ wanted, counts: { failed: 0 } }));
		expect(plan.rows).toEqual(added.map((cells) => ({ id: 0, ...cells })));
	});
});

describe('the entries of a run', () => {
	function logOf(tables, log, wanted = []) {
		const plan = planOf(tables);
		plan.logRun(earlierOutput.parse({ log, wanted }));
		return plan.news.log;
	}

	test.each([
		['Lost Mailboxes', 'Lost Mailboxes', ['Found with Mailboxes']],
		['Got Mailboxes', 'Got Mailboxes', ['Found without Mailboxes']],
		['Got Mailboxes', 'Lost Mailboxes', []],
		['Lost Mailboxes', 'Got Mailboxes', []],
		['May have changed', 'Got Mailboxes', []],
	])('between "%s" and "%s", what was done by hand is %j', (last, now, byHand) => {
		expect(logOf(tablesOf([], [ACME_OPENED, entry(last)]), [entry(now)])).toEqual([
			...byHand.map((what) => ({ ...entry(what), DecidedBy: BY_HAND })),
			{ ...entry(now), DecidedBy: 'Sam' },
		]);
	});

	test('two clients with one name each get their own entry', () => {
		const tables = tablesOf([], [], named('Acme', 'Acme'));
		const wanted = [2, 1].map((company_id) => ann({ company: 'Acme', company_id }));
		const log = logOf(tables, [entry('Lost Mailboxes'), entry('Lost Mailboxes')], wanted);
		expect(tablesOf([], log, tables.clients.rows).entries).toMatchObject([
			{ company_id: 2 },
			{ company_id: 1 },
		]);
	});

	test('a client that is given by ID gets its name, and an unknown one keeps its own', () => {
		const log = ['2', 'Gone'].map((client) => entry('Lost Mailboxes', ANN, client));
		expect(logOf(tablesOf(), log).map(({ Client }) => Client)).toEqual(['Birch', 'Gone']);
	});

	test.each([
		['2027-01-20', true],
		['2027-01-20T10:30:00.000Z', true],
		['by 2027-01-20', false],
		['2027-01-20 or later', false],
	])('whether "%s" is an end that a step passes on: %s', (until, isEnd) => {
		expect(wantedPerson.safeParse(ann({ until })).success).toBe(isEnd);
	});
});

test('a review asks only addresses, and names the rows that are of no client', () => {
	const plan = planOf(tablesOf());
	const rows = stored([
		{ Client: 'Acme', Contact: ANN },
		{ Client: 'Acme', Contact: 'nobody' },
		{ Client: '2', Contact: BOB },
		{ Client: 'Gone', Contact: BOB },
		{ Client: '', Contact: BOB },
	]);
	const { clients } = listClients(plan, rows);
	expect(clients.map(({ contacts }) => contacts)).toEqual([[ANN], [BOB], []]);
	expect(plan.rows).toEqual([{ id: 0, Client: 'Cedar', Contact: '' }]);
	expect(plan.news.output().notes.join('\n')).toMatch(/exactly one client: \W?Gone\W?\.$/);
});
