// Each example when Woodpecker refuses, nobody answers, or the table is missing or not as expected.

import { IS_N8N_1 } from '../n8n/install';
import { until } from '../n8n/processes';
import { guest, mailboxPair } from '../standIn/data';
import { example } from '../support/examples';
import { A, B, changed, emailOf, inDays, MANAGER, neverAnswered, useAgency } from './agency';
import { CLEAN, CONFIRM } from './upload';

const agency = useAgency();
const { woodpecker, api, run, mails, publish, mailTo, pageFor, holds, fill } = agency;
const onN8n2 = IS_N8N_1 ? describe.skip : describe;
const refuse = (on = /^PUT/, more = {}) =>
	woodpecker.fault({ on, reply: { status: 403 }, ...more });
const row = (id, Permissions = 'mailboxes', more = {}) => ({
	Client: A,
	Email: emailOf(id),
	Permissions,
	...more,
});
const saying = (text) => expect.stringMatching(text);
const setInTable = (id, cells) =>
	api.updateTable('Guests', { Email: emailOf(id), Client: A }, cells);

const decisions = async () =>
	(await agency.log()).filter((entry) => !/\| (?:Holds|Client opened|Row added)/.test(entry));
const offboard = async (email = emailOf(7002)) =>
	await fill(await publish(example('revoke-everywhere')), email, 'Staff');
const upload = async (...lines) =>
	await fill(
		await publish(example('permissions-from-csv')),
		[new Blob([lines.join('\n')]), 'guests.csv'],
		'Staff',
	);
const endsNow = async () =>
	(await api.rowsOfTable('Guests')).map(({ Until }) => Until?.slice(0, 10) ?? null);

onN8n2('revoke-everywhere', () => {
	test('takes an apostrophe and headers in lower case, and its page survives a reload', async () => {
		const email = "o'neil@example.com";
		woodpecker.company(501).users.push(guest(1, ['mailboxes'], email));
		await api.createGuestsTable([
			{ client: A, email: "Pat <O'Neil@example.com>", permissions: 'mailboxes' },
		]);
		const { preview, reload } = await offboard(email);
		expect([preview, holds(501, 1), await api.rowsOfTable('Guests')]).toMatchObject([
			saying('The permissions are gone'),
			false,
			[{ permissions: 'none' }],
		]);
		expect(await reload()).toBe(preview);
	});

	test('revokes without a table, and says that it is not finished', async () =>
		expect([(await offboard()).preview, holds(501, 7002)]).toEqual([
			saying(/not finished[^]*next Sync gives it back/),
			false,
		]));

	test('still writes the table if Woodpecker refuses', async () => {
		await api.createGuestsTable([row(7002)]);
		refuse();
		expect((await offboard()).preview).toMatch(/not finished[^]*could not be done[^]*say none: 1/);
	});

	test('logs an offboarding that found nothing to take', async () => {
		await agency.exportGuests();
		expect([(await offboard(emailOf(7001))).preview, await decisions()]).toEqual([
			saying('held no permission'),
			[`${emailOf(7001)} |  | Offboarded | Staff`],
		]);
	});
});

