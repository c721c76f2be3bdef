import { WoodpeckerApi } from '../credentials/WoodpeckerApi.credentials';
import { prospect } from './standIn/data';
import { allOperations, asClient } from './support/operations';
import { byId, guestsAsJson } from './support/parameters';
import { CONTINUE, skipWaits, useWoodpecker } from './support/scenario';
import { loadTrigger } from './support/trigger';
import { inLine, TRIGGER_TYPE } from './support/workflows';

const { woodpecker, run } = useWoodpecker();
const READ_ONLY = { credential: { readOnly: true } };
const guests = (email, permissions) => guestsAsJson([{ name: 'Name', email, permissions }]);

async function parametersOf({ resource, operation }) {
	const usual = { ...asClient(resource, operation, byId(501)), interest: 'INTERESTED' };
	if (resource !== 'guest' || operation === 'getAll') return usual;
	if (operation === 'planTable')
		return {
			resource,
			operation,
			guestRows: '={{ $input.all() }}',
			logRows: '={{ $input.all() }}',
		};
	const revoking = guests('guest7002@example.com', 'none');
	const changesOf = async (dryRun) =>
		(await run({ ...revoking, dryRun, options: { summary: true } })).rows[0].changes;
	const changes = operation.endsWith('Changes') && (await changesOf(operation === 'applyChanges'));
	return { ...revoking, operation, email: 'guest7002@example.com', changes };
}

test.each(allOperations())(
	'$resource: $operation changes nothing, and fails only if it would have',
	async (one) => {
		skipWaits();
		woodpecker.company(501).prospects.push(prospect(1, { campaigns: { 50101: 'ACTIVE' } }));
		const parameters = await parametersOf(one);
		woodpecker.reset(woodpecker.state);
		const withoutReports = () =>
			JSON.stringify(woodpecker.state, (key, value) =>
				['reports', 'nextId'].includes(key) ? undefined : value,
			);
		const writes = () => woodpecker.log.filter((line) => !/^GET|^POST \/v2\/reports/.test(line));

		const before = withoutReports();
		const { error } = await run(parameters, [{}], READ_ONLY);
		const { rows } = await run(parameters, [{}], { ...READ_ONLY, ...CONTINUE });
		expect([withoutReports(), writes()]).toEqual([before, []]);

		expect((await run(parameters)).error).toBeUndefined();
		if (!writes().length) return expect(error).toBeUndefined();
		expect([error.message, rows[0].error]).toEqual(
			Array(2).fill(expect.stringContaining("'Read Only'")),
		);
		expect(error.description).not.toMatch(/unknown|may have|already/);
	},
);

test('a dry run works', async () => {
	const { rows } = await run(
		{ ...guests('guest7002@example.com', 'none'), dryRun: true },
		[{}],
		READ_ONLY,
	);
	expect(rows[0].status).toBe('would_update');
});

test('a trigger cannot be published, but can be taken down', async () => {
	const saved = inLine({
		type: TRIGGER_TYPE,
		webhookId: 'secret',
		parameters: { events: ['prospect_replied'] },
	});
	const readOnly = () => loadTrigger(saved, { ...woodpecker.credential, readOnly: true });
	await expect(readOnly().create()).rejects.toThrow("'Read Only'");
	await loadTrigger(saved, woodpecker.credential).create();
	expect(woodpecker.state.own.webhooks).toHaveLength(1);
	await readOnly().remove();
	expect(woodpecker.state.own.webhooks).toEqual([]);
});

test('a publish that is refused leaves the live subscriptions alone', async () => {
	const trigger = (events, readOnly) =>
		loadTrigger(inLine({ type: TRIGGER_TYPE, webhookId: 'secret', parameters: { events } }), {
			...woodpecker.credential,
			readOnly,
		});
	await trigger(['prospect_replied'], false).create();
	const sent = [...woodpecker.log];
	await expect(trigger(['prospect_replied', 'prospect_saved'], true).create()).rejects.toThrow(
		"'Read Only'",
	);
	expect([woodpecker.state.own.webhooks.length, woodpecker.log]).toEqual([1, sent]);
});

describe('the HTTP Request node with this credential', () => {
	const BASE = 'https://api.example.com/rest';
	const isAllowed = (request, readOnly: unknown = true) =>
		new WoodpeckerApi()
			.authenticate({ apiKey: 'key', baseUrl: `${BASE}/ `, readOnly }, request)
			.then(
				() => true,
				({ message }) => !message.includes("'Read Only'"),
			);

	test.each([
		[{ url: `${BASE}/v1/me` }, true],
		[{ method: 'GET', uri: `${BASE}/v1/me` }, true],
		[{ method: 'post', uri: `${BASE}/v2/reports/open_rate?x=1` }, true],
		[{ method: 'POST', baseURL: BASE, url: '/v1/webhooks/unsubscribe' }, true],
		[{ method: 'POST', url: `${BASE}/v1/webhooks/subscribe` }, false],
		[{ method: 'DELETE', url: `${BASE}/v2/reports/messages` }, false],
		[{ method: 'POST', url: `${BASE}/v2/reports/../campaigns` }, false],
		[{ method: 'POST', url: `${BASE}/v2/campaigns?/v2/reports/messages` }, false],
		[{ method: 'POST', url: `${BASE}/v2/campaigns/1/run;/v2/reports/messages` }, false],
		[{ method: 'POST', url: 'not an address' }, false],
		[{ method: 'POST', url: 'https://other.example.com/v2/reports/messages' }, false],
		[{ url: `${BASE}/v2/agency/companies?name=api_keys` }, true],
		[{ url: `${BASE}/v2/agency/companies/501/api_keys` }, false],
		[{ uri: `${BASE}/v2/agency/companies/501/API%5Fkeys/?page=2` }, false],
		[{ url: `${BASE}/v1/agency/companies` }, false],
		[{ url: `${BASE}/v2/../v1//%61gency/companies/` }, false],
		[{ url: 'https://other.example.com/rest/v1/agency/companies' }, false],
	])('may send %j: %s', async (request, expected) =>
		expect(await isAllowed(request)).toBe(expected),
	);

	test.each([
		[false, true],
		[null, true],
		['false', true],
		['maybe', false],
	])('may write if the switch is %j: %s', async (readOnly, expected) =>
		expect(await isAllowed({ method: 'PUT', url: BASE }, readOnly)).toBe(expected),
	);
});
