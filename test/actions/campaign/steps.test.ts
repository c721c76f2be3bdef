import { byId, locator } from '../../support/parameters';
import { CONTINUE } from '../../support/scenario';
import { DRAFT, step, useCampaigns } from './editing';

const { woodpecker, pick, draft, writes, edit } = useCampaigns();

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

	test.each([
		[{ on: /steps$/, reply: { status: 200 } }, 'does not show it'],
		[{ on: /^GET/, after: 2, times: 1, reply: { status: 403 } }, 'could not be verified'],
	])('one that cannot be seen afterwards is not sent again (%#)', async (fault, said) => {
		woodpecker.fault(fault);
		const retrying = { retryOnFail: true, waitBetweenTries: 1 };
		const { error } = await edit('addStep', { message: 'Third' }, [{}], retrying);
		expect(error.message).toContain(said);
		expect(writes()).toHaveLength(1);
	});

	const addEach = (texts, settings?) =>
		edit(
			'addStep',
			{ message: '={{ $json.text }}' },
			texts.map((text) => ({ text, n: 1 })),
			settings,
		);
	const added = () =>
		draft()
			.steps.slice(2)
			.map(({ body }) => body.versions[0].message);

	test('items that give the same step add it once', async () => {
		const { rows } = await addEach(['Third', 'Third', 'Fourth', 'Third']);
		expect(added()).toEqual(['Third', 'Fourth']);
		expect(rows.map(({ step_number }) => step_number)).toEqual([3, 3, 4, 3]);
	});

	test.each([
		['a refusal', 'Third', { reply: { status: 409 } }, []],
		['a lost answer', 'Third', { reply: { status: 502 }, applied: true }, ['Third']],
		['a row without a message', '', { reply: { status: 409 }, times: 0 }, []],
	])('none is added after %s', async (_, first, fault, steps) => {
		woodpecker.fault({ on: /steps$/, times: 1, ...fault });
		const { rows } = await addEach([first, 'Fourth']);
		expect(rows[1].error).toContain('an earlier one for the campaign failed');
		expect(added()).toEqual(steps);
	});

	test('a retry keeps their order', async () => {
		woodpecker.fault({ on: /steps$/, times: 1, reply: { status: 409 } });
		await addEach(['Third', 'Fourth'], { ...CONTINUE, retryOnFail: true, waitBetweenTries: 1 });
		expect(added()).toEqual(['Third', 'Fourth']);
	});

	test('a schedule that stays as it was fails', async () => {
		woodpecker.fault({ on: /^PATCH/, reply: { status: 200 } });
		const parameters = { stepId: step(1), changeSchedule: true, days: ['SUNDAY'] };
		expect((await edit('updateStep', parameters)).rows[0].error).toContain('does not show it');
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
