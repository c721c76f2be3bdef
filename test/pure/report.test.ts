import {
	Totals,
	addTo,
	emptyLists,
	fillLists,
} from '../../nodes/Woodpecker/actions/guest/report/lists';
import { rowOf } from '../../nodes/Woodpecker/actions/guest/report/rows';
import { hasNews, summaryOf } from '../../nodes/Woodpecker/actions/guest/report/summary';
import { B, DRY, forGuest, forStranger, leftAlone, M, saying, trusted, update } from './requests';

function listsOf(totals, failed) {
	const lists = emptyLists(Infinity);
	for (const person of failed) addTo(lists, 'failed', () => ({ person, reason: person.error }));
	Array.from(fillLists(lists, totals));
	return lists;
}

const invite = (more?, email = 'new@example.com') => ({
	kind: 'invite',
	change: forStranger(email, more),
});
const notInvited = { kind: 'notInvited', change: forStranger('new@example.com') };
const skipped = { kind: 'skipped', change: leftAlone(1) };
const unchanged = (more?) => ({ kind: 'unchanged', change: forGuest(9, M, M, more) });

describe('a row', () => {
	const row = (outcome, held?, more = {}) => rowOf(outcome, { held, ...more });
	const guest = { company: 'Acme', company_id: 1, id: 1, email: 'guest1@example.com' };

	test('starts with what a person reads, and is verified only after a read-back', () => {
		expect(Object.entries(row(update(1, [], M), [], { isReadBack: true }))).toEqual(
			Object.entries({
				company: 'Acme',
				email: guest.email,
				change: 'Mailboxes granted',
				company_id: 1,
				id: 1,
				permissions: M,
				status: 'updated',
				name: 'Guest 1',
				previous_permissions: [],
				changed: true,
				verified: true,
			}),
		);
	});

	test.each([
		[update(1, M, [], DRY), M, { status: 'would_update', change: 'Mailboxes would be revoked' }],
		[update(1, M, ['a', 'b']), M, { change: 'A and B granted, Mailboxes revoked' }],
		[update(1, [], M), M, { change: 'No change', changed: false, previous_permissions: M }],
		[unchanged(), M, { status: 'unchanged', change: 'No change' }],
		[
			update(1, M, [], { onlyIfNoRowFailed: { reasonIfWritten: 'Absent.' } }),
			M,
			{ reason: 'Absent.' },
		],
		[trusted(1, []), undefined, { change: 'Set to none' }],
		[
			update(1, M, [], { until: { text: '2026-01-01', hasPassed: true } }),
			M,
			{ change: 'Mailboxes revoked (access expired after 2026-01-01)', until: '2026-01-01' },
		],
		[
			update(1, [], M, { until: { text: '2099-01-01' } }),
			[],
			{ change: 'Mailboxes granted', note: saying('only if a later run') },
		],
		[update(1, [], M, { email: 'Typed' }), [], { email: 'guest1@example.com' }],
		[{ ...skipped, change: { ...leftAlone(1), email: 'Typed' } }, M, { email: 'Typed' }],
		[invite(), undefined, { status: 'invited', change: 'Invited' }],
		[invite(DRY), undefined, { status: 'would_invite', change: 'Would be invited' }],
		[notInvited, undefined, { status: 'not_invited', change: 'Not a guest yet' }],
	])('says what happened (%#)', (outcome, held, fields) =>
		expect(row(outcome, held)).toMatchObject(fields),
	);

	test('says that its dry run would be refused', () =>
		expect(row(update(1, M, [], DRY), M, { isRefused: true }).would_be_refused).toBe(true));

	test('has only the fields that are true of it', () => {
		expect(row(update(1, [], []), [])).toStrictEqual({
			...guest,
			change: 'No change',
			permissions: [],
			status: 'updated',
			name: 'Guest 1',
			previous_permissions: [],
			changed: false,
		});
		expect(row(trusted(1, M))).toStrictEqual({
			company: 'Acme',
			change: 'Set to Mailboxes',
			company_id: 1,
			id: 1,
			permissions: M,
			status: 'updated',
		});
		expect(row(skipped)).toStrictEqual({
			...guest,
			change: 'No change',
			status: 'skipped',
			reason: 'Empty.',
		});
		expect(row(invite())).toStrictEqual({
			company: 'Acme',
			change: 'Invited',
			company_id: 1,
			email: 'new@example.com',
			name: 'New',
			requested_permissions: M,
			status: 'invited',
		});
	});
});

test('a row follows the earlier ones, but a real row follows no dry run', () => {
	const totals = new Totals();
	const outcomes = [
		update(1, [], M),
		update(1, [], ['a'], DRY),
		update(1, [], ['b'], DRY),
		update(1, [], []),
		update(1, [], M, { company: B }),
	];
	expect(outcomes.map((one) => totals.add(one))).toEqual([[], M, ['a'], M, []]);
	expect(totals.rows).toBe(5);
});

