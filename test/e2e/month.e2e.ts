// An agency's month on the examples, with what happens outside the table too.
import { IS_N8N_1 } from '../n8n/install';
import { company, guest } from '../standIn/data';
import { example, releasedExample } from '../support/examples';
import { A, B, emailOf, inDays, MANAGER, useAgency } from './agency';
import { CONFIRM } from './upload';

const agency = useAgency();
const { woodpecker, api, run, mails, publish, mailTo, pageFor, holds, fill } = agency;
const MAILBOXES = ['mailboxes'];
const BY_TABLE = 'The table Guests';
const saying = (text) => expect.stringMatching(text);

/** What each of a guest's rows at a client says. */
const rowsOf = async (id, client = A) =>
	(await api.rowsOfTable('Guests'))
		.filter(({ Client, Email }) => Client === client && Email === emailOf(id))
		.map(({ Permissions, Until }) => [Permissions, Until?.slice(0, 10)].join(' ').trim());

const entriesOf = async (id, client = A) =>
	(await api.rowsOfTable('Access Log'))
		.filter(({ Client, Who }) => Client === client && Who === emailOf(id))
		.map(({ What, DecidedBy }) => `${What.replace(/ \(run.*/, '')} | ${DecidedBy}`);

/** Reads the log as docs/one-table.md tells an auditor to. */
async function expectLogToKnowHolders() {
	const [opened, holders] = [new Set(), new Set()];
	for (const { Who, Client, What } of await api.rowsOfTable('Access Log')) {
		if (What.startsWith('Client opened')) opened.add(Client);
		if (/^(Holds|Got|Keeps|Found with) /.test(What)) holders.add(`${Who} at ${Client}`);
		if (/^(Lost|Found without) /.test(What)) holders.delete(`${Who} at ${Client}`);
	}
	const covered = woodpecker.state.companies.filter(({ active }) => active);
	const real = covered.flatMap(({ name, users }) =>
		users.filter((user) => user.guest_permissions.length).map(({ email }) => `${email} at ${name}`),
	);
	expect([opened, holders]).toEqual([new Set(covered.map(({ name }) => name)), new Set(real)]);
}

