// The export, the nights and onboarding when something goes wrong, and as the last release had them.
import { IS_N8N_1 } from '../n8n/install';
import { company, guest } from '../standIn/data';
import { example, releasedExample } from '../support/examples';
import { A, B, changed, emailOf, inDays, MANAGER, neverAnswered, useAgency } from './agency';

const agency = useAgency();
const { woodpecker, api, run, mails, publish, mailTo, pageFor, holds, fill } = agency;
const onN8n2 = IS_N8N_1 ? describe.skip : describe;
const refuse = (on = /^PUT/, more = {}) =>
	woodpecker.fault({ on, reply: { status: 403 }, ...more });
const row = (id, Permissions = 'mailboxes') => ({ Client: A, Email: emailOf(id), Permissions });
const saying = (text) => expect.stringMatching(text);
const setInTable = (id, cells) =>
	api.updateTable('Guests', { Email: emailOf(id), Client: A }, cells);
const tables = async () => [await api.rowsOfTable('Guests'), await agency.log()];
const failingWrite = ({ parameters }) => ({
	parameters: { ...parameters, dataTableId: { ...parameters.dataTableId, value: 'Missing' } },
});

onN8n2('export-to-data-table', () => {
	test('works at the second try, and later adds only what is missing', async () => {
		refuse(/^GET/, { times: 1 });
		expect((await agency.exportGuests()).status).toBe('error');
		expect((await agency.exportGuests()).status).toBe('success');
		await setInTable(7002, { Until: inDays(5) });
		const before = await api.rowsOfTable('Guests');
		woodpecker.company(501).users.push(guest(7010, ['mailboxes']));
		await agency.exportGuests();
		expect(await api.rowsOfTable('Guests')).toMatchObject([...before, row(7010)]);
	});

	test('ends with an error if its rows were not written, and opens no client', async () => {
		const { error } = await run(
			changed('export-to-data-table', { 'Write the table': failingWrite }),
		);
		expect([error.description, await tables()]).toEqual([saying('could not be changed'), [[], []]]);
	});
});

onN8n2.each(['match-sheet', 'approve-changes'])('%s', (name) => {
	const night = (changes = {}) =>
		run(name === 'match-sheet' ? agency.realSync(changes) : changed(name, changes));

	test('tells of a table that is missing, or empty', async () => {
		await night();
		await api.createTable('Guests', [], ['Client', 'Email']);
		await night();
		expect([mails, woodpecker.sent('PUT'), await api.rowsOfTable('Guests')]).toEqual([
			Array(2).fill(saying('missing or empty')),
			[],
			[],
		]);
	});

	test('tells of a refusal, adds no row, and offers nothing to apply, approve or undo', async () => {
		await agency.exportGuests();
		woodpecker
			.company(501)
			.users.push(...Array.from({ length: 12 }, (_, id) => guest(id + 1, ['mailboxes'])));
		await night();
		const mail = await mailTo(MANAGER);
		expect(mail).toMatch(/12 guests would lose[^]*raise the limits/);
		expect(mail).not.toMatch(/href=|woodpecker-changes/);
		expect(await api.rowsOfTable('Guests')).toHaveLength(5);
	});

	test("does not sync if a new client's rows cannot be written", async () => {
		await agency.exportGuests();
		woodpecker.state.companies.push(company(504, 'New', [guest(8001, ['mailboxes'])]));
		await night({ 'Write the table first': failingWrite });
		expect([await mailTo(MANAGER), holds(504, 8001)]).toEqual([
			saying(/No Sync ran.*could not be changed/),
			true,
		]);
		expect((await agency.log()).join()).not.toContain('New');
	});
});

