import { byEmail, byId, locator } from '../support/parameters';
import { useWoodpecker } from '../support/scenario';

const { woodpecker, run, pick } = useWoodpecker();
const CREATE = {
	resource: 'campaign',
	operation: 'create',
	name: 'New',
	mailboxIds: [410],
	timeZone: 'UTC',
};
const COPY = {
	resource: 'campaign',
	operation: 'copy',
	campaignId: byId(4101),
	targetCompanyId: byId(502),
};
const steps = (...step) => ({
	steps: { step: step.map((more) => ({ subject: 'Hi', message: 'Hi', ...more })) },
});

test.each([
	[2, true],
	[4, false],
])('a Get Many of 3 with a limit of %i says that there may be more: %s', async (limit, says) => {
	const { hints = [] } = await run({ resource: 'company', operation: 'getAll', limit });
	expect(hints.join().includes("Turn on 'Return All'")).toBe(says);
});

test("the blacklist's Get Many says which kind it lists", async () =>
	expect((await run({ resource: 'blacklist', operation: 'getAll' })).hints).toEqual([
		expect.stringContaining("'Entry Type' to 'Domains'"),
	]));

test('a second step that is left as it comes waits a day, but not for a missing column', async () => {
	const { rows } = await run({ ...CREATE, ...steps({}, {}) }, [{}]);
	const { error } = await run({ ...CREATE, ...steps({}, { wait: '={{ $json.typo }}' }) }, [{}]);
	expect([
		woodpecker.state.own.campaigns.find(({ id }) => id === rows[0].id).steps[0].followup_after,
		error.message,
	]).toEqual([{ range: 'DAY', value: 1 }, expect.stringContaining('no value')]);
});

test.each([
	['Hi {FIRST_NAME}', true],
	['Hi { first_name | "there" }', true],
	['Hi {{FIRST_NAME}} {a}', false],
])('%s is warned of: %s', async (message, warns) => {
	const { hints = [] } = await run({ ...CREATE, ...steps({ message }) }, [{}]);
	expect(hints.join().includes('two braces')).toBe(warns);
});

test('Copy takes its mailboxes from locators, or as they are written in JSON', async () => {
	const mailbox = [locator('list', 5020), byEmail('sender5020@example.com')].map((mailboxId) => ({
		mailboxId,
	}));
	for (const parameters of [{ mailboxes: { mailbox } }, { mailboxIds: [5020] }])
		expect((await run({ ...COPY, ...parameters }, [{}])).rows).toMatchObject([
			{ email_account_ids: [5020] },
		]);
	expect(await pick('searchTargetMailboxes', COPY)).toMatchObject([{ value: 5020 }]);
});

test("the error for another client's mailbox advises what the field can do", async () => {
	const { error } = await run({ ...COPY, mailboxIds: [5010] });
	expect([error.description.includes('From List'), error.description]).toEqual([
		false,
		expect.stringContaining('choose again'),
	]);
});

test('executing Create again makes another draft', async () => {
	for (let times = 0; times < 2; times++) await run({ ...CREATE, ...steps({}) }, [{}]);
	expect(woodpecker.state.own.campaigns.filter(({ name }) => name === 'New')).toHaveLength(2);
});
