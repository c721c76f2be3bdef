import { inboxMessage } from '../standIn/data';
import { ok } from '../standIn/replies';
import { byEmail, byId, byName } from '../support/parameters';
import { CONTINUE, summary, useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
const own = () => woodpecker.state.own;
const getAll = (parameters) =>
	run({ resource: 'message', operation: 'getAll', returnAll: true, ...parameters });
const reply = (parameters, input = [{}], settings = CONTINUE) =>
	run(
		{ resource: 'message', operation: 'reply', messageId: '71', body: 'Hi', ...parameters },
		input,
		settings,
	);

describe('Get Many', () => {
	test.each([
		[{}, 120, 3],
		[{ returnAll: false, limit: 51 }, 51, 2],
	])('%j follows the cursor as far as needed', async (parameters, count, requests) => {
		own().messages = Array.from({ length: 120 }, (_, n) => inboxMessage(n + 1));
		expect((await getAll(parameters)).rows.map(({ id }) => id)).toEqual(
			own()
				.messages.slice(0, count)
				.map(({ id }) => id),
		);
		expect(woodpecker.requests).toHaveLength(requests);
	});

	test.each([
		[{ mailboxIds: [410] }, { mailbox_ids: 411 }],
		[
			{ campaignId: byName('Spring 41'), read: false },
			{ campaign_ids: 4101, read: false },
		],
		[{ prospectStatus: 'OPT_OUT', outOfCampaign: false }, { prospect_status: 'OPT_OUT' }],
		[{ interestLevel: '=Maybe later' }, { prospect_interest_level: 'MAYBE_LATER' }],
		[
			{ outOfCampaign: true, searchPhrases: 'a&b=c, other' },
			{ out_of_campaign: 'YES', search_phrases: 'a&b=c' },
		],
	])('%j filters', async (filters, filed) => {
		own().messages.push(inboxMessage(1, filed));
		expect((await getAll({ filters })).rows.map(({ id }) => id)).toEqual([1]);
	});

	test.each([
		[{ prospectStatus: 'BOUNCED', interestLevel: 'INTERESTED' }, 'cannot be used together'],
		[{ interestLevel: 'INTERESTED', outOfCampaign: true }, 'cannot be used together'],
		[{ searchPhrases: 'ab' }, 'limits'],
	])('%j is refused', async (filters, message) => {
		expect((await getAll({ filters })).error.message).toContain(message);
		expect(woodpecker.requests).toEqual([]);
	});

	test('a message of any shape is passed on, and a cursor that repeats is an error', async () => {
		woodpecker.fault({ times: 1, reply: ok({ content: [{ error: 'bounced' }] }) });
		expect((await getAll({})).rows).toEqual([{ error_message: 'bounced' }]);
		woodpecker.fault({ reply: ok({ content: [{}], pagination: { next_page_cursor: 'same' } }) });
		expect((await getAll({})).error.message).toContain('cannot read');
	});
});

describe('Reply', () => {
	test.each([
		[{}, '&lt;b&gt;1 &amp; 2<br><br>Bye'],
		[{ format: 'html' }, '<b>1 & 2\r\n\nBye'],
	])('with %j sends only the body', async (parameters, html) => {
		expect((await reply({ body: '<b>1 & 2\r\n\nBye', ...parameters })).rows).toEqual([
			{ message_id: 71, to: null, status: 'sent' },
		]);
		expect(own().replies).toEqual([{ message: 71, body: { html } }]);
	});

	test('sends its options under their wire names', async () => {
		await reply({
			options: {
				mailboxId: byEmail('sender410@example.com'),
				to: 'A <a@example.com>',
				cc: 'b@example.com; c@example.com',
				bcc: '',
				subject: 'Re: Hi\n',
				quoteOriginal: true,
			},
		});
		expect(own().replies).toEqual([
			{
				message: 71,
				body: { html: 'Hi' },
				mailbox_id: 410,
				to: 'a@example.com',
				cc: 'b@example.com,c@example.com',
				subject: 'Re: Hi',
				quote_original_message: true,
			},
		]);
	});

	test.each([
		[{ options: { subject: 'Hi\r\nBcc: x@example.com' } }, 'line break'],
		[{ options: { to: 'A\n<a@example.com>' } }, 'line break'],
		[{ options: { cc: 'a@example.com\nb@example.com' } }, 'line break'],
		[{ options: { bcc: '={{ ["a@example.com\\nb@example.com"] }}' } }, 'line break'],
		[{ options: { to: '={{ $json.typo }}' } }, "'To' has no value"],
		[{ options: { mailboxId: byId(5010) } }, 'No mailbox'],
		[{ body: '={{ $json.typo }}' }, "'Body' has no value"],
		[{ body: 'Hi {{FIRST_NAME}}' }, 'snippet'],
		[{ messageId: '71/../72' }, 'not a valid ID'],
		[{ messageId: '72' }, 'could not find'],
	])('%j mails nobody', async (parameters, cause) => {
		expect((await reply(parameters)).rows[0].error).toContain(cause);
		expect(own().replies).toEqual([]);
	});

	test.each([{ status: 500 }, 'reset'])(
		'is mailed once for equal items, and not again after %j',
		async (answer) => {
			woodpecker.fault({ applied: true, reply: answer });
			const { rows } = await reply({}, [{}, {}], {
				...CONTINUE,
				retryOnFail: true,
				waitBetweenTries: 1,
			});
			expect(summary(rows)).toEqual(Array(2).fill(expect.stringContaining('outcome is unknown')));
			expect(own().replies).toHaveLength(1);
		},
	);
});

test('an inbox is an error if a page that was promised is only a message', async () => {
	woodpecker.state.own.messages.push(
		...Array.from({ length: 120 }, (_, n) => inboxMessage(n + 100)),
	);
	woodpecker.fault({ after: 1, reply: ok({ message: 'Down' }) });
	const { error } = await run({ resource: 'message', operation: 'getAll', returnAll: true });
	expect(error.description).toContain('a list of messages');
});