onN8n2('permissions-from-csv', () => {
	test('without a table says that an end will not come, and that the next Sync reverses it', async () => {
		const { preview, decide, reload } = await upload(
			'Client,Email,Permissions,Until',
			`${A},${emailOf(7001)},mailboxes,${inDays(3)}`,
		);
		const page = await decide(CONFIRM);
		expect([preview, page, await reload()]).toEqual([
			saying(/waits for one hour[^]*may not end by itself.*guest7001/),
			saying(/not finished[^]*next Sync reverses[^]*may not end by itself.*guest7001/),
			page,
		]);
	});

	test('writes no grant down, and offers no undo, if Woodpecker refuses', async () => {
		await agency.exportGuests();
		const before = await api.rowsOfTable('Guests');
		const { decide } = await upload('Client,Email,Permissions', `${A},${emailOf(7001)},mailboxes`);
		refuse();
		const page = await decide(CONFIRM);
		expect([page, await api.rowsOfTable('Guests'), await decisions()]).toEqual([
			saying(/not finished[^]*Failed: 1/),
			before,
			[],
		]);
		expect(page).not.toContain('woodpecker-changes');
	});

	describe('and the ends in the table', () => {
		async function send(...lines) {
			const { preview, decide } = await upload(...lines);
			return [preview, await decide(CONFIRM)];
		}
		beforeEach(async () => {
			await api.createGuestsTable([
				row(7001, 'none', { Until: null }),
				row(7002, 'mailboxes', { Until: inDays(5) }),
			]);
			await api.createTable('Access Log', [], ['When', 'Who', 'Client', 'What', 'DecidedBy']);
		});

		test('a file without dates leaves them, and says so', async () => {
			const pages = await send(
				'Client,Email,Permissions',
				`${A},${emailOf(7001)},mailboxes`,
				`${A},${emailOf(7002)},mailboxes`,
			);
			expect([await endsNow(), holds(501, 7001), pages]).toEqual([
				[null, inDays(5)],
				true,
				Array(2).fill(saying('keep their end.*guest7002')),
			]);
		});

		test('an extension is shown, written and logged, although Woodpecker stays as it is', async () => {
			const renewal = [60, -30].map((days) => `${A},${emailOf(7002)},mailboxes,${inDays(days)}`);
			expect([
				await send('Client,Email,Permissions,Until', ...renewal),
				await endsNow(),
				await agency.log(),
			]).toEqual([
				[
					saying('Mailboxes until .*, in place of Mailboxes until'),
					saying('was changed for: guest7002'),
				],
				[null, inDays(60)],
				[saying(`Row changed from Mailboxes until ${inDays(5)} to Mailboxes until ${inDays(60)}`)],
			]);
		});

		test('an end at a client without rows is said not to come, and holds up no other row', async () => {
			const pages = await send(
				'Client,Email,Permissions,Until',
				`${B},${emailOf(7004)},mailboxes,${inDays(3)}`,
				`${A},${emailOf(7002)},none,`,
			);
			expect([pages, await api.rowsOfTable('Guests')]).toMatchObject([
				Array(2).fill(saying('may not end by itself.*guest7004')),
				[{}, { Permissions: 'none' }],
			]);
		});
	});

	test('adds a row at a client that the table has, and no first row where Sync would revoke another', async () => {
		await api.createGuestsTable([row(7002)]);
		woodpecker.company(502).users.push(guest(1, ['mailboxes']));
		await (await upload(CLEAN)).decide(CONFIRM);
		expect(await api.rowsOfTable('Guests')).toMatchObject([row(7002, 'none'), row(7001)]);
	});
});

onN8n2('undo-from-form', () => {
	const undo = async (changes) =>
		await fill(await publish(example('undo-from-form')), changes, 'Staff');
	beforeEach(() => agency.exportGuests());

	test('takes an upload back with its ends, but not for someone who was offboarded since', async () => {
		await setInTable(7002, { Until: inDays(5) });
		const ends = await endsNow();
		const { decide } = await upload(
			'Client,Email,Permissions',
			`${A},${emailOf(7002)},none`,
			`${A},${emailOf(7001)},mailboxes`,
		);
		const [changes] = /woodpecker-changes[^<\s]+/.exec(await decide(CONFIRM));
		await offboard(emailOf(7001));
		const undoing = await undo(changes);
		expect([
			undoing.preview,
			await undoing.decide(CONFIRM),
			await endsNow(),
			holds(501, 7002),
		]).toEqual([
			saying(
				/Gets Mailboxes<.td><td>Until[^]*run to undo was made[^]*offboarded in the meantime: guest7001/,
			),
			saying(/Done[^]*guest7001[^<]*offboarded[^]*Gained: 1/),
			ends,
			true,
		]);
	});

	test('names no row to mend if the table agrees with the undo, and says that Woodpecker refused', async () => {
		const { rowsOf } = await run(example('update-guest-permissions'));
		const { preview, decide } = await undo(JSON.stringify(rowsOf('Update guest permissions')));
		refuse();
		expect([preview, await decide(CONFIRM)]).toEqual([
			expect.not.stringContaining('Mend them in the table Guests'),
			saying(/not finished[^]*Failed: 2/),
		]);
	});
});

