// The rules of docs/one-table.md, each on the few rows that show it.
import {
	compare,
	offboard,
	record,
} from '../../nodes/Woodpecker/actions/guest/guestTable/decisions';
import {
	earlierOutput,
	TablePlan,
} from '../../nodes/Woodpecker/actions/guest/guestTable/tablePlan';
import { Tables } from '../../nodes/Woodpecker/actions/guest/guestTable/tables';
import {
	changesText,
	checksumsIn,
	runsInText,
} from '../../nodes/Woodpecker/actions/guest/record/changesText';
import { Roster } from '../../nodes/Woodpecker/api/roster';

const timeZone = 'UTC';
const at = (hour) => Date.UTC(2027, 0, 10, hour);
const iso = (hour) => new Date(at(hour)).toISOString();
const [ANN, BOB] = ['ann@example.com', 'bob@example.com'];
const [SOON, LATER] = ['2027-01-20', '2027-02-20'];
const MAILBOXES = ['mailboxes'];
const CLIENTS = [
	{ id: 1, name: 'Acme', active: true },
	{ id: 2, name: 'Birch', active: true },
	{ id: 3, name: 'Closed', active: false },
];

const row = (Permissions, hour = 1, more = {}) => ({
	Client: 'Acme',
	Email: ANN,
	Permissions,
	Until: null,
	updatedAt: iso(hour),
	...more,
});
const entry = (What, hour = 1, more = {}) => ({
	When: iso(hour),
	Who: ANN,
	Client: 'Acme',
	What,
	createdAt: iso(hour),
	...more,
});
const offboarded = (hour) => entry('Offboarded', hour, { Client: '' });
const BOBS_ROW = row('none', 1, { Email: BOB });
const grant = (more = {}) => ({
	company_id: 1,
	id: 11,
	email: ANN,
	permissions: MAILBOXES,
	...more,
});
const revoke = (more = {}) => grant({ permissions: [], ...more });
const update = (more = {}) => ({
	kind: 'update',
	stage: 'made',
	companyId: 1,
	id: 11,
	email: ANN,
	from: [],
	to: MAILBOXES,
	...more,
});
const textOf = (changes, hour = 5, isRefused = false) =>
	changesText({ changes, failures: [], isRefused, madeAt: at(hour), timeZone });
const output = (given = {}) => earlierOutput.parse(given);

/** Ann is a guest without permissions at every client. */
async function readGuests(companies) {
	const guests = [{ id: 11, email: ANN, name: 'Ann', guest_permissions: [] }];
	return { clients: companies.map((company) => ({ company, guests })), unread: [] };
}

function planOf(rows, log = [], read = readGuests) {
	const numbered = (list) => list.map((cells, index) => ({ id: index + 1, ...cells }));
	const clients = new Roster(CLIENTS, ({ name }) => name);
	return new TablePlan(
		new Tables(numbered(rows), numbered(log), clients, { now: at(12), timeZone }),
		read,
		'Sam',
	);
}

const notesOf = (news) => news.output().notes.join('\n');
const whatOf = (news) => news.log.map(({ What }) => What);

async function compared(plan, earlier, takenBack = '') {
	const page = await compare(plan, output(earlier), takenBack);
	const people = [...page.wanted, ...page.unchanged];
	const reasons = page.left_out.map(({ reason }) => reason);
	return { ...page, people, reasons, notes: notesOf(plan.news) };
}

const GONE = ['they were offboarded in the meantime'];
const WRITTEN = ['their row in the table Guests was changed in the meantime'];

describe('a page that is still open', () => {
	const seen = { rows: 1, lastEntry: 0, hadLog: true };
	const answer = (plan, person, more = {}) => compared(plan, { wanted: [person], seen, ...more });

	test.each([
		['a grant', grant(), [], GONE],
		['a revocation whose change would grant', revoke(), [update()], GONE],
		['a revocation', revoke(), [update({ from: MAILBOXES, to: [] })], []],
		["a revocation beside another's grant", revoke(), [update({ id: 12, email: BOB })], []],
	])(
		'is overruled by an offboarding only if it gives access: %s',
		async (_, person, changes, reasons) => {
			const page = await answer(planOf([BOBS_ROW], [offboarded(6)]), person, {
				changes: textOf(changes),
			});
			expect(page.reasons).toEqual(reasons);
		},
	);

	test.each([
		['a night has added', 6, 0, []],
		['someone has written after the night', 7, 0, WRITTEN],
		['the page should have seen', 6, 1, WRITTEN],
	])(
		'ignores only the untouched row of a later night: one that %s',
		async (_, hour, lastEntry, reasons) => {
			const plan = planOf([row('none', hour)], [entry('Row added: none', 6)]);
			expect((await answer(plan, grant(), { seen: { ...seen, lastEntry } })).reasons).toEqual(
				reasons,
			);
		},
	);

	test('applies nothing once the table is gone', async () => {
		await expect(answer(planOf([]), grant())).rejects.toThrow(
			'The table Guests is missing or empty',
		);
	});

	test('hands on the changes of only those who were not left out', async () => {
		const invitation = {
			kind: 'invitation',
			stage: 'previewed',
			companyId: 1,
			email: BOB,
			name: 'Bob',
			companyName: 'Acme',
			to: MAILBOXES,
		};
		const page = await compared(
			planOf([row('none', 1, { Email: 'cy@example.com' })], [offboarded(6)]),
			{
				wanted: [grant(), grant({ id: undefined, email: BOB })],
				changes: textOf([update({ stage: 'previewed' }), invitation]),
				seen,
			},
		);
		expect(runsInText(page.changes)[0].changes).toMatchObject([{ kind: 'invitation', email: BOB }]);
	});
});

