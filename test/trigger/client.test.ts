import { byId, byName } from '../support/parameters';
import { skipWaits, useWoodpecker } from '../support/scenario';
import { loadTrigger } from '../support/trigger';
import { TRIGGER_TYPE } from '../support/workflows';

const { woodpecker } = useWoodpecker();
const EVENT = { method: 'prospect_replied' };
const OF_A = [{ ...EVENT, client_id: 501, client_name: 'Example Client A' }];

function triggerFor(companyId, state = {}) {
	const parameters = { account: 'client', companyId, events: [EVENT.method] };
	const node = {
		name: 'Trigger',
		type: TRIGGER_TYPE,
		typeVersion: 1,
		webhookId: 'secret',
		parameters,
	};
	return loadTrigger(
		{ nodes: [node], staticData: { 'node:Trigger': state } },
		woodpecker.credential,
	);
}

beforeEach(() => void skipWaits());

describe.each([byId(501), byName('example client a')])('a trigger for %j', (companyId) => {
	test('names the client in each event, without a request', async () => {
		const trigger = triggerFor(companyId);
		await trigger.create();
		woodpecker.requests = [];
		expect([await trigger.receive([EVENT]), woodpecker.requests]).toEqual([OF_A, []]);
	});

	test.each([{}, { clientId: 502, clientName: 'Example Client B' }])(
		'looks it up if it has kept %j',
		async (state) => expect(await triggerFor(companyId, state).receive([EVENT])).toEqual(OF_A),
	);
});

test('if Woodpecker cannot be asked, no event passes for one of the own account', async () => {
	woodpecker.fault({ reply: { status: 503 } });
	expect(await triggerFor(byId(501)).receive([EVENT])).toEqual([{ ...OF_A[0], client_name: null }]);
	await expect(triggerFor(byName('Example Client A')).receive([EVENT])).rejects.toThrow(
		'could not handle',
	);
});
