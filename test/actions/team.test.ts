import { byId, byName } from '../support/parameters';
import { CONTINUE, useWoodpecker } from '../support/scenario';

const { woodpecker, run, pick } = useWoodpecker();
const own = () => woodpecker.state.own;
const getAll = (resource, parameters = {}) =>
	run({ resource, operation: 'getAll', returnAll: true, ...parameters });

test('users are paged from 0', async () => {
	own().team = Array.from({ length: 101 }, (_, n) => ({ id: n + 1 }));
	expect((await getAll('user')).rows).toEqual(own().team);
	expect(woodpecker.requests).toHaveLength(3);
});

test.each([
	[501, {}, 500, 1],
	[499, {}, 499, 0],
	[501, { returnAll: false, limit: 500 }, 500, 0],
])('of %i tasks, %j gives %i with %i hints', async (count, parameters, listed, hinted) => {
	own().tasks = Array(count).fill({ task: { type: 'GENERIC' } });
	const { rows, hints } = await getAll('task', parameters);
	expect([rows.length, hints.filter((hint) => hint.includes('at most 500')).length]).toEqual([
		listed,
		hinted,
	]);
});

test.each([[[]], [{ message: 'No tasks' }], [undefined]])('%j is no tasks', async (noTasks) => {
	woodpecker.behaviour.noTasks = noTasks;
	expect(await getAll('task')).toMatchObject({ rows: [], error: undefined });
});

test('LinkedIn accounts are filtered by status', async () => {
	own().linkedIn.push({ id: 1, full_name: null, session_status: 'DISCONNECTED' });
	expect((await getAll('linkedInAccount', { filters: { status: 'DISCONNECTED' } })).rows).toEqual([
		own().linkedIn[1],
	]);
});

test("a connect link is made once, and only for that client's account", async () => {
	const parameters = {
		resource: 'linkedInAccount',
		operation: 'getConnectLink',
		companyId: byName('Example Client A'),
		linkedInAccountId: byId('={{ $json.id }}'),
	};
	const { rows } = await run(
		parameters,
		[{ id: 'Profile 501' }, { id: 5015 }, { id: 415 }],
		CONTINUE,
	);
	const link = {
		company_id: 501,
		account_id: 5015,
		connect_account_link: 'https://example.com/connect/5015',
	};
	expect(rows).toEqual([link, link, { error: expect.stringContaining('could not find') }]);
	expect(woodpecker.sent('POST')).toHaveLength(2);
	expect(await pick('searchLinkedInAccounts', parameters)).toEqual([
		{ name: 'Profile 501', value: 5015 },
	]);
});

test.each([
	['prospect', { company: '', status: '', campaignId: { __rl: true, mode: 'id', value: '' } }],
	['campaign', { status: '' }],
	['message', { searchPhrases: '', read: '={{ "" }}' }],
	['blacklist', { entry: '' }],
])('as an AI tool, Get Many of %s takes "" for no filter', async (resource, filters) => {
	const parameters = { resource, operation: 'getAll', filters };
	expect((await run(parameters)).error.message).toContain('has no value');
	const tool = { type: 'n8n-nodes-woodpecker.woodpeckerTool' };
	expect((await run(parameters, [{}], tool)).error).toBeUndefined();
	await run({ ...parameters, filters: {} }, [{}], tool);
	expect(woodpecker.requests[0].url).toBe(woodpecker.requests[1].url);
});
