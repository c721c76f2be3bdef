import { inboxMessage } from '../standIn/data';
import { byId, locator } from '../support/parameters';
import { summary, useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
const REPLY = { resource: 'message', operation: 'reply', body: '=Hi {{ $json.name }}' };
const PICKED = { ...locator('list', 71), cachedResultName: 'lead71@example.com: Re: 71' };
const MESSAGES = [71, 72].map((id) => ({
	id,
	name: `Lead ${id}`,
	from_email: `lead${id}@example.com`,
}));
const repliedTo = () => woodpecker.state.own.repliedTo;

beforeEach(() => void woodpecker.state.own.messages.push(inboxMessage(72)));

test.each([
	PICKED,
	byId('71'),
	byId("={{ $('Start').first().json.id }}"),
	byId('={{ $json.name ? 71 : 0 }}'),
])('differing replies to the fixed message %j are refused', async (messageId) => {
	const { error } = await run({ ...REPLY, messageId }, MESSAGES);
	expect([error.message, repliedTo()]).toEqual([
		'One person would get several different replies',
		[],
	]);
});

test('the rows name who got each reply, and which item only shared one', async () => {
	const dragged = await run({ ...REPLY, messageId: byId('={{ $json.id }}') }, MESSAGES);
	const shared = await run({ ...REPLY, messageId: PICKED, body: 'Hi' }, [{}, {}]);
	const typed = await run({ ...REPLY, messageId: byId('72'), body: 'Hi' }, [MESSAGES[0]]);
	expect(
		[...dragged.rows, ...shared.rows, ...typed.rows].map(({ to, status }) => `${to} ${status}`),
	).toEqual([
		'lead71@example.com sent',
		'lead72@example.com sent',
		'lead71@example.com sent',
		'lead71@example.com duplicate',
		'null sent',
	]);
	expect(repliedTo().join()).toBe([71, 72, 71, 72].map((id) => `lead${id}@example.com`).join());
});

test('one reply is mailed once although only one of its items knows the recipient', async () => {
	const messageId = byId('={{ $input.first().json.id }}');
	const { rows } = await run({ ...REPLY, messageId, body: 'Hi' }, MESSAGES);
	expect(rows.map(({ status }) => status)).toEqual(['sent', 'duplicate']);
	expect(repliedTo()).toEqual(['lead71@example.com']);
});

test.each([{ dryRun: true }, { options: { dryRun: true } }])(
	'%j shows who would get what',
	async (dryRun) => {
		const input = [72, 72, 404].map((id) => ({ id, name: 'Ann' }));
		const { rows } = await run({ ...REPLY, messageId: byId('={{ $json.id }}'), ...dryRun }, input);
		expect([rows[0], summary(rows), rows[2].to, repliedTo()]).toEqual([
			{ to: 'lead72@example.com', body: 'Hi Ann', message_id: 72, status: 'would_send' },
			['would_send', 'duplicate', 'would_send'],
			null,
			[],
		]);
	},
);

describe('a dry run', () => {
	beforeEach(() => woodpecker.reset());
	const preview = (item, options = {}) =>
		run(
			{
				resource: 'message',
				operation: 'reply',
				messageId: byId('={{ $json.id }}'),
				body: 'Hello',
				dryRun: true,
				options,
			},
			[item],
		);

	test('warns of a message that the chosen account does not show, although the item names its sender', async () => {
		expect((await preview(inboxMessage(72))).hints.join()).toMatch(/another account.*: 72\./);
		expect((await preview(inboxMessage(71))).hints.join()).not.toContain('account');
	});

	test.each([
		[{}, 'lead71@example.com'],
		[{ to: 'to@example.com' }, 'to@example.com'],
	])('shows who would really get it with %j', async (options, to) => {
		const { rows } = await preview({ id: 71, from_email: 'other@example.com' }, options);
		expect(rows[0].to).toBe(to);
	});
});