describe('a summary', () => {
	const FAILED = [{ row: 'row 2', error: 'Wrong.' }];
	function summary(outcomes, failed = [], remarks = {}) {
		const totals = new Totals();
		outcomes.forEach((one) => totals.add(one));
		return summaryOf(totals, listsOf(totals, failed), { notes: [], timeZone: 'UTC', ...remarks });
	}
	const counts = (outcomes) =>
		Object.fromEntries(Object.entries(summary(outcomes).counts).filter(([, count]) => count));

	test.each([
		[
			[update(1, [], M), update(2, M, []), update(3, M, ['a']), unchanged()],
			{ gained: 2, lost: 2, unchanged: 1 },
		],
		[[update(1, [], M), update(1, [], [])], { unchanged: 1 }],
		[
			[update(1, [], M, DRY), update(2, M, [], DRY), unchanged(DRY)],
			{ would_gain: 1, would_lose: 1, unchanged: 1 },
		],
		[
			[invite(), invite({}, 'NEW@example.com'), invite({ company: B }), invite(DRY)],
			{ invited: 2, would_invite: 1 },
		],
		[
			[notInvited, notInvited, skipped, trusted(1, M)],
			{ not_invited: 1, skipped: 1, unchecked: 1 },
		],
	])('counts people, not rows (%#)', (outcomes, expected) =>
		expect(counts(outcomes)).toEqual(expected),
	);

	test.each([
		[[update(1, [], M), unchanged()], [], 'All rows were applied'],
		[[invite()], [], 'All rows were applied'],
		[[update(2, [], M), notInvited], [], 'Some rows were not applied'],
		[[update(2, [], M), skipped], [], 'Some rows were not applied'],
		[[update(2, [], M), invite(DRY), skipped], [], 'Some rows were not applied'],
		[[unchanged(), notInvited], [], 'Nothing was changed'],
		[[update(1, M, M, DRY)], [], 'Dry run: Nothing was changed'],
		[
			[update(1, [], M, DRY), update(2, M, [], DRY), invite(DRY)],
			[],
			'Dry run: 3 changes would be made',
		],
		[[update(1, [], M, DRY)], FAILED, 'Dry run: Some rows failed'],
		[[], FAILED, 'All rows failed'],
	])('has a true title (%#)', (outcomes, failed, title) =>
		expect(summary(outcomes, failed).title).toBe(title),
	);

	test('starts with the losses', () => {
		const { text } = summary([update(1, [], M), update(2, M, [], DRY), update(3, M, [])], FAILED);
		expect(text).toMatch(
			/^Some rows failed. Lost: 1. Would lose: 1. Gained[^]*Lost \(1\):\n[^]*Would lose \(1\):\n[^]*Failed \(1\):\n[^]*Gained \(1\):\n/,
		);
	});

	test('has news only if somebody is changed, would be, or failed', () => {
		const news = (outcomes, failed = []) => {
			const totals = new Totals();
			outcomes.forEach((one) => totals.add(one));
			return hasNews(totals, listsOf(totals, failed));
		};
		expect(news([unchanged(), skipped, notInvited, update(2, M, M)])).toBe(false);
		expect([news([invite(DRY)]), news([trusted(1, M)]), news([], FAILED)]).toEqual([
			true,
			true,
			true,
		]);
	});

	test('says so if the real run would be refused', () =>
		expect(summary([update(1, M, [], DRY)], [], { isRefused: true }).title).toBe(
			'Dry run: A real run would be refused',
		));

	test('names everyone, and ends with the notes', () => {
		const outcomes = [
			update(2, [], M),
			update(3, M, []),
			trusted(1, [], { company: { id: 7 } }),
			invite(),
			skipped,
		];
		const { text, gained, failed, invited } = summary(outcomes, FAILED, {
			notes: ['A note.'],
			leftAlone: [],
		});
		expect([gained, failed]).toEqual([
			[{ company: 'Acme', email: 'guest2@example.com', permissions: M }],
			FAILED,
		]);
		expect(invited).toStrictEqual([{ company: 'Acme', email: 'new@example.com' }]);
		expect(text.split('\n\n')).toEqual([
			'Some rows failed. Lost: 1. Gained: 1. Invited: 1. Set without a look at what they held: 1. Skipped: 1. Already right: 0. Failed: 1.',
			'Lost (1):\n- Guest 3 (guest3@example.com) at Acme: Lost Mailboxes. Now.',
			'Failed (1):\n- Wrong.',
			'Gained (1):\n- Guest 2 (guest2@example.com) at Acme: Got Mailboxes. No end date.',
			'Invited (1):\n- New (new@example.com) at Acme: Woodpecker was asked to invite them, with Mailboxes. No end date.',
			'Set without a look at what they held (1):\n- guest 1 at client 7: Set to none. Now.',
			'Skipped (1):\n- guest1@example.com at Acme: Empty.',
			saying('An invitation changes nothing'),
			'A note.',
		]);
	});

	test.each([
		[['Acme'], '1 active client was left alone, because no row names them: "Acme".'],
		[['Acme', 'Borealis'], '2 active clients were'],
	])('names the clients %j that were left alone', (leftAlone, note) =>
		expect(summary([], [], { leftAlone })).toMatchObject({
			left_alone: leftAlone,
			text: saying(note),
		}),
	);
});
