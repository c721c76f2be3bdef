import { mailboxPair } from '../../standIn/data';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run, pick } = useWoodpecker();
const first = {
	subject: 'An idea for {{COMPANY}}',
	message: 'Hi {{FIRST_NAME | "friend"}},\r\n<3 & bye',
};
const form = {
	resource: 'campaign',
	operation: 'create',
	name: 'New',
	mailboxIds: [410],
	timeZone: 'europe/warsaw',
	days: ['MONDAY'],
	steps: {
		step: [
			first,
			{ wait: 2, message: 'Second' },
			{ wait: 5, waitUnit: 'HOUR', subject: 'New thread', message: 'Third' },
		],
	},
};
const create = (parameters = {}, ...rest) => run({ ...form, ...parameters }, ...rest);
const withMessage = (message) => ({ steps: { step: [{ subject: 'Hello', message }] } });
const posted = () => woodpecker.sent('POST').map(({ body }) => body);

describe('the form', () => {
	test.each([200, 201])('makes a draft, with each wait on the step before (%i)', async (status) => {
		woodpecker.behaviour.createdStatus = status;
		expect((await create()).rows).toMatchObject([{ id: 1_000_007, name: 'New', status: 'DRAFT' }]);
		const email = (subject, message, more) => ({
			type: 'EMAIL',
			delivery_time: { MONDAY: [{ from: '09:00', to: '17:00' }] },
			body: { versions: [{ subject, message, track_opens: false }] },
			...more,
		});
		const third = email('New thread', 'Third', { followup: null });
		const second = email(null, 'Second', {
			followup_after: { range: 'HOUR', value: 5 },
			followup: third,
		});
		const html = 'Hi {{FIRST_NAME | "friend"}},<br>&lt;3 &amp; bye';
		expect(posted()).toEqual([
			{
				name: 'New',
				email_account_ids: [410],
				settings: { timezone: 'Europe/Warsaw', daily_enroll: 50 },
				steps: {
					type: 'START',
					followup: email(first.subject, html, {
						followup_after: { range: 'DAY', value: 2 },
						followup: second,
					}),
				},
			},
		]);
	});

	test('takes values as people type them, and its options', async () => {
		const options = { trackOpens: true, signature: false, listUnsubscribe: true };
		await create({
			mailboxIds: '={{ "Sender410@example.com, 411" }}',
			days: '={{ "mon, Friday" }}',
			sendFrom: '8am',
			sendUntil: '5.30 PM',
			format: 'html',
			...withMessage('<p>Hi</p>'),
			options,
		});
		const hours = [{ from: '08:00', to: '17:30' }];
		expect(posted()).toMatchObject([
			{
				email_account_ids: [410],
				settings: { list_unsubscribe: true },
				steps: {
					followup: {
						delivery_time: { MONDAY: hours, FRIDAY: hours },
						body: {
							versions: [{ message: '<p>Hi</p>', signature: 'NO_SIGNATURE', track_opens: true }],
						},
					},
				},
			},
		]);
	});

	test.each([
		[{ mailboxIds: [5010] }, 'No mailbox has this ID'],
		[{ mailboxIds: [1] }, 'not connected'],
		[{ timeZone: 'CET+1' }, 'not a time zone'],
		[{ dailyLimit: 5501 }, 'from 1 to 5500'],
		[{ days: [] }, "'Sending Days' has no value"],
		[{ sendFrom: '18:00' }, 'the earlier first'],
		[{ sendFrom: '9' }, 'not a time of day'],
		[{ steps: {} }, 'at least one step'],
		[{ steps: { step: [{ message: 'Hi' }] } }, 'needs a subject'],
		[{ steps: { step: [{ subject: 'a\nb', message: 'Hi' }] } }, 'line break'],
		[{ steps: { step: [{ ...first, wait: 1 }] } }, 'first step cannot wait'],
		[{ steps: { step: [first, { message: 'Hi', wait: 0 }] } }, "'Wait Before Step 2'"],
		[{ steps: { step: [first, { wait: 1 }] } }, "'Message of Step 2' has no value"],
		[{ steps: { step: [first, ...Array(16).fill({ wait: 1, message: 'Hi' })] } }, '16 steps'],
	])('%j is refused before sending', async (parameters, cause) => {
		woodpecker.state.own.mailboxes.push(...mailboxPair(1, 'Login refused'));
		expect((await create(parameters, [{}], CONTINUE)).rows[0].error).toContain(cause);
		expect(posted()).toEqual([]);
	});

	test('offers mailboxes by address, and time zones', async () => {
		expect(await pick('getMailboxes', form)).toEqual([
			{ name: 'sender410@example.com', value: 410 },
		]);
		expect(await pick('getTimeZones', form)).toContainEqual({
			name: 'Europe/Warsaw',
			value: 'Europe/Warsaw',
		});
	});
});

