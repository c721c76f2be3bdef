import { byId, locator } from '../../support/parameters';
import { CONTINUE, skipWaits, useWoodpecker } from '../../support/scenario';

const { woodpecker, run, pick } = useWoodpecker();
const [RUNNING, DRAFT] = [byId(4101), byId(4102)];
const running = () => woodpecker.state.own.campaigns[0];
const draft = () => woodpecker.state.own.campaigns[1];
const writes = () =>
	woodpecker.requests
		.filter(({ method }) => method !== 'GET')
		.map(({ method, path, body }) => [
			`${method} ${path.replace(/^\/v2\/campaigns\/\d+/, '')}`.trim(),
			body,
		]);
const edit = (operation, parameters, input = [{}], settings = CONTINUE) =>
	run({ resource: 'campaign', operation, campaignId: DRAFT, ...parameters }, input, settings);
const step = (number) => locator('number', String(number));
const RESUMING = { makeEditable: true, resume: true };

beforeEach(() => void skipWaits());

describe.each([
	['update', { updateFields: { name: 'Renamed' } }],
	['addStep', { message: 'Third' }],
	['updateStep', { stepId: step(2), message: 'New' }],
	['deleteStep', { stepId: step(2) }],
])('%s on a running campaign', (operation, change) => {
	const editRunning = (options, settings?) =>
		edit(operation, { campaignId: RUNNING, ...change, options }, [{}], settings);
	const THE_EDIT = /^(?!GET)(?!.*(make_editable|run)$)/;

	test('is refused without Make Editable', async () => {
		expect((await editRunning({ resume: true })).rows[0].error).toContain("'Make Editable'");
		expect(writes()).toEqual([]);
	});

	test.each([
		['RUNNING', { makeEditable: true }, 'EDITED'],
		['RUNNING', RESUMING, 'RUNNING'],
		['PAUSED', RESUMING, 'EDITED'],
		['DRAFT', RESUMING, 'DRAFT'],
	])('from %s with %j ends as %s, and says so', async (previous_status, options, status) => {
		running().status = previous_status;
		woodpecker.behaviour.editReply = { status: 204 };
		expect((await editRunning(options)).rows).toMatchObject([
			{ id: 4101, status, previous_status },
		]);
		expect(running().status).toBe(status);
	});

	test.each([
		[THE_EDIT, { status: 409 }, /"Spring 41" is not sending/],
		[/run$/, { status: 409 }, /was saved.*is not sending/],
		[/run$/, 'reset', /was saved.*may not be sending/],
		[/make_editable/, 'reset', /may not be sending/],
		[/make_editable/, { status: 409 }, /^(?!.*sending)/],
	])('a failure of %s (%j) says whether it is sending', async (on, reply, said) => {
		for (const settings of [CONTINUE, {}]) {
			woodpecker.reset();
			woodpecker.fault({ on, reply });
			const { rows, error } = await editRunning(RESUMING, settings);
			expect(error?.description ?? rows[0].error).toMatch(said);
		}
	});

	test('a retry remembers that it was running', async () => {
		woodpecker.fault({ on: THE_EDIT, times: 1, reply: { status: 403 } });
		const { rows } = await editRunning(RESUMING, { retryOnFail: true, waitBetweenTries: 1 });
		expect(rows).toMatchObject([{ status: 'RUNNING', previous_status: 'RUNNING' }]);
		expect(writes()).toHaveLength(4);
	});
});

test('a campaign is not resumed while one of its rows failed, and the next is left running', async () => {
	draft().status = 'RUNNING';
	woodpecker.fault({ on: /^PATCH.*4101/, after: 1, reply: { status: 400 } });
	const parameters = {
		campaignId: byId('={{ $json.id }}'),
		updateFields: { name: '={{ $json.name }}' },
		options: RESUMING,
	};
	const { error } = await edit(
		'update',
		parameters,
		[
			{ id: 4101, name: 'A' },
			{ id: 4102, name: 'B' },
			{ id: 4101, name: 'C' },
		],
		{},
	);
	expect(error.description).toContain('is not sending');
	expect([running().status, draft().status]).toEqual(['EDITED', 'RUNNING']);
});

describe('Update', () => {
	test.each([
		[
			{ dailyLimit: 5, gdprUnsubscribe: false },
			[['PATCH', { settings: { daily_enroll: 5, gdpr_unsubscribe: false } }]],
		],
		[
			{ name: 'N', mailboxIds: ['sender410@example.com'], bounceShield: 7 },
			[
				['PATCH', { name: 'N', email_account_ids: [410] }],
				['PUT /bounce_shield/threshold', { bounce_rate_threshold: 7 }],
			],
		],
		[{ turnOffBounceShield: true }, [['DELETE /bounce_shield/threshold', undefined]]],
	])('%j sends only that', async (updateFields, sent) => {
		expect((await edit('update', { updateFields })).rows).toMatchObject([{ updated: true }]);
		expect(writes()).toEqual(sent);
	});

	test('says so when only a part was saved', async () => {
		woodpecker.fault({ on: /bounce/, reply: { status: 400 } });
		expect(
			(await edit('update', { updateFields: { name: 'N', bounceShield: 7 } })).rows[0].error,
		).toContain('Part of the change');
	});
});