describe('taking a run back', () => {
	const text = textOf([update()]);
	const rowChanged = entry(`Row changed from none to Mailboxes (run ${checksumsIn(text)[0]})`, 6);
	const undo = (rows, log, person = revoke(), texts = text) =>
		compared(planOf(rows, log), { wanted: [person] }, texts);

	test('is refused without the log', async () => {
		await expect(undo([row('mailboxes')], [{ error: 'No table' }])).rejects.toThrow(
			'Access Log could not be read',
		);
	});

	test.each([
		['after an upload', [rowChanged, offboarded(7)], GONE],
		['before an upload', [offboarded(4), rowChanged], []],
		['after a night', [offboarded(7)], GONE],
		['as a night began', [offboarded(5)], GONE],
		['before a night', [offboarded(4)], []],
	])('leaves out only those who were offboarded since: %s', async (_, log, reasons) => {
		expect((await undo([row('mailboxes')], log)).reasons).toEqual(reasons);
	});

	test('counts from the first of several runs', async () => {
		const page = await undo(
			[row('none')],
			[offboarded(7)],
			grant(),
			`${text} ${textOf([update()], 9)}`,
		);
		expect(page.reasons).toEqual(GONE);
	});

	test('leaves out someone if any of their rows was written since', async () => {
		expect((await undo([row('mailboxes', 6), row('mailboxes', 7)], [rowChanged])).reasons).toEqual(
			WRITTEN,
		);
	});

	test("restores an upload's row, and says how old the run is", async () => {
		const page = await undo([row('mailboxes', 6)], [rowChanged]);
		expect(page.wanted).toMatchObject([{ permissions: [], row_changes: true }]);
		expect(page.notes).toContain('The run to undo was made 7 hours ago');
	});

	test("leaves a night's row for the user to mend", async () => {
		const page = await undo([row('mailboxes', 4)], []);
		expect(page.wanted).toMatchObject([{ keeps_row: true, row_changes: false }]);
		expect(page.notes).toContain('Mend them in the table Guests');
	});

	test('asks for no mending where it changes nothing', async () => {
		expect((await undo([row('mailboxes', 4)], [], revoke({ changed: false }))).notes).not.toContain(
			'Mend them',
		);
	});

	test('leaves out someone whose row was decided otherwise after the night', async () => {
		expect((await undo([row('mailboxes', 7)], [])).reasons).toEqual(WRITTEN);
	});
});