onN8n2('request-access', () => {
	let form;
	const ask = async (id, days = 5, ...more) =>
		(await fill(form, emailOf(id), inDays(days), ...more)).preview;
	async function sent(...request) {
		expect(await ask(...request)).toContain('Your request was sent');
		expect(await mailTo(emailOf(request[0]))).toContain('We have your request');
	}
	const rowOf = async (id) =>
		(await api.rowsOfTable('Guests')).find(({ Email }) => Email === emailOf(id));
	beforeEach(async () => {
		await agency.exportGuests();
		form = await publish(example('request-access'));
	});

	test('tells at once what needs no manager', async () => {
		expect([
			await ask(1),
			await ask(7001, 0),
			await ask(7002),
			await ask(7002, 5, A),
			mails,
		]).toEqual([
			saying('is not a guest'),
			saying('still to come'),
			saying('several clients'),
			saying(/have this access already[^]*no end date/),
			[],
		]);
	});

	test('gives no end to access that the table gives without one', async () => {
		await setInTable(7001, { Permissions: 'mailboxes' });
		await sent(7001, 5, '', '{{ 6 * 7 }} <i>now</i>');
		const page = await pageFor(MANAGER);
		expect(page.text).toMatch(/reason: \{<b><\/b>\{<b><\/b> 6 \* 7 }} &#60;i&#62;now/);
		expect(page.text).toContain('counts once an email confirms it');
		await page.answer('Approve');
		expect([await mailTo(emailOf(7001)), (await rowOf(7001)).Until, holds(501, 7001)]).toEqual([
			saying(`Mailboxes at ${A}\\.`),
			null,
			true,
		]);
		await mailTo(MANAGER);
	});

	test.each([
		[
			'a decline',
			'Decline',
			/It was declined/,
			[`${emailOf(7001)} | ${A} | Request declined | ${MANAGER}`],
		],
		["Woodpecker's refusal", 'Approve', /is not finished/, []],
	])('tells both of %s, and changes nothing', async (_, decision, words, log) => {
		await sent(7001);
		refuse();
		await (await pageFor(MANAGER)).answer(decision);
		expect([
			await mailTo(emailOf(7001)),
			await mailTo(MANAGER),
			await rowOf(7001),
			await decisions(),
		]).toMatchObject([saying(words), saying(words), { Permissions: 'none' }, log]);
	});

	test('grants nothing to someone who was offboarded meanwhile, and shows that with their next request', async () => {
		await sent(7001);
		const page = await pageFor(MANAGER);
		await offboard(emailOf(7001));
		await page.answer('Approve');
		expect([await mailTo(emailOf(7001)), await mailTo(MANAGER), holds(501, 7001)]).toEqual([
			saying('not granted'),
			saying('offboarded in the meantime'),
			false,
		]);
		await sent(7001);
		expect((await pageFor(MANAGER)).text).toContain('This person was offboarded on');
	});

	test('tells a second request that the first has granted it', async () => {
		await sent(7001);
		await sent(7001);
		const told = [];
		for (const page of [await pageFor(MANAGER), await pageFor(MANAGER)]) {
			await page.answer('Approve');
			told.push(await mailTo(emailOf(7001)));
		}
		expect([told, (await rowOf(7001)).Until, (await decisions())[0]]).toEqual([
			[saying('You now have'), saying('You have Mailboxes until .* already')],
			saying(inDays(5)),
			`${emailOf(7001)} | ${A} | Got Mailboxes until ${inDays(5)} | ${MANAGER}`,
		]);
	});

	const statuses = async () => (await api.executionsOf(form)).map(({ status }) => status);

	test('says that it was not sent, and ends with an error, while mail is down', async () => {
		mails.isDown = true;
		const { preview, reload } = await fill(form, emailOf(7001), inDays(5));
		await reload();
		expect([preview, await statuses()]).toEqual([saying('request was not sent'), ['error']]);
	});

	test('tells the guest, and ends with an error, if the manager cannot be mailed', async () => {
		form = await publish(
			JSON.parse(
				JSON.stringify(example('request-access')).replace(MANAGER, 'manager@example..com'),
			),
		);
		await sent(7001);
		expect(await mailTo(emailOf(7001))).toContain('could not be sent');
		await until('an error', async () => (await statuses()).includes('error'), { seconds: 20 });
	});

	test('tells the manager if nobody can be reminded', async () => {
		refuse(/^GET/);
		await api.run(form, 'Every morning');
		expect(await mailTo(MANAGER)).toContain('Nobody could be reminded');
	});

	test('tells both that nobody decided', async () => {
		form = await publish(changed('request-access', { 'Ask the manager': neverAnswered }));
		await sent(7001);
		expect([await mailTo(emailOf(7001)), await mailTo(MANAGER), holds(501, 7001)]).toEqual([
			saying('Nobody decided'),
			saying('Nobody decided'),
			false,
		]);
	});

	test('asks nobody without the table, because the access would never end', async () => {
		await api.deleteDataTables();
		expect([await ask(7001), await mailTo(MANAGER)]).toEqual([
			saying('wrong on our side'),
			saying('would never end'),
		]);
	});
});

onN8n2('review-access', () => {
	const withContact = () => api.createTable('Clients', [{ Client: A, Contact: 'a@example.com' }]);

	test('makes the table Clients with their names, once, and says who has no contact there', async () => {
		await run(example('review-access'));
		await run(example('review-access'));
		expect([await mailTo(MANAGER), await api.rowsOfTable('Clients')]).toMatchObject([
			saying(`${A} was not asked.*${B} was not asked`),
			[{ Client: A }, { Client: B }],
		]);
	});

	test('changes nothing without an answer', async () => {
		await Promise.all([agency.exportGuests(), withContact()]);
		await run(agency.review({ 'Ask the contact': neverAnswered }));
		await (await pageFor('clock@example.com')).answer('Approve');
		expect([await mailTo(MANAGER), woodpecker.sent('PUT'), await decisions()]).toEqual([
			saying('not answered.*a@example.com'),
			[],
			[],
		]);
	});

	test('tells the agency of a contact who cannot be mailed', async () => {
		await api.createTable('Clients', [{ Client: A, Contact: 'unknown@example.com' }]);
		await run(agency.review());
		expect(await mailTo(MANAGER)).toContain('unknown@example.com could not be sent');
	});

	test('logs the keeps if nobody is ticked, and reports a contact who kept their own access', async () => {
		await agency.exportGuests();
		await api.createTable(
			'Clients',
			[A, B].map((Client) => ({ Client, Contact: Client === A ? emailOf(7002) : 'b@example.com' })),
		);
		await run(agency.review());
		await pageFor('b@example.com');
		await (await pageFor(emailOf(7002))).answer();
		expect([await mailTo(emailOf(7002)), await decisions()]).toEqual([
			saying('stay'),
			Array(3).fill(saying('Review: keep')),
		]);
		await (await pageFor('clock@example.com')).answer('Approve');
		expect(await mailTo(MANAGER)).toMatch(
			/asked: 2.*answered: 1.*kept their own access.*guest7002/,
		);
	});

	test('tells the contact and the agency if Woodpecker refuses', async () => {
		await Promise.all([agency.exportGuests(), withContact()]);
		await run(agency.review());
		refuse();
		await (await pageFor('a@example.com')).answer(emailOf(7002));
		expect([await mailTo('a@example.com'), await mailTo(MANAGER)]).toEqual([
			saying('could not be carried out'),
			saying('next Sync tries again'),
		]);
		expect((await agency.log()).join()).not.toContain('Lost');
	});

	test('logs a revocation whose answer was lost', async () => {
		await Promise.all([agency.exportGuests(), withContact()]);
		await run(agency.review());
		woodpecker.fault({ on: /^PUT/, reply: { status: 504 }, applied: true });
		await (await pageFor('a@example.com')).answer(emailOf(7002));
		await mailTo(MANAGER);
		expect((await agency.log()).join()).toContain(`${emailOf(7002)} | ${A} | May have changed`);
	});
});

describe('check-my-account', () => {
	const impatient = changed('check-my-account', {
		'Wait for Woodpecker': ({ parameters }) => ({ parameters: { ...parameters, amount: 1 } }),
	});
	const check = (Email = emailOf(7001)) =>
		run(JSON.parse(JSON.stringify(impatient).replace(emailOf(7001), Email)));

	function dropAtTheChange(times = Infinity) {
		woodpecker.fault({ on: /^PUT/, reply: 'reset', applied: true, times: 1 });
		const afterIt = { test: () => woodpecker.sent('PUT').length > 0 };
		woodpecker.fault({ on: afterIt, reply: 'reset', times });
	}

	test.each([7001, 7002])('changes guest %i, restores them, and says what held', async (id) => {
		const before = structuredClone(woodpecker.state);
		const { rowsOf } = await check(emailOf(id));
		expect([rowsOf('It works'), woodpecker.sent('PUT').length, woodpecker.state]).toMatchObject([
			[{ result: saying('^All held') }],
			2,
			before,
		]);
	});

	test.each([
		[
			'the undo is refused',
			() => refuse(/^PUT/, { after: 1 }),
			/by hand: guest7001@example.com should hold no permission/,
		],
		['the change is refused', refuse, /Every guest holds what they held before.*does not let/],
		[
			'a grant cannot be taken back',
			() => (woodpecker.behaviour.ignoresEmptyList = true),
			/by hand: guest7001/,
		],
		[
			'others lose theirs',
			() => (woodpecker.behaviour.clearsOthers = true),
			/by hand: guest7002@example.com should hold Mailboxes/,
		],
		[
			'the connection drops for good',
			() => dropAtTheChange(),
			/guest7001@example.com may still be changed.*should hold no permission.*ECONNRESET/,
		],
	])('says what is left to do if %s', async (_, trouble, words) => {
		trouble();
		expect((await check()).error).toMatchObject({
			message: saying('^The check did not pass'),
			description: saying(words),
		});
	});

	test('puts the guest back once the connection has returned', async () => {
		// The change's three further tries, and the first undo's four.
		dropAtTheChange(7);
		const { error, runData } = await check();
		expect([error.description, runData.Undo.length, holds(501, 7001)]).toEqual([
			saying('^Every guest holds what they held before.*ECONNRESET'),
			2,
			false,
		]);
	});

	test('changes nothing if the guest is not there', async () => {
		const { error } = await check(emailOf(1));
		expect([`${error.message} ${error.description}`, woodpecker.sent('PUT')]).toEqual([
			saying(emailOf(1)),
			[],
		]);
	});
});

describe('weekly-check', () => {
	const mailOfCheck = () => run(example('weekly-check')).then(() => mailTo(MANAGER));
	beforeEach(() => void (woodpecker.company(502).campaigns[0].stats = { queue: 50 }));

	test('lists the broken mailboxes and the campaigns that run out, of all clients', async () => {
		woodpecker.company(502).mailboxes.push(...mailboxPair(1, 'Login refused'));
		const mail = await mailOfCheck();
		expect(mail).toMatch(
			/mailboxes: 1. Campaigns running out: 1.[^]*Client B: sender1@example.com cannot send. Login refused.*Spring 501 has 10 left/,
		);
		expect(mail).not.toMatch(/Spring 502|Not everything/);
	});

	test('names an active client whose campaign has ended', async () => {
		woodpecker.company(501).campaigns[0].status = 'COMPLETED';
		expect(await mailOfCheck()).toMatch(
			/no running campaign: 1\.[^]*no running campaign<.b><.p><ul[^>]*><li>Example Client A<.li><.ul>/,
		);
	});

	test('says if Woodpecker gives no queue, or a client cannot be read', async () => {
		woodpecker.behaviour.statisticsAsReported = false;
		refuse(/mailboxes/, { client: 502 });
		expect(await mailOfCheck()).toMatch(
			/Not everything could be checked. Broken[^]*did not say how many.*Spring 501.*could not be checked.*Example Client B/,
		);
	});
});

test.each(['update-guest-permissions', 'onboard-client', 'copy-template-campaign'])(
	'%s ends with an error if Woodpecker refuses',
	async (name) => {
		refuse(/./);
		expect((await run(example(name))).error.message).toContain('does not let this API key');
	},
);
