import { prospect } from '../../standIn/data';
import { ok } from '../../standIn/replies';
import { byEmail, byId } from '../../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../../support/scenario';

const { woodpecker, run } = useWoodpecker();
const stored = () => woodpecker.state.own.prospects;
const ids = (...list) => list.map((id) => ({ id }));
const writes = () => woodpecker.requests.filter(({ method }) => method !== 'GET');
const byRow = { resource: 'prospect', prospectId: byId('={{ $json.id }}') };

beforeEach(() => {
	stored().push(
		prospect(1, { campaigns: { 4101: 'ACTIVE', 4102: 'ACTIVE' } }),
		prospect(2, { campaigns: { 4102: 'ACTIVE' } }),
		prospect(3, { campaigns: { 4101: 'REPLIED' } }),
	);
});

describe('Delete', () => {
	const remove = { ...byRow, operation: 'delete' };

	test('from one campaign leaves the prospect elsewhere', async () => {
		const { rows } = await run(
			{ ...remove, deleteFrom: 'campaign', campaignId: byId(4101) },
			ids(1, 2),
			CONTINUE,
		);
		expect(rows[0]).toEqual({
			id: 1,
			email: 'lead1@example.com',
			campaign_id: 4101,
			deleted: true,
		});
		expect(rows[1].error).toContain('No prospect in this campaign');
		expect(stored()[0].campaigns).toEqual({ 4102: 'ACTIVE' });
	});

	test('from the account reports only those who existed', async () => {
		const { rows } = await run({ ...remove, deleteFrom: 'account' }, ids(1, 9, 2), CONTINUE);
		expect(rows.map(({ deleted }) => deleted)).toEqual([true, undefined, true]);
		expect(stored().map(({ id }) => id)).toEqual([3]);
		expect(woodpecker.requests).toHaveLength(2);
	});

	test('1,000 long IDs stay within the limit on a URL', async () => {
		woodpecker.state.own.prospects = Array.from({ length: 1000 }, (_, n) =>
			prospect(1_000_000_000 + n),
		);
		await run({ ...remove, deleteFrom: 'account' }, ids(...stored().map(({ id }) => id)));
		expect(stored()).toEqual([]);
		expect(writes()).toHaveLength(4);
	});

	test('does not start until the user has chosen where from', async () => {
		await expect(run(remove, ids(1))).rejects.toThrow('"Delete From" is required');
	});

	test.each([
		{ deleteFrom: '={{ $json.typo }}', campaignId: byId(4101) },
		{ deleteFrom: 'campaign', campaignId: byId('={{ $json.typo }}') },
		{ deleteFrom: 'campaign', campaignId: byId('={{ "" }}') },
		{ deleteFrom: 'campaign', campaignId: byId('={{ 0 }}') },
	])('%j never widens to the account', async (parameters) => {
		expect((await run({ ...remove, ...parameters }, ids(1))).error.message).toMatch(
			/'Campaign'|'Delete From'/,
		);
		expect(woodpecker.requests).toEqual([]);
	});

	test('a refusal is not reported as a deletion', async () => {
		woodpecker.fault({ on: /^DELETE/, reply: { status: 403 } });
		expect((await run({ ...remove, deleteFrom: 'account' }, ids(1))).error.httpCode).toBe('403');
	});
});

describe('Stop Follow-Ups', () => {
	const stop = { ...byRow, operation: 'stopFollowUps', campaignId: byId(4101) };

	test('pauses in that campaign only, and enrols nobody', async () => {
		const { rows } = await run(stop, ids(1, 2, 3, 9), CONTINUE);
		const outside = 'No prospect in this campaign has this ID';
		expect(summary(rows)).toEqual(['paused', outside, 'unchanged', outside]);
		expect(rows[2].previous_status).toBe('REPLIED');
		expect(stored().map(({ campaigns }) => campaigns)).toEqual([
			{ 4101: 'PAUSED', 4102: 'ACTIVE' },
			{ 4102: 'ACTIVE' },
			{ 4101: 'REPLIED' },
		]);
		expect(writes().map(({ body }) => body.force)).toEqual([false]);
	});

	test('a row that does not name the campaign is no proof of being in it', async () => {
		woodpecker.fault({
			on: /^GET/,
			reply: ok([{ id: 2, email: 'lead2@example.com', status: 'ACTIVE' }]),
		});
		const { error } = await run({ ...stop, prospectId: byEmail('lead2@example.com') });
		expect(error.message).toContain('No prospect in this campaign');
		expect(writes()).toEqual([]);
	});

	test('someone who is not active account-wide may still be mailed, until it is forced', async () => {
		stored()[0].status = 'REPLIED';
		expect((await run(stop, ids(1))).error.description).toMatch(
			/E_INV_STATUS.*'Update Inactive Prospects'.*Follow-ups may continue/,
		);
		expect(summary((await run({ ...stop, options: { force: true } }, ids(1))).rows)).toEqual([
			'paused',
		]);
		expect(stored()[0].campaigns[4101]).toBe('PAUSED');
	});

	test('a pause that does not show fails, and is not counted', async () => {
		woodpecker.behaviour.pausesOnUpdate = false;
		expect((await run(stop, ids(1), CONTINUE)).rows[0].error).toMatch(
			/not show the prospect as paused.*"ACTIVE".*Follow-ups may continue/,
		);
		expect((await run(stop, ids(1))).error.description).toContain('No prospects were paused');
	});

	test('a pause that cannot be read back is not reported', async () => {
		woodpecker.fault({ on: /^GET/, after: 1, reply: { status: 403 } });
		const { error } = await run(stop, ids(1));
		expect(error.message).toContain('could not be verified');
		expect(error.description).toContain('For 1 prospect, Woodpecker took the request');
	});

	test('an error that comes before the read-back calls nobody paused', async () => {
		woodpecker.behaviour.pausesOnUpdate = false;
		Object.assign(stored()[1], { status: 'REPLIED', campaigns: { 4101: 'ACTIVE' } });
		expect((await run(stop, ids(1, 2))).error.description).toContain(
			'For 1 prospect, Woodpecker took the request, but it was not read back.',
		);
	});

	test.each([{}, { retryOnFail: true, waitBetweenTries: 1 }])(
		'with %j, an error counts a pause that shows, and not one that does not',
		async (settings) => {
			stored()[1].campaigns[4101] = 'ACTIVE';
			const shown = ['PAUSED', 'ACTIVE'].map((status, n) => ({
				id: n + 1,
				email: `lead${n + 1}@example.com`,
				campaign_id: 4101,
				status,
			}));
			woodpecker.fault({ on: /^GET/, after: 1, reply: ok(shown) });
			const { description } = (await run(stop, ids(1, 2), settings)).error;
			expect(description).toContain('1 prospect was already paused. Running again is safe.');
		},
	);

	test('300 prospects are found, paused and read back in three requests', async () => {
		woodpecker.state.own.prospects = Array.from({ length: 300 }, (_, n) =>
			prospect(n + 1, { campaigns: { 4101: 'ACTIVE' } }),
		);
		expect(summary((await run(stop, ids(...stored().map(({ id }) => id)))).rows)).toEqual(
			Array(300).fill('paused'),
		);
		expect(woodpecker.requests).toHaveLength(3);
	});
});
