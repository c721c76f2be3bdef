import { v1Error } from '../standIn/replies';
import { byId, byName } from '../support/parameters';
import { skipWaits, useWoodpecker } from '../support/scenario';
import { loadTrigger } from '../support/trigger';
import { inLine, TRIGGER_TYPE } from '../support/workflows';

const { woodpecker } = useWoodpecker();
const URL = 'https://n8n.example.com/webhook/secret/webhook';
const events = ['prospect_replied', 'link_clicked', 'email_opened'];
const foreign = { target_url: 'https://example.com/other', event: 'link_clicked' };
const webhooks = () => woodpecker.state.own.webhooks;
const triggerWith = (parameters = {}) =>
	loadTrigger(
		inLine({ type: TRIGGER_TYPE, webhookId: 'secret', parameters: { events, ...parameters } }),
		woodpecker.credential,
	);

describe('subscriptions', () => {
	test.each(['message', 204])(
		'are made for each event, starting from an empty list (%s)',
		async (nothingFound) => {
			woodpecker.behaviour.nothingFound = nothingFound;
			const trigger = triggerWith();
			expect(await trigger.exists()).toBe(false);
			await trigger.create();
			expect(webhooks()).toEqual(events.map((event) => ({ target_url: URL, event })));
			expect(await trigger.exists()).toBe(true);
		},
	);

	test('a partial set does not count, and its duplicates are success', async () => {
		webhooks().push({ target_url: URL, event: 'prospect_replied' }, foreign);
		expect(await triggerWith().exists()).toBe(false);
		await triggerWith().create();
		expect(webhooks()).toHaveLength(4);
	});

	test('unpublishing removes all of ours, and only ours', async () => {
		webhooks().push(foreign, { target_url: URL, event: 'task_done' });
		await triggerWith().create();
		await triggerWith().remove();
		expect(webhooks()).toEqual([foreign]);
	});

	test('a 409 for the limit on URLs fails, and leaves nothing behind', async () => {
		woodpecker.behaviour.urlsPerEvent = 1;
		webhooks().push(foreign);
		await expect(triggerWith().create()).rejects.toThrow(
			/refused another subscription.*link_clicked/,
		);
		expect(webhooks()).toEqual([foreign]);
	});

	test('a 409 for throttling is waited out, and is never success', async () => {
		skipWaits();
		const reply = v1Error(409, 'E_TOO_MANY_REQUESTS', 'busy');
		woodpecker.fault({ reply, times: 2 });
		await triggerWith().create();
		expect(webhooks()).toHaveLength(3);
		woodpecker.fault({ on: /\/subscribe/, reply });
		await expect(triggerWith({ events: ['task_done'] }).create()).rejects.toThrow('too busy');
	});

	test.each([200, 400])('lost answers leave nothing behind (absent pair: %i)', async (status) => {
		skipWaits();
		woodpecker.behaviour.unsubscribingAbsentPair = status;
		woodpecker.fault({ on: /\/subscribe/, after: 1, applied: true, reply: 'reset' });
		woodpecker.fault({ on: /unsubscribe/, times: 1, applied: true, reply: 'reset' });
		const error = await triggerWith()
			.create()
			.catch((error) => error);
		expect(error.message).toContain('did not answer');
		expect(error.message).not.toContain('may remain');
		expect(webhooks()).toEqual([]);
	});

	test('unpublishing does without the list, and says what it could not remove', async () => {
		await triggerWith().create();
		woodpecker.fault({ on: /^GET/, reply: { status: 403 } });
		woodpecker.fault({ on: /unsubscribe/, times: 1, reply: { status: 403 } });
		await expect(triggerWith().remove()).rejects.toThrow('They are: prospect_replied.');
		expect(webhooks()).toEqual([{ target_url: URL, event: 'prospect_replied' }]);
	});

	describe('with another address in its state', () => {
		const OLD = 'https://old.example.com/webhook/secret/webhook';
		function moved(
			options: object = { formerAddress: 'Old.example.com/' },
			url = OLD,
			endpoints = [{ url }],
		) {
			webhooks().push({ target_url: url, event: 'link_clicked' }, foreign);
			const saved = inLine({
				type: TRIGGER_TYPE,
				webhookId: 'secret',
				parameters: { events: ['link_clicked'], options },
			});
			return loadTrigger(
				{ ...saved, staticData: { 'node:Step 0': { endpoints } } },
				woodpecker.credential,
			);
		}

		test.each([
			[
				'a copy leaves the original alone',
				URL.replace('secret', 'original'),
				{ formerAddress: 'https://n8n.example.com' },
			],
			['a restored backup leaves production alone', OLD, {}],
			[
				'so does one that names an even older address',
				OLD,
				{ formerAddress: 'https://older.example.com' },
			],
		])('%s', async (_, url, options) => {
			const trigger = moved(options, url);
			await trigger.create();
			await trigger.remove();
			expect(webhooks()).toEqual([{ target_url: url, event: 'link_clicked' }, foreign]);
		});

		test('a named address is cleared even if it was never stored', async () => {
			await moved(undefined, OLD, []).remove();
			expect(webhooks()).toEqual([foreign]);
		});

		test('the old address makes room for the new one', async () => {
			woodpecker.behaviour.urlsPerEvent = 2;
			await moved().create();
			expect(webhooks()).toEqual([foreign, { target_url: URL, event: 'link_clicked' }]);
		});

		test('one that cannot be removed is tried again, and does not block publishing', async () => {
			const trigger = moved();
			woodpecker.fault({ on: /unsubscribe/, times: 1, reply: { status: 403 } });
			await trigger.create();
			expect(webhooks()).toHaveLength(3);
			await trigger.remove();
			expect(webhooks()).toEqual([foreign]);
		});
	});

	test('a failed check is an error, not "absent"', async () => {
		woodpecker.fault({ reply: { status: 401 } });
		await expect(triggerWith().exists()).rejects.toThrow('did not accept the API key');
	});

	test('go to the client company', async () => {
		const trigger = triggerWith({ account: 'client', companyId: byName('Example Client B') });
		await trigger.create();
		expect([webhooks().length, woodpecker.company(502).webhooks.length]).toEqual([0, 3]);
		await trigger.remove();
		expect(woodpecker.company(502).webhooks).toEqual([]);
	});

	test.each([
		[{ account: 'client', companyId: byId('') }, "'Client' has no value"],
		[{ account: 'client', companyId: byId(999) }, 'No client has this ID'],
		[{ filters: '={{ {} }}' }, "'Filters' cannot be filled by one expression"],
		[{ options: { formerAddress: 'not an address' } }, 'is not a web address'],
		[{ events: [] }, "'Events' has no value"],
		[{ events: ['prospect_sneezed'] }, "'Events' is not one of"],
		[{ filters: { campaignId: byId('') } }, "'Campaign' has no value"],
	])('%j is refused', async (parameters, message) => {
		await expect(triggerWith(parameters).create()).rejects.toThrow(message);
		expect(woodpecker.sent('POST')).toEqual([]);
	});
});

