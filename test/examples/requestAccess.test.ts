import {
	answerTo,
	decisionOn,
	reminders,
	requestMails,
} from '../../examples/source/code/requestAccess';

const [email, Manager, lastDay] = ['guest@example.com', 'manager@example.com', '2027-01-20'];
const place = (more?) => ({
	company: 'A',
	email,
	name: 'Pat',
	until: lastDay,
	changed: true,
	row_gives: 'no permission',
	has_row: true,
	has_it: false,
	...more,
});
const request = { company: 'A', email, lastDay, Manager };
const saying = (words) => expect.stringMatching(words);

describe('the answer on the form', () => {
	const answer = (compared, form = {}) =>
		answerTo({
			form: { Email: email, 'Last day': lastDay, ...form },
			settings: { Manager },
			compared,
			today: '2027-01-02',
		});

	test.each(['2027-01-02', '9999-12-31', 'soon', undefined])('refuses the day %s first', (day) =>
		expect(answer({ error: 'Bad.' }, { 'Last day': day })).toEqual({
			title: 'Your request was not sent',
			html: saying('still to come'),
		}),
	);

	test.each([
		['is not a guest', {}],
		['several clients', { wanted: [place()], unchanged: [place()] }],
		['at least until that day', { unchanged: [place({ has_it: true })] }],
		['no end date', { unchanged: [place({ has_it: true, until: undefined })] }],
	])('says "%s", and mails nobody', (words, compared) =>
		expect(answer(compared)).toEqual({ title: expect.any(String), html: saying(words) }),
	);

	test.each([
		['Refused.', { error: 'Refused.' }],
		['would never end', { wanted: [place({ has_row: false })] }],
	])('tells only the manager "%s"', (words, compared) =>
		expect(answer(compared)).toEqual({
			title: 'Your request was not sent',
			html: expect.not.stringContaining(words),
			mail: expect.objectContaining({ to: Manager, html: saying(words) }),
		}),
	);

	test('sends the receipt to the address that Woodpecker has', () => {
		const { mail, request } = answer({ wanted: [place()] }, { Email: `Pat <${email}>` });
		expect([mail.to, mail.html]).toEqual([email, saying('at A until 20 January 2027')]);
		expect(request.page).toContain('They have no permission now');
		expect(request.page).not.toMatch(/longer|offboarded|reason|their client/);
	});

	test.each([
		['They have Mailboxes now', { changed: false }, {}],
		['lasts longer', { until: undefined }, {}],
		['offboarded on 1 January 2027', { offboarded: '1 January 2027' }, {}],
		['&#34;B&#34; as their client', {}, { Client: 'B' }],
		['reason: &#60;i&#62;', {}, { Reason: '<i>' }],
	])('shows the manager "%s"', (words, more, form) =>
		expect(answer({ wanted: [place(more)] }, form).request.page).toContain(words),
	);
});

describe('the decision', () => {
	const APPROVED = { data: { Decision: 'Approve' } };
	const DECLINED = { data: { Decision: 'Decline' } };
	const decide = (given) =>
		decisionOn({
			request,
			answer: APPROVED,
			compared: { wanted: [place()] },
			now: `${lastDay}T23:00:00-05:00`,
			...given,
		});
	const mails = (given) => requestMails({ request, decision: { log: [] }, saved: {}, ...given });

	test('grants on the last day, also where the log wrongly says that they have it', () =>
		expect(decide({ compared: { wanted: [place({ has_it: true })] } })).toEqual({ log: [] }));

	test.each([
		['could not be sent', 'Request not answered', '', { answer: { error: 'Down.' } }],
		['Nobody decided', 'Request not answered', '', { answer: { request } }],
		['It was declined', 'Request declined', Manager, { answer: DECLINED }],
		['last day had passed', 'Request left out', Manager, { now: '2027-01-21T00:00:00Z' }],
		[
			'because they left',
			'Request left out',
			Manager,
			{ compared: { left_out: [place({ reason: 'they left' })] } },
		],
		['No table.', 'Request left out', Manager, { compared: { error: 'No table.' } }],
		[
			'keep its end',
			'Request left out',
			Manager,
			{ compared: { wanted: [place({ has_row: false })] } },
		],
	])('grants nothing, and logs it: %s', (words, What, DecidedBy, given) => {
		const decision = decide(given);
		expect([decision, mails({ decision })]).toMatchObject([
			{ obstacle: expect.any(String), log: [{ Who: email, Client: 'A', What, DecidedBy }] },
			[
				{ to: Manager, html: saying(words) },
				{ to: email, html: saying('was not granted') },
			],
		]);
	});

	test.each([APPROVED, DECLINED, {}])(
		'says what another decision has given, after %j',
		(answer) => {
			const left_out = [
				place({ reason: 'written', has_it: true, row_gives: 'Mailboxes until then' }),
			];
			const told = mails({ decision: decide({ answer, compared: { left_out } }) });
			expect(told.map(({ html }) => html)).toEqual(
				Array(2).fill(saying('until then at A already')),
			);
			expect(JSON.stringify(told)).not.toContain('not granted');
		},
	);

	const summary = { counts: { failed: 0 }, wanted: [{ until: lastDay }], html: 'The cause.' };
	test.each([
		['was approved', /at A until 20 January 2027/, /at A until 20 January 2027/, {}],
		['was approved', /at A\./, /at A\./, { summary: { ...summary, wanted: [{}] } }],
		['was approved', /Access Log could not/, /now have/, { saved: { logged: [{}] } }],
		[
			'is not finished',
			/The cause/,
			/did not confirm/,
			{ summary: { ...summary, counts: { failed: 1 } } },
		],
		['is not finished', /next Sync reverses/, /may end early/, { saved: { plan: { rows: [{}] } } }],
	])('%s: %s', (subject, toManager, toGuest, given) =>
		expect(mails({ summary, ...given })).toEqual([
			{ to: Manager, subject: saying(subject), html: saying(toManager) },
			{ to: email, subject: saying(subject), html: saying(toGuest) },
		]),
	);
});

describe('the reminders', () => {
	const row = (id, more?) => ({
		id,
		company_id: 1,
		company: 'A',
		email: `${id}@example.com`,
		status: 'unchanged',
		permissions: ['mailboxes'],
		until: lastDay,
		...more,
	});
	const remind = (...rows) => reminders({ settings: { Manager }, rows, day: lastDay });

	test('go once to each holder whose longest row ends on that day', () =>
		expect(
			remind(
				row(1),
				row(1),
				row(1, { until: '2027-01-10' }),
				row(2, { until: undefined }),
				row(2),
				row(3, { until: '2027-01-21' }),
				row(4, { status: 'would_update' }),
				row(5, { permissions: [] }),
				{ error: 'Mistyped.' },
			),
		).toMatchObject([{ to: '1@example.com', subject: saying('ends on 20 January 2027') }]));

	test('become an alarm if every row fails', () =>
		expect(remind({ error: 'Down.' })).toMatchObject([{ to: Manager, html: saying('Down.') }]));
});
