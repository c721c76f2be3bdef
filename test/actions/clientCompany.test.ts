import { prospect } from '../standIn/data';
import { allOperations, asClient } from '../support/operations';
import { byId, byName } from '../support/parameters';
import { ERROR_OUTPUT, pairing, skipWaits, useWoodpecker } from '../support/scenario';

const { woodpecker, run, pick } = useWoodpecker();

const operations = allOperations()
	.filter(({ fields }) => fields.some(({ name }) => name === 'account'))
	.map(({ resource, operation }) => [resource, operation]);

const beyondLookUp = () =>
	woodpecker.requests.filter(({ path }) => path !== '/v2/agency/companies');

beforeEach(() => {
	skipWaits();
	woodpecker.company(501).prospects.push(prospect(1, { campaigns: { 50101: 'ACTIVE' } }));
});

describe.each(operations)('%s: %s', (resource, operation) => {
	test('sends x-company-id with every request', async () => {
		const { error } = await run(asClient(resource, operation, byName('example client a')));
		expect(error).toBeUndefined();
		expect([...new Set(beyondLookUp().map(({ headers }) => headers['x-company-id']))]).toEqual([
			'501',
		]);
	});

	test("never falls back to the agency's own account", async () => {
		const input = [
			{ note: 'no ID' },
			{ id: '', note: 'blank' },
			{ id: 999 },
			{ id: '501\r\nx: y' },
		];
		const { failed } = await run(
			asClient(resource, operation, byId('={{ $json.id }}')),
			input,
			ERROR_OUTPUT,
		);
		expect(pairing(failed)).toEqual([0, 1, 2, 3]);
		expect(beyondLookUp()).toEqual([]);
	});

	test('reports a refusal on the error output', async () => {
		woodpecker.fault({
			on: /^(?!GET \/v2\/agency|GET \/v1\/campaign_list)/,
			reply: { status: 403 },
		});
		if (resource === 'campaign') woodpecker.fault({ on: /campaign_list/, reply: { status: 403 } });
		const parameters = { ...asClient(resource, operation, byId(501)), campaignId: byId(50101) };
		const { rows, failed } = await run(parameters, [{}], ERROR_OUTPUT);
		expect([rows, failed.map(({ json }) => json.error)]).toEqual([
			[],
			[expect.stringContaining('403')],
		]);
	});
});

test('items for different clients never share a request', async () => {
	const parameters = asClient('prospect', 'upsert', byId('={{ $json.id }}'));
	await run({ ...parameters, email: 'new@example.com' }, [{ id: 502 }, { id: 503 }]);
	expect([502, 503].map((id) => woodpecker.company(id).prospects.length)).toEqual([1, 1]);
	expect(woodpecker.state.own.prospects).toEqual([]);
});

test('the campaign picker lists the chosen account', async () => {
	const own = { resource: 'campaign', operation: 'get' };
	expect(await pick('searchCampaigns', own, 'spring')).toEqual([
		{ name: 'Spring 41 (running)', value: 4101 },
	]);
	expect(
		await pick('searchCampaigns', { ...own, account: 'client', companyId: byId(502) }, 'spring'),
	).toEqual([{ name: 'Spring 502 (running)', value: 50201 }]);
	await expect(pick('searchCampaigns', { ...own, account: 'client' })).rejects.toThrow(
		'Choose a client first',
	);
});