describe('deliveries', () => {
	const event = (id, campaign_id?) => ({
		method: 'prospect_replied',
		prospect: { id, campaign_id },
	});

	test('a batch or a bare object gives one item for each selected event', async () => {
		const batch = Array.from({ length: 100 }, (_, id) => event(id));
		expect(await triggerWith().receive(batch)).toEqual(batch);
		expect(await triggerWith().receive(event(1))).toEqual([event(1)]);
		expect(await triggerWith().receive([null, { method: 'task_done' }, event(2)])).toEqual([
			event(2),
		]);
	});

	test.each([
		[[]],
		[{}],
		['text'],
		[null],
		[[1, []]],
		[{ method: 5 }],
		[[{ method: 'task_done' }]],
	])('%j starts no execution', async (body) =>
		expect(await triggerWith().receive(body)).toBeUndefined(),
	);

	test('the campaign filter takes the ID as a number or as text', async () => {
		const wanted = [
			event(1, 4101),
			event(2, '4101'),
			{ method: 'link_clicked', email: { campaign_id: 4101 } },
		];
		const trigger = triggerWith({ filters: { campaignId: byId('4101') } });
		expect(await trigger.receive([...wanted, event(3, ''), event(4, 41010), event(5)])).toEqual(
			wanted,
		);
	});
});
