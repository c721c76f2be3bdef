import { weeklyNews } from '../../examples/source/code/weeklyCheck';

const clients = [
	{ id: 1, name: 'A' },
	{ id: 2, name: 'B' },
];
const at = (index, more) => ({
	id: 9,
	client_id: clients[index].id,
	client_name: clients[index].name,
	...more,
});
const campaign = (index, queue) => at(index, { name: 'Spring', queue });

function news(given) {
	const campaigns = [campaign(0, 50), campaign(1, 50)];
	const { subject, html } = weeklyNews({
		settings: { FewestProspects: 50 },
		clients,
		mailboxes: [{}],
		campaigns,
		...given,
	});
	return [subject, ...html.split(/<[^>]*>/).filter(Boolean)];
}

test('says that all is well', () =>
	expect(news({})).toEqual([
		'Woodpecker this week. Broken mailboxes: 0. Campaigns running out: 0. Clients with no running campaign: 0.',
		expect.stringContaining('Every active client has a running campaign'),
	]));

test.each([
	[[campaign(0, 50)], ['B']],
	[[{}], ['A', 'B']],
])('names the clients that have no running campaign (%#)', (campaigns, names) =>
	expect(news({ campaigns })).toEqual([
		expect.stringContaining(`no running campaign: ${names.length}.`),
		'Active clients that have no running campaign',
		...names,
	]),
);

test('does not count a client that could not be read as one without a campaign', () =>
	expect(news({ campaigns: [campaign(0, 50), { error: 'B was not read.' }] })).toEqual([
		'Woodpecker this week. Not everything could be checked. Broken mailboxes: 0. Campaigns running out: 0.',
		'Active clients that have no running campaign, or could not be checked',
		'B',
		'This could not be checked',
		'B was not read.',
	]));

test('says once what stopped every node', () => {
	const down = [{ error: 'Down.' }];
	expect(news({ clients: down, mailboxes: down, campaigns: down }).slice(1)).toEqual([
		'This could not be checked',
		'Down.',
	]);
});

test('tells a campaign that has run out from one that was not counted', () =>
	expect(news({ campaigns: [campaign(0, 0), campaign(1, null)] })).toEqual([
		expect.stringMatching(/Not everything.*running out: 1/),
		'Campaigns with fewer than 50 prospects left',
		'A: Spring has 0 left.',
		'Woodpecker did not say how many prospects these campaigns have left',
		'B: Spring',
	]));

test("counts a mailbox once, and keeps Woodpecker's words as text", () => {
	const email = 'a@example.com';
	const mailboxes = [
		at(0, { email, type: 'SMTP', error_message: '<i>No</i>' }),
		at(0, { email, type: 'IMAP' }),
	];
	expect(news({ mailboxes })).toEqual([
		expect.stringContaining('Broken mailboxes: 1.'),
		'Broken mailboxes',
		'A: a@example.com cannot send. &#60;i&#62;No&#60;/i&#62;',
		'A: a@example.com cannot receive. It has to be reconnected.',
	]);
});