onN8n2('match-sheet', () => {
	test('logs a change whose answer was lost', async () => {
		await agency.exportGuests();
		await setInTable(7002, { Permissions: 'none' });
		woodpecker.fault({ on: /^PUT/, reply: { status: 302 }, applied: true });
		await agency.sync();
		expect((await agency.log()).at(-1)).toMatch(/guest7002.*May have changed/);
	});

	test('mails the news beside a mistyped cell, and says that there is no log', async () => {
		await api.createGuestsTable([row(7001), row(7002, 'mialboxes')]);
		await agency.sync();
		expect([await mailTo(MANAGER), holds(502, 7005)]).toEqual([
			saying(/Some rows failed. Got access: guest7001[^]*mialboxes[^]*Log could not be written/),
			true,
		]);
	});

	test('leaves a client without rows alone if CoverAllClients is off', async () => {
		await agency.exportGuests();
		await api.deleteRows('Guests', { Client: B });
		const off = JSON.stringify(agency.realSync()).replace('"value":true', '"value":false');
		expect([(await run(JSON.parse(off))).status, holds(502, 7005), mails]).toEqual([
			'success',
			true,
			[],
		]);
	});
});

onN8n2('approve-changes', () => {
	let before;
	beforeEach(async () => {
		await agency.exportGuests();
		await setInTable(7001, { Permissions: 'mailboxes' });
		woodpecker.company(501).users.push(guest(7010));
		before = await tables();
	});

	test('asks beside a mistyped cell, and then adds no row', async () => {
		await setInTable(7003, { Permissions: 'nnoe' });
		await run(example('approve-changes'));
		const page = await pageFor(MANAGER);
		await page.answer('Approve these changes');
		expect([page.text, await mailTo(MANAGER), holds(501, 7001)]).toEqual([
			saying(/nnoe[^]*an email confirms/),
			saying(/Got access: guest7001[^]*nnoe/),
			true,
		]);
		expect(await api.rowsOfTable('Guests')).toHaveLength(5);
	});

	test.each([
		['that Woodpecker refused', 'Approve these changes', 'does not let this API key'],
		['what they have declined', 'Change nothing', 'You chose to change nothing'],
	])('tells the manager %s, and writes nothing', async (_, decision, words) => {
		await run(example('approve-changes'));
		refuse();
		await (await pageFor(MANAGER)).answer(decision);
		expect([await mailTo(MANAGER), await tables()]).toEqual([saying(words), before]);
	});

	test('tells the manager that the time has run out', async () => {
		await run(changed('approve-changes', { 'Ask the manager': neverAnswered }));
		expect([await mailTo(MANAGER), holds(501, 7001)]).toEqual([saying('Nobody decided'), false]);
	});
});

onN8n2('onboard-client', () => {
	test('says that the guests got no rows if there is no table', async () => {
		const { error } = await run(example('onboard-client'));
		expect([error.message, error.description]).toEqual([
			saying('do not run this workflow again'),
			saying('got no rows'),
		]);
	});

	test('gives no access in the table if the invitations are refused', async () => {
		await agency.exportGuests();
		const before = await tables();
		refuse(/invite/);
		const { error } = await run(example('onboard-client'));
		expect([error.description, await tables()]).toEqual([saying('does not let'), before]);
	});
});

onN8n2("the last release's examples", () => {
	test('match-sheet and revoke-everywhere still change, mail and log', async () => {
		await agency.exportGuests();
		await setInTable(7001, { Permissions: 'mailboxes' });
		const { length } = await agency.log();
		const real = JSON.stringify(releasedExample('match-sheet')).replace(
			'"dryRun":true',
			'"dryRun":false',
		);
		await run(JSON.parse(real));
		expect([await mailTo(MANAGER), holds(501, 7001)]).toEqual([
			saying('Got access: guest7001'),
			true,
		]);

		const form = await publish(releasedExample('revoke-everywhere'));
		const { preview } = await fill(form, emailOf(7001), 'Staff');
		await run(JSON.parse(real));
		expect([preview, holds(501, 7001), mails, (await agency.log()).slice(length)]).toEqual([
			saying(/The permissions are gone[^]*say none: 1/),
			false,
			[],
			[
				`${emailOf(7001)} | ${A} | Got Mailboxes | The table Guests`,
				`${emailOf(7001)} | ${A} | Lost Mailboxes | Staff`,
			],
		]);
	});
});
