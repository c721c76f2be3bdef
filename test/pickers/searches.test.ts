import { generatedCompanies, inboxMessage } from '../standIn/data';
import { v2Error } from '../standIn/replies';
import { byId, byName, locator } from '../support/parameters';
import { useWoodpecker } from '../support/scenario';

const { woodpecker, pick } = useWoodpecker();

test('companies are listed by name, with inactive ones marked', async () => {
	expect(await pick('searchCompanies')).toEqual([
		{ name: 'Example Client A', value: 501 },
		{ name: 'Example Client B', value: 502 },
		{ name: 'Example Former Client (inactive)', value: 503 },
	]);
});

test('the search covers every page, by name or ID', async () => {
	woodpecker.state.companies = generatedCompanies(120, 0);
	expect(await pick('searchCompanies')).toHaveLength(120);
	expect(await pick('searchCompanies', {}, ' cLIENT 119')).toEqual([
		{ name: 'Client 119', value: 119 },
	]);
});

test.each([locator('list', 502), byId('502'), byName('example client b')])(
	'guests of %j are listed by name and email, without the team',
	async (companyId) => {
		expect(await pick('searchGuests', { companyId })).toEqual([
			{ name: 'Guest 7004 (guest7004@example.com)', value: 7004 },
			{ name: 'Guest 7005 (guest7002@example.com)', value: 7005 },
		]);
		expect(await pick('searchGuests', { companyId }, '7002@')).toHaveLength(1);
	},
);

test.each([
	[locator('list', ''), 'Choose a client first'],
	[byId('={{ $json.company }}'), 'Execute the earlier nodes first'],
	[byId(null), 'Execute the earlier nodes first'],
])('with the company %j, a list says: %s', async (companyId, advice) => {
	await expect(pick('searchGuests', { companyId })).rejects.toThrow(advice);
	const campaign = {
		resource: 'campaign',
		account: 'client',
		companyId,
		targetCompanyId: companyId,
	};
	for (const [method, operation] of [
		['getMailboxes', 'create'],
		['getTargetMailboxes', 'copy'],
	])
		expect(await pick(method, { ...campaign, operation })).toEqual([
			{ name: expect.stringContaining(advice), value: '' },
		]);
});

test('the newest messages are listed in their order', async () => {
	woodpecker.state.own.messages = Array.from({ length: 120 }, (_, n) => inboxMessage(500 - n));
	const entries = await pick('searchMessages', { resource: 'message', operation: 'reply' });
	expect([entries.length, entries[0]]).toEqual([
		100,
		{ name: 'lead500@example.com: Re: 500', value: 500 },
	]);
});

test('a failure is shown instead of an empty list', async () => {
	woodpecker.fault({ reply: v2Error(401, 'Invalid api key') });
	await expect(pick('searchCompanies')).rejects.toThrow('did not accept the API key');
});
