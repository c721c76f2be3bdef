import { IN_EXECUTION } from '../../nodes/Woodpecker/transport/retry';
import { A, AT_FIRST, person, useSheet } from '../actions/guest/sheet';
import { generatedCompanies } from '../standIn/data';
import { CONTINUE, summary } from '../support/scenario';

const { woodpecker, run, strictly, holders } = useSheet('updateGuestPermissions');
const RETRYING = { retryOnFail: true, waitBetweenTries: 1 };
const REPLY = { resource: 'message', operation: 'reply', messageId: '71', body: 'Thanks' };
const JSON_TYPE = { 'content-type': 'application/json' };

describe.each([
	{ status: 200, body: 'Down for maintenance.<br>Back soon.' },
	{ status: 200, body: '{"status": {"sta', headers: JSON_TYPE },
	{ status: 202, body: '<html>Queued</html>' },
	{ status: 200, body: { error: 'Try later' } },
	{ status: 200, body: { success: false } },
	{ status: 200, body: { status: 'error' } },
	{ status: 200, body: { code: 503, message: 'Unavailable' } },
	{ status: 200, body: { title: 'Bad gateway', status: 502 } },
	{ status: 302, headers: { location: '/elsewhere' } },
	'cut',
])('a write that gets %j', (reply) => {
	beforeEach(() => woodpecker.fault({ on: /^(PUT|POST)/, applied: true, reply }));

	test('is unknown, and Undo covers it', async () => {
		const { error } = await strictly([person(7001)]);
		expect(error.description).toContain(`may have changed: guest7001@example.com at ${A}`);
		expect(error.description).not.toMatch(/No guests were|no answer \(200/);
		woodpecker.reset(woodpecker.state);
		await strictly([{}], { operation: 'undoChanges', changes: error.description });
		expect(holders()).toEqual(AT_FIRST);
	});

	test('is never repeated if it mails', async () => {
		const invited = await strictly(
			[{ ...person(1), Name: 'New' }],
			{ operation: 'invite' },
			RETRYING,
		);
		const replied = await run(REPLY, [{}], RETRYING);
		expect([woodpecker.state.mails, woodpecker.state.own.repliedTo]).toEqual([
			['guest1@example.com'],
			['lead71@example.com'],
		]);
		for (const { error } of [invited, replied])
			expect(error.description).toMatch(
				/For 1 \w+, the outcome is unknown. If that went through, running again mails/,
			);
	});
});

test.each([
	{ status: 204 },
	{ status: 200, body: ' ' },
	{ status: 200, body: { message: 'Done', errors: [] } },
])('%j is a success', async (reply) => {
	woodpecker.fault({ on: /^PUT/, applied: true, reply });
	expect(summary((await strictly([person(7001)])).rows)).toEqual(['updated']);
});

test('after a plain refusal, an error says that nothing was sent and that it is safe', async () => {
	const { error } = await run({ ...REPLY, messageId: '404' });
	expect(error.description).toMatch(/No replies were sent. Running again is safe.$/);
});

describe('with a short time-out', () => {
	beforeEach(() => void jest.replaceProperty(IN_EXECUTION, 'timeoutMs', 300));

	test('an answer that trickles runs into it', async () => {
		woodpecker.fault({ on: /^POST/, reply: 'trickle' });
		expect((await run(REPLY)).error.description).toContain('timed out');
	});

	const everyClient = () => {
		woodpecker.state.companies = generatedCompanies(30, 1);
		return woodpecker.state.companies.map(({ name, users }) =>
			person(users[0].id, 'mailboxes', name),
		);
	};

	test('if every write hangs, the run gives up after five of them', async () => {
		woodpecker.fault({ on: /^PUT/, reply: 'hang' });
		const { rows } = await strictly(everyClient(), {}, { ...CONTINUE });
		expect(rows.filter(({ error }) => error)).toHaveLength(30);
		expect(woodpecker.sent('PUT').length).toBeLessThanOrEqual(5);
	});

	test('runs that wait for their turn behind it try once each', async () => {
		woodpecker.fault({ on: /^PUT/, reply: 'hang' });
		const settings = { ...CONTINUE, credential: { requestsAtOnce: 1 } };
		await Promise.all(
			everyClient()
				.slice(0, 6)
				.map((row) => strictly([row], {}, settings)),
		);
		expect(woodpecker.sent('PUT').length).toBe(6);
	});

	test("a run whose own requests are answered does not fail for another's", async () => {
		woodpecker.fault({ on: /^PUT/, reply: 'hang' });
		const settings = { ...CONTINUE, credential: { requestsAtOnce: 1 } };
		const writing = everyClient()
			.slice(0, 6)
			.map((row) => strictly([row], {}, settings));
		const { rows } = await run(
			{ operation: 'getAll', allCompanies: true, returnAll: true },
			[{}],
			settings,
		);
		await Promise.all(writing);
		expect(rows.filter(({ email }) => email)).toHaveLength(30);
	});

	test('one client that hangs stops no other', async () => {
		woodpecker.fault({ on: /^PUT.*\/1\//, reply: 'hang' });
		await strictly(everyClient(), {}, CONTINUE);
		expect(woodpecker.guestsWithAccess).toBe(29);
	});
});
