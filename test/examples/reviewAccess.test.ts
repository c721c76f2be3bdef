import {
	reviewMails,
	reviewPage,
	reviewReport,
	reviewsOf,
	thoseWhoGo,
} from '../../examples/source/code/reviewAccess';

const [Manager, now] = ['manager@example.com', '2027-01-02T08:00:00Z'];
const [OWNER, VIEWER] = ['owner@example.com', 'viewer@example.com'];
const guests = [
	{ email: OWNER, name: 'Pat', holds: true },
	{ email: VIEWER, name: 'Sam', holds: false },
];
const review = { company: 'A', company_id: 1, contact: 'Owner@example.com', guests, Manager };
const saying = (words) => expect.stringMatching(words);

test('asks the one contact of each client that has guests, about those alone', () => {
	const clients = [[OWNER], [], [OWNER, VIEWER], []].map((contacts, index) => ({
		company: 'ABCD'[index],
		company_id: index + 1,
		contacts,
	}));
	const all = [1, 2, 3].map((id) => ({
		id,
		company_id: id,
		email: `${id}@example.com`,
		permissions: [],
	}));
	expect(
		reviewsOf({
			settings: { Manager },
			listed: { clients, notes: ['A stray row.'] },
			guests: [...all, { error: 'E is down.' }],
			now,
		}),
	).toMatchObject({
		reviews: [{ company: 'A', contact: OWNER, guests: [{ email: '1@example.com', holds: false }] }],
		problems: [
			'E is down.',
			'A stray row.',
			saying('^B was not asked'),
			saying('^C was not asked'),
		],
	});
});

test('says once what kept the clients from being read', () => {
	const down = { error: 'Down.' };
	expect(reviewsOf({ settings: {}, listed: down, guests: [down], now })).toMatchObject({
		reviews: [],
		problems: ['Down.'],
	});
});

test('the page says who holds Mailboxes, and offers each guest', () =>
	expect(reviewPage({ review })).toMatchObject({
		page: saying(/Pat \(owner@example.com\), with Mailboxes<.*Sam \(viewer@example.com\)</),
		fields: [{ fieldOptions: { values: [{ option: OWNER }, { option: VIEWER }] } }],
	}));

test.each([
	[[VIEWER, 'stranger@example.com'], [VIEWER], 'Review: remove'],
	[VIEWER, [VIEWER], 'Review: remove'],
	[undefined, [], 'Review: keep'],
])('the answer %j', (ticked, going, What) =>
	expect(thoseWhoGo({ review, ticked, now })).toMatchObject({
		wanted: going.map((email) => ({ email, company_id: 1, permissions: [] })),
		log: [{ What: 'Review: keep' }, { Who: VIEWER, What, DecidedBy: review.contact }],
	}),
);

const saved = { plan: { rows: [{}] }, written: [{ updatedAt: now }] };
const nobody = { going: { wanted: [] }, summary: undefined, saved: {} };
test.each([
	['no longer have', undefined, {}],
	['All guests of A stay', undefined, { ...nobody, table: [{}] }],
	[
		'All guests of A stay',
		'should stay.*Access Log could not',
		{ ...nobody, saved: { logged: [{}] } },
	],
	['in full', 'tries again.*The cause', { summary: { counts: { failed: 1 }, html: 'The cause' } }],
	['in full', 'gives their access back', { table: [{}], saved: {} }],
	['in full', 'gives their access back', { saved: { ...saved, written: [{}] } }],
])('the contact reads "%s", and the manager %s', (toContact, toManager, given) =>
	expect(
		reviewMails({
			review,
			going: { wanted: [{ email: OWNER }] },
			summary: { counts: { failed: 0 } },
			table: [{ Email: OWNER }],
			saved,
			...given,
		}),
	).toMatchObject([
		...(toManager ? [{ to: Manager, html: saying(toManager) }] : []),
		{ to: review.contact, html: saying(toContact) },
	]),
);

describe('the report', () => {
	const report = (log, one = review) =>
		reviewReport({ started: { reviews: [one], problems: ['B failed.'], startedAt: now }, log })
			.html;
	const answered = (ticked, one = review, at = now) =>
		thoseWhoGo({ review: one, ticked, now: at }).log;

	test('names whom to remove, and a contact who kept their own access', () =>
		expect(report(answered([VIEWER]))).toMatch(
			/answered: 1.*by hand.*viewer@example.com at A.*their own access.*A \(Owner@example.com\).*B failed/,
		));

	test.each([
		['struck themselves', [OWNER], review],
		['holds nothing', [], { ...review, contact: VIEWER }],
		['is no guest', [], { ...review, contact: 'other@example.com' }],
	])('does not name a contact who %s', (_, ticked, one) =>
		expect(report(answered(ticked, one), one)).not.toContain('their own access'),
	);

	test.each([[[{}]], [answered([VIEWER], review, '2026-10-01T08:00:00Z')]])(
		'counts no answer in an empty log, or from an earlier review (%#)',
		(log) => {
			expect(report(log)).toMatch(/answered: 0.*have not answered/);
			expect(report(log)).not.toMatch(/by hand|their own/);
		},
	);

	test.each([{ error: 'No table.' }, review])('says that the log could not be read (%#)', (item) =>
		expect(report([item])).toMatch(/^<p[^>]*>The table Access Log could not be read.*B failed/),
	);
});