(IS_N8N_1 ? test.skip : test).each([
	["match-sheet, on the last release's tables", releasedExample, false],
	['approve-changes, on new tables', example, true],
])('a month with %s', async (_, exportOf, approves) => {
	const nightly = await api.importWorkflow(
		approves ? example('approve-changes') : agency.realSync(),
	);
	const decider = approves ? MANAGER : BY_TABLE;

	/** Gives the mail with the result, if there is one. */
	async function night(whileItIsOpen = async () => {}) {
		const { status } = await api.run(nightly);
		const isAsked = status === 'waiting';
		expect(status).toBe(approves && isAsked ? 'waiting' : 'success');
		if (isAsked) {
			const page = await pageFor(MANAGER);
			await whileItIsOpen();
			await page.answer('Approve these changes');
		}
		const mail = isAsked || mails.length ? await mailTo(MANAGER) : undefined;
		await expectLogToKnowHolders();
		return mail;
	}

	async function expectQuietNight() {
		const state = async () => [woodpecker.sent('PUT').length, await api.rowsOfTable('Guests')];
		const before = await state();
		expect([await night(), await state()]).toEqual([undefined, before]);
	}

	const [requests, uploads, undo, offboarding] = [
		await publish(example('request-access')),
		await publish(example('permissions-from-csv')),
		await publish(example('undo-from-form')),
		await publish(example('revoke-everywhere')),
	];
	function upload(...lines) {
		const file = ['Client,Email,Permissions,Until', ...lines.map((cells) => cells.join())];
		return fill(uploads, [new Blob([file.join('\n')]), 'guests.csv'], 'Staff');
	}

	await run(exportOf('export-to-data-table'));
	await expectQuietNight();

	// A request is approved.
	await fill(requests, ' Guest7001@example.com', inDays(3));
	expect(await mailTo(emailOf(7001))).toContain('We have your request');
	const request = await pageFor(MANAGER);
	expect([request.text, holds(501, 7001)]).toEqual([saying('no permission'), false]);
	await request.answer('Approve');
	expect([await mailTo(emailOf(7001)), await mailTo(MANAGER), holds(501, 7001)]).toEqual([
		saying(/Mailboxes at Example Client A until \d/),
		saying('was approved'),
		true,
	]);
	await expectQuietNight();

	// They are reminded, and it ends.
	await api.run(requests, 'Every morning');
	expect(await mailTo(emailOf(7001))).toContain('Woodpecker ends on');
	await api.updateTable('Guests', { Email: emailOf(7001) }, { Until: inDays(-1) });
	expect([await night(), holds(501, 7001), await entriesOf(7001)]).toEqual([
		saying(`Subject: Woodpecker guests. Lost access: ${emailOf(7001)}`),
		false,
		expect.arrayContaining([
			`Got Mailboxes until ${inDays(3)} | ${MANAGER}`,
			`Lost Mailboxes | ${decider}`,
		]),
	]);

	// A client is made in Woodpecker's panel, and someone adds one row for it.
	const panelGuests = [guest(8001, MAILBOXES), guest(8002, MAILBOXES), guest(8003)];
	woodpecker.state.companies.push(company(504, 'New', panelGuests));
	await api.addRows('Guests', [{ Client: 'New', Email: emailOf(8001), Permissions: 'mailboxes' }]);
	expect(await night()).toMatch(/guest8002@example.com at New[^]*open invitation that has none/);
	expect([holds(504, 8002), await rowsOf(8002, 'New'), await rowsOf(8003, 'New')]).toEqual([
		true,
		['mailboxes'],
		['none'],
	]);

	// A holder and a viewer are invited by hand to a known client.
	woodpecker.company(501).users.push(guest(7010, MAILBOXES), guest(7011));
	expect(await night()).toMatch(/Lost access: guest7010[^]*had no row.*guest7010.*guest7011/);
	expect([await rowsOf(7010), await rowsOf(7011), await entriesOf(7010)]).toEqual([
		['none'],
		['none'],
		[
			'Found with Mailboxes | Someone in Woodpecker',
			`Lost Mailboxes | ${decider}`,
			`Row added: none | ${decider}`,
		],
	]);
	await expectQuietNight();

	// A known client's last row is deleted.
	await api.deleteRows('Guests', { Client: 'New' });
	expect([await night(), holds(504, 8001), holds(504, 8002)]).toEqual([
		saying('Lost access: guest8001@example.com,\\s+guest8002@example.com'),
		false,
		false,
	]);

	// Two people are invited to a new client, and accept on different days.
	const twoHolders = JSON.stringify(example('onboard-client')).replace('["none"]', '["mailboxes"]');
	expect((await run(JSON.parse(twoHolders))).status).toBe('success');
	const onboarded = woodpecker.state.companies.at(-1);
	for (const accepted of [1, 2]) {
		onboarded.users.push(onboarded.invitations.shift());
		await night();
		expect(onboarded.users.filter((user) => user.guest_permissions.length)).toHaveLength(accepted);
	}

	// One client answers the review, and another does not.
	await api.createTable('Clients', [
		{ Client: A, Contact: 'a@example.com' },
		{ Client: ' example client b', Contact: 'b@example.com' },
	]);
	await run(agency.review());
	const [first, second] = [await pageFor('a@example.com'), await pageFor('b@example.com')];
	expect([...new Set(second.text.match(/Guest \d+/g))]).toEqual(['Guest 7004', 'Guest 7005']);
	await first.answer(emailOf(7002), emailOf(7004));
	await mailTo('a@example.com');
	expect([holds(501, 7002), holds(502, 7005), await entriesOf(7002)]).toEqual([
		false,
		true,
		expect.arrayContaining(['Review: remove | a@example.com', 'Lost Mailboxes | a@example.com']),
	]);
	await (await pageFor('clock@example.com')).answer('Approve');
	expect(await mailTo(MANAGER)).toMatch(
		/by hand.*guest7002@example.com at Example Client A.*not answered.*Example Client B \(b@example.com\)/,
	);
	await expectQuietNight();

	// An upload grants with an end, and without one beside an Until that has passed.
	const granting = await upload(
		[A, emailOf(7001), 'mailboxes', ''],
		[A, emailOf(7011), 'mailboxes', inDays(9)],
		[B, emailOf(7004), 'mailboxes', inDays(9)],
	);
	await granting.decide(CONFIRM);
	await expectQuietNight();

	// An upload revokes, grants and moves an end. It is taken back a night later.
	const rowsOfUpload = async () => [await rowsOf(7004, B), await rowsOf(7010), await rowsOf(7011)];
	const mistaken = await upload(
		[B, emailOf(7004), 'none', ''],
		[A, emailOf(7010), 'mailboxes', ''],
		[A, emailOf(7011), 'mailboxes', inDays(30)],
	);
	const [changes] = /woodpecker-changes-[^\s<]+/.exec(await mistaken.decide(CONFIRM));
	expect(await rowsOfUpload()).toEqual([['none'], ['mailboxes'], [`mailboxes ${inDays(30)}`]]);
	await expectQuietNight();
	await (await fill(undo, changes, 'Staff')).decide(CONFIRM);
	expect([holds(502, 7004), holds(501, 7010), await rowsOfUpload()]).toEqual([
		true,
		false,
		[[`mailboxes ${inDays(9)}`], ['none'], [`mailboxes ${inDays(9)}`]],
	]);
	await expectQuietNight();

	// Someone leaves while a request, an upload and the night's approval would give them access.
	await fill(requests, emailOf(7003), inDays(5));
	await mailTo(emailOf(7003));
	const openRequest = await pageFor(MANAGER);
	const openUpload = await upload(
		[A, emailOf(7003), 'mailboxes', ''],
		[A, emailOf(7010), 'mailboxes', ''],
	);
	await api.updateTable('Guests', { Email: emailOf(7003) }, { Permissions: 'mailboxes' });
	const offboard = async () => void (await fill(offboarding, emailOf(7003), 'Staff'));
	if (approves) expect(await night(offboard)).toMatch(/left out.*offboarded.*guest7003/);
	else await night().then(offboard);
	await openRequest.answer('Approve');
	await mailTo(emailOf(7003));
	expect([await mailTo(MANAGER), await openUpload.decide(CONFIRM)]).toEqual([
		saying('offboarded'),
		saying(/left out.*offboarded.*guest7003/),
	]);
	await expectQuietNight();
	expect([holds(501, 7003), await rowsOf(7003), holds(501, 7010)]).toEqual([false, ['none'], true]);
	expect(await agency.log()).toContain(`${emailOf(7003)} |  | Offboarded | Staff`);
});
