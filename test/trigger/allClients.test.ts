import { HookContext } from 'n8n-core';

import stored from '../fixtures/v1.4/allClientsTrigger.json';
import { company } from '../standIn/data';
import { byId } from '../support/parameters';
import { skipWaits, useWoodpecker } from '../support/scenario';
import { loadTrigger } from '../support/trigger';
import { inLine, TRIGGER_TYPE } from '../support/workflows';

const { woodpecker } = useWoodpecker();
const URL = 'https://n8n.example.com/webhook/secret/webhook';
const events = ['prospect_replied', 'link_clicked'];
const EVENT = { method: 'prospect_replied' };
const addressOf = (id) => `${URL}?client=${id}`;
const subscribedClients = () =>
	woodpecker.state.companies.filter(({ webhooks }) => webhooks.length).map(({ id }) => id);
const messageOf = (step) =>
	step.then(
		() => '',
		({ message }) => message,
	);

function triggerWith(parameters = {}, state = {}, credential = {}) {
	const saved = inLine({
		type: TRIGGER_TYPE,
		webhookId: 'secret',
		parameters: { account: 'allClients', events, ...parameters },
	});
	const staticData = { 'node:Step 0': JSON.parse(JSON.stringify(state)) };
	return loadTrigger({ ...saved, staticData }, { ...woodpecker.credential, ...credential });
}

async function published(parameters = {}) {
	const trigger = triggerWith(parameters);
	await trigger.create();
	return trigger;
}

function addClients(count: number) {
	for (let id = 600; id < 600 + count; id++)
		woodpecker.state.companies.push(company(id, `Client ${id}`));
}

const warn = jest.fn();
beforeEach(() => {
	skipWaits();
	warn.mockClear();
	// The contexts of publishing and of deliveries inherit the same logger.
	jest
		.spyOn(Object.getPrototypeOf(HookContext.prototype), 'logger', 'get')
		.mockReturnValue({ warn, debug() {} });
});

describe('publishing', () => {
	test('gives each active client an address of its own', async () => {
		const trigger = await published();
		for (const id of [501, 502])
			expect(woodpecker.company(id).webhooks).toEqual(
				events.map((event) => ({ target_url: addressOf(id), event })),
			);
		expect(subscribedClients()).toEqual([501, 502]);
		expect(woodpecker.state.own.webhooks).toEqual([]);
		expect(await trigger.exists()).toBe(true);
		addClients(1);
		expect(await trigger.exists()).toBe(false);
	});

	test('overlaps the requests of 50 clients, and checks only one beforehand', async () => {
		addClients(48);
		woodpecker.latencyMs = 3;
		const trigger = triggerWith();
		expect(await trigger.exists()).toBe(false);
		await trigger.create();
		expect(subscribedClients()).toHaveLength(50);
		expect(woodpecker.log.filter((line) => line === 'GET /v2/webhooks')).toHaveLength(1);
		expect(Math.max(...woodpecker.sent('POST').map(({ inFlight }) => inFlight))).toBeGreaterThan(2);
	});

	test.each([[[502]], [['502']], [[502, 999]], ['example client b, 503']])(
		'leaves out %j',
		async (excludedClients) => {
			await published({ options: { excludedClients } });
			expect(subscribedClients()).toEqual([501]);
		},
	);

	test.each([
		[['Gone Ltd'], /No client has this name.*option 'Excluded Client Names or IDs'/],
		[[501, 502], 'no client to listen to'],
	])('is refused if %j are left out', async (excludedClients, message) => {
		await expect(published({ options: { excludedClients } })).rejects.toThrow(message);
		expect(woodpecker.sent('POST')).toEqual([]);
	});

	test.each([401, 403, 500])(
		'names a client that answers %i, and takes the rest back',
		async (status) => {
			addClients(10);
			woodpecker.fault({ client: 501, reply: { status } });
			const trigger = triggerWith();
			expect(await messageOf(trigger.exists())).toContain('Example Client A');
			const message = await messageOf(trigger.create());
			expect(message).toMatch(/Example Client A.*Excluded Client/);
			// Only a 500 leaves open whether it was subscribed.
			expect(message.includes('may remain')).toBe(status === 500);
			expect(subscribedClients()).toEqual([]);
			expect(await trigger.receive([EVENT], addressOf(502))).toBeUndefined();
			// n8n does this next, and must not be told of an error.
			expect(await trigger.remove()).toBe(true);
		},
	);

	test('names every client that has no place left, and spares their other addresses', async () => {
		addClients(1);
		woodpecker.behaviour.urlsPerEvent = 1;
		const foreign = { target_url: 'https://example.com/other', event: 'link_clicked' };
		for (const id of [502, 600]) woodpecker.company(id).webhooks.push(foreign);
		await expect(published()).rejects.toThrow(/another subscription.*Example Client B.*Client 600/);
		expect(woodpecker.state.companies.flatMap(({ webhooks }) => webhooks)).toEqual([
			foreign,
			foreign,
		]);
	});

	test.each([400, 403, 500])('blames no client if all answer %i', async (status) => {
		addClients(48);
		woodpecker.fault({ on: /webhooks/, reply: { status } });
		const message = await messageOf(published());
		expect(message).toContain(`The answer was ${status}`);
		expect(message).not.toMatch(/failed at|Excluded/);
		expect(message.match(/may remain at/g) ?? []).toHaveLength(status === 500 ? 10 : 0);
	});

	test.each([
		[403, true],
		[502, false],
	])('names ten of twelve that answer %i (advice to exclude: %s)', async (status, isAdvised) => {
		addClients(12);
		for (let client = 600; client < 612; client++)
			woodpecker.fault({ client, on: /\/subscribe/, reply: { status } });
		const message = await messageOf(published());
		expect(message).toMatch(/failed at (client "Client 6\d\d",? ){10}and 2 more\./);
		expect(message.includes('Excluded')).toBe(isAdvised);
	});

	test("gives no client another's cause", async () => {
		addClients(1);
		woodpecker.fault({ client: 502, reply: { status: 403 } });
		woodpecker.fault({ client: 600, reply: { status: 401 } });
		await expect(published()).rejects.toThrow(
			/does not let.*failed at client "Example Client B"\./,
		);
	});

	test('takes back a subscription whose answer was lost, even without the list', async () => {
		woodpecker.fault({ client: 502, on: /\/subscribe/, applied: true, reply: 'reset' });
		woodpecker.fault({ on: /^GET .*webhooks/, reply: { status: 403 } });
		await expect(published()).rejects.toThrow(/did not answer.*Example Client B/);
		expect(subscribedClients()).toEqual([]);
	});

	test("clears each client's former address", async () => {
		const target_url = addressOf(502).replace('n8n.', 'old.');
		woodpecker.company(502).webhooks.push({ target_url, event: 'link_clicked' });
		await published({ options: { formerAddress: 'old.example.com' } });
		expect(woodpecker.company(502).webhooks).toEqual(
			events.map((event) => ({ target_url: addressOf(502), event })),
		);
	});
});