describe('steps', () => {
	test('are added in order, each after the last, with the wait that Woodpecker gives them', async () => {
		const { rows } = await edit('addStep', { message: '={{ $json.text }}' }, [
			{ text: 'Third' },
			{ text: 'Fourth' },
		]);
		expect(
			draft()
				.steps.slice(2)
				.map(({ body }) => body.versions[0].message),
		).toEqual(['Third', 'Fourth']);
		expect(rows).toMatchObject([
			{ step_number: 3, step_id: draft().steps[2].id, wait_before: { range: 'DAY', value: 3 } },
			{ step_number: 4, step_id: draft().steps[3].id, wait_before: null },
		]);
	});

	test('one in JSON is sent as it is, and never twice', async () => {
		woodpecker.fault({ on: /steps$/, applied: true, reply: { status: 502 } });
		const visit = {
			type: 'LINKEDIN',
			body: { action_type: 'VISIT_PROFILE', linkedin_account_id: 415 },
		};
		const { error } = await edit(
			'addStep',
			{ inputMode: 'json', stepJson: JSON.stringify(visit) },
			[{}],
			{ retryOnFail: true, waitBetweenTries: 1 },
		);
		expect(error.message).toContain('outcome is unknown');
		expect(writes()).toEqual([['POST /steps', { parent_id: 'step-4102-2', step: visit }]]);
	});

	test.each([
		[
			{ stepId: step(1), versionId: locator('letter', 'b'), subject: 'New' },
			['PATCH /steps/step-4102-1/versions/version-4102-1-1', { subject: 'New' }],
		],
		[
			{ stepId: byId('step-4102-2'), message: 'a\nb', updateFields: { sameThread: true } },
			['PATCH /steps/step-4102-2/versions/version-4102-2-0', { subject: '', message: 'a<br>b' }],
		],
		[
			{ stepId: step(1), changeSchedule: true, days: ['SUNDAY'] },
			['PATCH /steps/step-4102-1', { delivery_time: { SUNDAY: [{ from: '09:00', to: '17:00' }] } }],
		],
	])('%j sends only that', async (parameters, sent) => {
		expect((await edit('updateStep', parameters)).rows).toMatchObject([{ updated: true }]);
		expect(writes()).toEqual([sent]);
	});

	test('numbers mean the steps as they were before any was deleted', async () => {
		draft().steps.push(...['third', 'fourth'].map((id) => ({ ...draft().steps[1], id })));
		await edit('deleteStep', { stepId: byId('={{ $json.step }}') }, [
			{ step: 2 },
			{ step: 3 },
			{ step: 2 },
		]);
		expect(draft().steps.map(({ id }) => id)).toEqual(['step-4102-1', 'fourth']);
	});

	test('have pickers', async () => {
		const chosen = {
			resource: 'campaign',
			operation: 'updateStep',
			campaignId: DRAFT,
			stepId: step(1),
		};
		expect(await pick('searchSteps', chosen)).toEqual([
			{ name: '1. Email: An idea', value: 'step-4102-1' },
			{ name: '2. Email: Hello {{FIRST_NAME}}', value: 'step-4102-2' },
		]);
		expect((await pick('searchVersions', chosen)).map(({ name }) => name)).toEqual([
			'A: An idea',
			'B: A question',
		]);
	});
});

test.each([
	['update', {}, 'nothing to update'],
	['update', { updateFields: { name: '={{ $json.typo }}' } }, "'Name' has no value"],
	['update', { updateFields: { mailboxIds: [] } }, "'Mailboxes' has no value"],
	['update', { updateFields: { bounceShield: 100 } }, 'from 1 to 99'],
	['updateStep', { stepId: step(2) }, 'nothing to update'],
	['updateStep', { stepId: step(1), subject: 'New' }, "'Version' has no value"],
	['updateStep', { stepId: step(1), updateFields: { sameThread: true } }, 'needs a subject'],
	[
		'updateStep',
		{ stepId: step(2), subject: 'New', message: '={{ $json.typo }}' },
		"'Message' has no value",
	],
	['updateStep', { stepId: byId('../..'), subject: 'New' }, 'no such step'],
	['deleteStep', { stepId: step(1) }, 'first email'],
	['delete', {}, 'is running'],
])('%s with %j leaves a running campaign running', async (operation, parameters, cause) => {
	expect(
		(await edit(operation, { campaignId: RUNNING, options: RESUMING, ...parameters })).rows[0]
			.error,
	).toContain(cause);
	expect(writes()).toEqual([]);
});

test('Delete removes a draft, and a running campaign only when asked', async () => {
	expect((await edit('delete', {})).rows).toEqual([{ id: 4102, name: 'Autumn 41', deleted: true }]);
	await edit('delete', { campaignId: RUNNING, options: { deleteRunning: true } });
	expect(woodpecker.state.own.campaigns).toEqual([]);
});