describe('a new page', () => {
	const request = (company) => ({ wanted: [{ email: ANN, company, permissions: MAILBOXES }] });

	test.each([
		[undefined, [1, 2]],
		['Birch', [2]],
		['2', [2]],
		['Closed', [1, 2]],
	])('finds who asks only at active clients, by the name or ID %s', async (company, ids) => {
		const { people } = await compared(planOf([BOBS_ROW]), request(company));
		expect(people.map(({ company_id }) => company_id)).toEqual(ids);
	});

	test('has nothing to apply for someone who is a guest nowhere', async () => {
		const page = await compared(planOf([BOBS_ROW]), {
			wanted: [{ email: BOB, permissions: MAILBOXES }],
		});
		expect(page).toMatchObject({ people: [], can_apply: false });
	});

	test('does not guess while a client cannot be read', async () => {
		const read = async () => ({ clients: [], unread: [{ problem: new Error('No answer') }] });
		await expect(compared(planOf([BOBS_ROW], [], read), request('Acme'))).rejects.toThrow(
			'No answer',
		);
	});

	test('has nobody from a dry run that would be refused', async () => {
		const page = await compared(planOf([BOBS_ROW]), {
			wanted: [grant()],
			changes: textOf([], 5, true),
		});
		expect(page).toMatchObject({ people: [], can_apply: false });
	});

	test('keeps an end only if the file has no dates at all', async () => {
		const rows = [row('mailboxes', 1, { Until: SOON })];
		const without = await compared(planOf(rows), { wanted: [grant()] });
		expect(without.people[0].until).toBe(SOON);
		expect(without.notes).toMatch(
			/these keep their end.*: ann@example.com at Acme \(Mailboxes until 20/,
		);
		const withOne = await compared(planOf(rows), {
			wanted: [grant(), grant({ id: 12, email: BOB, until: LATER })],
		});
		expect(withOne.people[0].until).toBeUndefined();
	});

	test.each([
		['a row that lasts long enough', grant({ until: SOON, changed: false }), true],
		['a row that ends sooner', grant({ until: LATER, changed: false }), false],
		['a row alone', grant({ until: SOON }), false],
		['a revocation', revoke({ changed: false }), false],
	])(
		'says that a guest has it only if the row and Woodpecker agree: %s',
		async (_, person, hasIt) => {
			const page = await compared(planOf([row('mailboxes', 1, { Until: SOON })]), {
				wanted: [person],
			});
			expect(page.people[0].has_it).toBe(hasIt);
		},
	);

	test.each([
		['a grant', grant(), [offboarded(2)], true],
		['a revocation', revoke(), [offboarded(2)], false],
		['someone who holds it', grant({ changed: false }), [offboarded(2)], false],
		['someone who never left', grant(), [], false],
	])('warns only of giving access back after an offboarding: %s', async (_, person, log, warns) => {
		const { notes } = await compared(planOf([row('none')], log), { wanted: [person] });
		expect(notes.includes('These were offboarded')).toBe(warns);
	});

	test('names only the rows that will change', async () => {
		const { notes } = await compared(planOf([row('none'), BOBS_ROW]), {
			wanted: [grant({ until: SOON }), revoke({ id: 12, email: BOB })],
		});
		expect(notes).toMatch(
			/^The table Guests.* will change for: ann@example.com at Acme \(.*in place of no permission\)\.$/,
		);
	});
});

describe('recording a decision', () => {
	async function recorded(rows, log, person, summary = {}) {
		const plan = planOf(rows, log);
		await record(plan, output({ wanted: [person] }).wanted, output(summary));
		return plan;
	}

	test('refuses a dry run', async () => {
		const changes = textOf([update({ stage: 'previewed' })]);
		await expect(
			recorded([row('none')], [], grant(), { wanted: [grant()], changes }),
		).rejects.toThrow('dry run');
	});

	test.each([
		['whose row is to stay', revoke({ keeps_row: true })],
		['who has no address', revoke({ email: '' })],
	])('writes no row for someone %s', async (_, person) => {
		expect((await recorded([row('mailboxes')], [], person)).rows).toEqual([]);
	});

	test('names a grant that Woodpecker has not confirmed, and writes no row', async () => {
		const plan = await recorded([row('none')], [], grant());
		expect(plan.rows).toEqual([]);
		expect(notesOf(plan.news)).toMatch(/has not confirmed.*ann@example.com at Acme/);
	});

	test('writes a row that already says so, but logs no change', async () => {
		const plan = await recorded([row('none')], [], revoke());
		expect(plan.rows).toEqual([{ id: 1, Permissions: 'none', Until: null }]);
		expect(whatOf(plan.onceWritten)).toEqual([]);
	});

	test.each([
		[
			'a new end',
			'Holds Mailboxes',
			grant({ until: SOON, changed: false }),
			[`Keeps Mailboxes until ${SOON}`],
		],
		['the same access', 'Holds Mailboxes', grant({ changed: false }), []],
		['a revocation', 'Holds Mailboxes', revoke({ changed: false }), []],
		['no holder', 'Lost Mailboxes', grant({ changed: false }), []],
		['an unsure holder', 'May have changed', grant({ changed: false }), []],
	])('logs Keeps only for a holder whose end changes: %s', async (_, what, person, keeps) => {
		const plan = await recorded([row('mailboxes')], [entry(what)], person);
		expect(whatOf(plan.onceWritten).filter((one) => one.startsWith('Keeps'))).toEqual(keeps);
	});

	test.each([
		[SOON, /^These get no row/],
		[undefined, /^$/],
	])('fills no empty table, and warns only of an end: %s', async (until, notes) => {
		const plan = await recorded([], [], grant({ until }), { wanted: [grant({ until })] });
		expect(plan.rows).toEqual([]);
		expect(notesOf(plan.news)).toMatch(notes);
	});
});

describe('offboarding', () => {
	test('refuses a dry run', () => {
		const changes = textOf([update({ stage: 'previewed', from: MAILBOXES, to: [] })]);
		expect(() => offboard(planOf([row('mailboxes')]), ANN, output({ changes }))).toThrow('dry run');
	});

	test('sets each of their rows to none, and logs each client, known or not', () => {
		const names = ['Acme', 'Birch', 'Gone', 'Mistyped'];
		const plan = planOf([...names.map((Client) => row('mailboxes', 1, { Client })), BOBS_ROW]);
		offboard(plan, ANN, output());
		expect(plan.rows).toEqual([1, 2, 3, 4].map((id) => ({ id, Permissions: 'none', Until: null })));
		expect(plan.onceWritten.log.map(({ Client }) => Client)).toEqual(names);
		expect(notesOf(plan.onceWritten)).toContain('ann@example.com at Birch (no permission)');
		expect(notesOf(plan.news)).toBe('');
	});

	test('warns if the table is missing', () => {
		const plan = planOf([]);
		offboard(plan, ANN, output());
		expect(notesOf(plan.news)).toContain('The table Guests is missing or empty');
	});
});