describe('a delivery', () => {
	test('gets the client of its address, whatever it says itself, without a request', async () => {
		const trigger = await published({ filters: { campaignId: byId('4101') } });
		woodpecker.requests = [];
		expect(await trigger.receive([{ ...EVENT, client_id: 501 }], addressOf(502))).toEqual([
			{ ...EVENT, client_id: 502, client_name: 'Example Client B' },
		]);
		expect(woodpecker.requests).toEqual([]);
	});

	test.each([URL, ...['', 502, 503, 999, '501x'].map(addressOf)])(
		'to %s starts nothing',
		async (address) => {
			const trigger = await published({ options: { excludedClients: [502] } });
			expect(await trigger.receive([{ ...EVENT, client_id: 501 }], address)).toBeUndefined();
			expect(warn).toHaveBeenCalledWith(expect.stringContaining('dropped events'));
		},
	);

	test.each([{ account: 'own' }, { account: 'client', companyId: byId(501) }])(
		"to another client's address does not pass for one of %j",
		async (parameters) => {
			const trigger = await published(parameters);
			expect(await trigger.receive([EVENT], addressOf(502))).toBeUndefined();
		},
	);
});

describe('unpublishing', () => {
	test.each([true, false])(
		'leaves renamed and deactivated clients (state saved: %s)',
		async (isSaved) => {
			const trigger = await published();
			woodpecker.company(501).name = 'Renamed';
			woodpecker.company(502).active = false;
			await triggerWith({}, isSaved ? trigger.state() : {}).remove();
			expect(subscribedClients()).toEqual([]);
		},
	);

	test('does without the list of clients, unless it has stored none', async () => {
		const trigger = await published();
		woodpecker.fault({ on: /companies/, reply: { status: 403 } });
		await expect(triggerWith().remove()).rejects.toThrow('does not let');
		await trigger.remove();
		expect(subscribedClients()).toEqual([]);
	});

	test.each([401, 403, 500])(
		'goes on past a client that answers %i, and names it',
		async (status) => {
			addClients(10);
			const trigger = await published();
			woodpecker.fault({ client: 501, reply: { status } });
			await expect(trigger.remove()).rejects.toThrow(
				/may remain.*Example Client A.*prospect_replied/,
			);
			expect(warn).toHaveBeenCalledWith(expect.stringContaining('Example Client A'));
			expect(subscribedClients()).toEqual([501]);
		},
	);

	test('says nothing of a refusing client that it never subscribed at', async () => {
		woodpecker.fault({ client: 503, reply: { status: 401 } });
		await (await published()).remove();
		expect(warn).not.toHaveBeenCalled();
	});

	test('what remained starts nothing, blocks no publish, and is tried again', async () => {
		const first = await published();
		woodpecker.company(501).active = false;
		woodpecker.fault({ client: 501, reply: { status: 401 } });
		await expect(first.remove()).rejects.toThrow('may remain');
		const second = triggerWith({}, first.state());
		await second.create();
		expect(await second.receive([EVENT], addressOf(501))).toBeUndefined();
		woodpecker.reset(woodpecker.state);
		await triggerWith({ account: 'own' }, second.state()).create();
		expect(subscribedClients()).toEqual([]);
	});

	test('under Read Only leaves every client, but not a former address, which may be live', async () => {
		const trigger = await published();
		const live = { target_url: addressOf(502).replace('n8n.', 'old.'), event: 'link_clicked' };
		woodpecker.company(502).webhooks.push(live);
		await triggerWith({ options: { formerAddress: 'old.example.com' } }, trigger.state(), {
			readOnly: true,
		}).remove();
		expect(woodpecker.state.companies.flatMap(({ webhooks }) => webhooks)).toEqual([live]);
	});
});

test('a stored trigger keeps its addresses and its names', async () => {
	const [{ url }] = stored.staticData['node:Trigger'].endpoints;
	woodpecker.company(501).webhooks.push({ target_url: url, event: EVENT.method });
	const trigger = loadTrigger(structuredClone(stored), woodpecker.credential);
	expect(await trigger.receive([EVENT], url)).toEqual([
		{ ...EVENT, client_id: 501, client_name: 'A Former Name' },
	]);
	expect(await trigger.exists()).toBe(true);
	await trigger.remove();
	expect(subscribedClients()).toEqual([]);
});
