import { byId } from '../../support/parameters';
import { CONTINUE } from '../../support/scenario';
import { RUNNING, step, useCampaigns } from './editing';

const { woodpecker, running, draft, writes, edit } = useCampaigns();
const RESUMING = { makeEditable: true, resume: true };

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

	test('an edit that is accepted but does not show fails, is not counted and is not resumed', async () => {
		woodpecker.fault({ on: THE_EDIT, reply: { status: 200 } });
		const { error } = await editRunning(RESUMING, {});
		expect(error.message).toContain('does not show it');
		expect(error.description).toMatch(
			/is not sending.* For 1 (step|campaign), the outcome is unknown/,
		);
		expect(running().status).toBe('EDITED');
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

describe('two running campaigns', () => {
	const editBoth = (options, settings = {}) => {
		draft().status = 'RUNNING';
		const parameters = {
			campaignId: byId('={{ $json.id }}'),
			updateFields: { dailyLimit: 5 },
			options,
		};
		return edit('update', parameters, [{ id: 4101 }, { id: 4102 }], settings);
	};

	test('one that someone pauses meanwhile is not started', async () => {
		woodpecker.travelMs = ({ path }) =>
			void (path.endsWith('4101/run') && (draft().status = 'PAUSED'));
		expect((await editBoth(RESUMING)).rows).toMatchObject([
			{ status: 'RUNNING' },
			{ status: 'EDITED', previous_status: 'PAUSED' },
		]);
		expect(woodpecker.log).not.toContain('POST /v2/campaigns/4102/run');
	});

	test("the last try's error names the one that was left stopped", async () => {
		woodpecker.travelMs = ({ method, path }) =>
			void (
				method === 'PATCH' &&
				path.endsWith('4102') &&
				woodpecker.fault({ reply: { status: 503 } })
			);
		const { error } = await editBoth(RESUMING, { retryOnFail: true, waitBetweenTries: 1 });
		expect(error.description).toContain('"Autumn 41" is not sending');
		expect(error.description).not.toContain('Spring 41');
	});

	test('a resume that does not show fails its row', async () => {
		woodpecker.fault({ on: /4102.run/, reply: { status: 200 } });
		expect((await editBoth(RESUMING, CONTINUE)).rows).toMatchObject([
			{ status: 'RUNNING' },
			{ error: expect.stringMatching(/does not show it.*was saved.*"Autumn 41" is not sending/) },
		]);
	});

	test('without Resume Afterwards, a hint names both', async () => {
		expect((await editBoth({ makeEditable: true })).hints).toEqual([
			expect.stringMatching(/"Spring 41" is not sending.*"Autumn 41" is not sending/),
		]);
	});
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

	test.each([
		[{ dailyLimit: 5 }],
		[{ name: 'Autumn 41', timeZone: 'Asia/Tokyo' }],
		[{ name: 'Autumn 41!' }],
	])('%j fails if the old value stays', async (updateFields) => {
		woodpecker.fault({ on: /^PATCH/, reply: { status: 200 } });
		expect((await edit('update', { updateFields })).rows[0].error).toContain('does not show it');
	});

	test('what was already so, or what Woodpecker writes in its own way, is no failure', async () => {
		woodpecker.fault({ on: /^PATCH/, reply: { status: 200 } });
		draft().steps[1].body.versions[0].message = '<div>One&nbsp;line</div>\n<div>and two</div>';
		draft().steps[1].delivery_time = { MONDAY: [], SUNDAY: [{ to: '17:00', from: '09:00' }] };
		const same = { message: 'One line\nand two', changeSchedule: true, days: ['SUNDAY'] };
		const updateFields = { name: 'Autumn 41', mailboxIds: draft().email_account_ids };
		const rows = [
			...(await edit('update', { updateFields })).rows,
			...(await edit('updateStep', { stepId: step(2), ...same })).rows,
		];
		expect(rows).toMatchObject([{ updated: true }, { updated: true }]);
	});

	test('Bounce Shield alone does not stop a running campaign', async () => {
		const shield = (options) =>
			edit('update', { campaignId: RUNNING, updateFields: { bounceShield: 7 }, options });
		for (const options of [{}, RESUMING])
			expect((await shield(options)).rows).toMatchObject([{ status: 'RUNNING' }]);
		expect(writes().map(([request]) => request)).toEqual(
			Array(2).fill('PUT /bounce_shield/threshold'),
		);
		woodpecker.behaviour.shieldNeedsEditable = true;
		expect((await shield({})).rows[0].error).toContain('also set another field');
	});

	test('a daily limit may be as high as the add-on allows, also in a copy', async () => {
		expect((await edit('update', { updateFields: { dailyLimit: 5501 } })).rows[0].error).toContain(
			'1 to 5500',
		);
		await edit('update', { updateFields: { dailyLimit: 5500 } });
		const { rows } = await edit('copy', { targetAccount: 'own', mailboxIds: [410] });
		const again = await edit('create', {
			inputMode: 'json',
			campaignJson: JSON.stringify(rows[0]),
		});
		expect(again.rows).toMatchObject([{ settings: { daily_enroll: 5500 } }]);
	});

	test('a completed campaign that is left editable is named', async () => {
		running().status = 'COMPLETED';
		const { hints } = await edit('update', {
			campaignId: RUNNING,
			updateFields: { dailyLimit: 5 },
			options: RESUMING,
		});
		expect(hints).toEqual([expect.stringContaining('"Spring 41" will no longer start again')]);
	});

	test('says so when only a part was saved', async () => {
		woodpecker.fault({ on: /bounce/, reply: { status: 400 } });
		expect(
			(await edit('update', { updateFields: { name: 'N', bounceShield: 7 } })).rows[0].error,
		).toContain('Part of the change');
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

test.each([
	['PAUSED', true],
	['RUNNING', false],
])('Resume Afterwards says if a campaign that was %s is not sending', async (status, warns) => {
	running().status = status;
	const { hints = [] } = await edit('update', {
		campaignId: RUNNING,
		updateFields: { name: 'New' },
		options: RESUMING,
	});
	expect(hints.join().includes('is not sending')).toBe(warns);
});