describe("Woodpecker's snippets", () => {
	test.each([
		[
			'=Hi {{FIRST_NAME}}, see {{CLICK=https://example.com}}',
			'Hi {{FIRST_NAME}}, see {{CLICK=https://example.com}}',
		],
		[`=Hi {{ '{' + '{FIRST_NAME}' + '}' }} of {{ $json.team }}`, 'Hi {{FIRST_NAME}} of Sales'],
		['={{ $json.team }}: {{SPINTAX | "Hey" | "Dear"}}', 'Sales: {{SPINTAX | "Hey" | "Dear"}}'],
		['={{ $json.text }}', 'Hi {{FIRST_NAME}}'],
		['Hi  {{FIRST_NAME  | "you"}}', 'Hi&nbsp; {{FIRST_NAME  | "you"}}'],
	])('survive in %s', async (message, sent) => {
		await create(withMessage(message), [{ team: 'Sales', text: 'Hi {{FIRST_NAME}}' }]);
		expect(posted()[0].steps.followup.body.versions[0].message).toBe(sent);
	});

	test.each([
		['={{ "Hi {{FIRST_NAME}}" }}', 'inside an expression'],
		['Hi {{ $json.team }}', 'set to Fixed'],
	])('%s is refused', async (message, cause) => {
		expect((await create(withMessage(message), [{ team: 'Sales' }])).error.message).toContain(
			cause,
		);
		expect(posted()).toEqual([]);
	});
});

describe('JSON', () => {
	const visit = {
		type: 'LINKEDIN',
		body: { action_type: 'VISIT_PROFILE', linkedin_account_id: 415 },
	};
	const email = {
		type: 'EMAIL',
		delivery_time: { FRIDAY: [{ from: '00:00', to: '00:00' }] },
		body: {
			versions: [
				{ subject: 'A', message: '{{FIRST_NAME}}' },
				{ subject: 'B', message: 'b' },
			],
		},
		followup: visit,
	};
	const body = (step = {}, more = {}) => ({
		email_account_ids: [410],
		settings: { timezone: 'UTC', daily_enroll: 5 },
		steps: { type: 'START', followup: { ...email, ...step } },
		...more,
	});
	const fromJson = (campaign) =>
		create({ inputMode: 'json', campaignJson: JSON.stringify(campaign) }, [{}], CONTINUE);

	test("sends the vendor's body, but no ID, status or client", async () => {
		expect(
			summary(
				(
					await fromJson(
						body({ id: 'old' }, { id: 1, status: 'RUNNING', client_name: 'A', client_id: 501 }),
					)
				).rows,
			),
		).toEqual(['DRAFT']);
		expect(posted()).toEqual([body()]);
	});

	test.each([
		[body({ type: 'TASK' }), 'EMAIL and LINKEDIN'],
		[body({ body: { versions: Array(6).fill(email.body.versions[0]) } }), '5 versions'],
		[
			body({ delivery_time: { FRIDAY: Array(4).fill({ from: '09:00', to: '10:00' }) } }),
			'3 time windows',
		],
		[body({ delivery_time: { Friday: [{ from: '09:00', to: '10:00' }] } }), 'MONDAY to SUNDAY'],
		[body({ followup_after: { range: 'DAY', value: 0 } }), 'above zero'],
		[body({ followup: { ...visit, body: { action_type: 'INMAIL' } } }), 'LinkedIn action'],
		[body({}, { settings: { timezone: 'UTC' } }), 'daily_enroll'],
		[[body(), body()], 'not one object'],
	])('case %# is refused', async (campaign, cause) => {
		expect((await fromJson(campaign)).rows[0].error).toContain(cause);
		expect(posted()).toEqual([]);
	});
});

test.each([{ status: 500 }, 'reset', { status: 201 }])(
	'a campaign is not created again after %j',
	async (reply) => {
		woodpecker.fault({ on: /^POST/, applied: true, reply });
		expect(
			(await create({}, [{}], { retryOnFail: true, waitBetweenTries: 1 })).error.message,
		).toContain('outcome is unknown');
		expect(posted()).toHaveLength(1);
	},
);

test('a second step that is left as it comes waits a day, but not for a missing column', async () => {
	const { rows } = await create({ steps: { step: [first, first] } });
	const { error } = await create({
		steps: { step: [first, { ...first, wait: '={{ $json.typo }}' }] },
	});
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
	const { hints = [] } = await create(withMessage(message));
	expect(hints.join().includes('two braces')).toBe(warns);
});

test('executing Create again makes another draft', async () => {
	for (let times = 0; times < 2; times++) await create();
	expect(woodpecker.state.own.campaigns.filter(({ name }) => name === 'New')).toHaveLength(2);
});
