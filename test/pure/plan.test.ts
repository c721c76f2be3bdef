import { skipAfterFailure } from '../../nodes/Woodpecker/actions/guest/apply/apply';
import { ClientPlan } from '../../nodes/Woodpecker/actions/guest/plan/plan';
import { Unlisted } from '../../nodes/Woodpecker/actions/guest/sync/unlisted';
import { RowRecord } from '../../nodes/Woodpecker/runner/row';
import {
	A,
	B,
	DRY,
	forGuest,
	forStranger,
	forTrustedId,
	leftAlone,
	M,
	saying,
	told,
	update,
	user,
} from './requests';

function planned(changes, rules = {}, mailed = []) {
	const plan = new ClientPlan(changes, rules, mailed);
	return changes.map((change) => told(() => plan.outcomeOf(change)));
}
const kinds = (...args) => planned(...args).map((one) => one.kind ?? one);

describe('a guest', () => {
	test('is updated only if something differs', () => {
		const changes = [forGuest(1, [], M), forGuest(2, M, ['MAILBOXES']), forGuest(3, [], [])];
		expect(kinds(changes)).toEqual(['update', 'unchanged', 'unchanged']);
	});

	test('is always sent if their ID is trusted', () => {
		const unread = forTrustedId(2, []);
		expect(kinds([forGuest(1, M, M, { previewsTrustedId: true }), unread])).toEqual([
			'update',
			'update',
		]);
	});

	test.each([
		[{}, {}, 'update'],
		[{}, DRY, 'update'],
		[DRY, DRY, 'update'],
		[DRY, {}, 'unchanged'],
	])('who was changed (%j) is put back by a later item (%j)', (first, second, kind) =>
		expect(kinds([forGuest(1, [], M, first), forGuest(1, [], [], { item: 1, ...second })])).toEqual(
			['update', kind],
		),
	);

	test('cannot be given two values by one item, or by one list', () => {
		const refused = saying(
			/gives the same guest different.*"guest1@example.com".*"mailboxes" and "none"/,
		);
		expect(kinds([forGuest(1, [], M), forGuest(1, [], []), forGuest(2, [], M)])).toEqual([
			refused,
			refused,
			'update',
		]);
		expect(
			kinds([forGuest(1, [], M), forGuest(1, [], [], { item: 1 })], { isOneList: true }),
		).toEqual([refused, refused]);
	});

	test('whose row is skipped contradicts nothing', () => {
		const skipped = leftAlone(1);
		expect(planned([forGuest(1, [], M), skipped], {})).toMatchObject([
			{ kind: 'update' },
			{ kind: 'skipped', change: skipped },
		]);
	});
});

describe('someone who is not a guest', () => {
	const invites = { invites: true };
	const ann = (more?) => forStranger('ann@example.com', more);

	test('is invited only by an operation that invites, and only with a name', () => {
		expect(kinds([ann()])).toEqual(['notInvited']);
		expect(
			kinds(
				[ann({ options: { skipInvitations: true } }), ann({ name: undefined }), ann()],
				invites,
			),
		).toEqual(['notInvited', saying("'Name' has no value"), 'invite']);
	});

	test('is not invited once their access has expired', () =>
		expect(kinds([ann({ until: { hasPassed: true } }), ann({ until: {} })], invites)).toEqual([
			'skipped',
			'invite',
		]));

	test('keeps the details of their first invitation, or of the one that was mailed', () => {
		const twice = saying('invited twice');
		const others = [
			ann({ email: 'ANN@example.com', permissions: [] }),
			ann({ name: 'Other' }),
			ann({ name: 'NEW' }),
		];
		expect(
			kinds([ann(), ...others, forStranger('bob@example.com', { name: 'Bob' })], invites),
		).toEqual(['invite', twice, twice, 'invite', 'invite']);
		expect(kinds([ann(), ann({ name: 'Other' })], invites, [ann({ name: 'Other' })])).toEqual([
			twice,
			'invite',
		]);
		expect(kinds([ann(), ann({ name: 'Other' })], invites)).toEqual(['invite', twice]);
	});
});

describe("Sync's unlisted guests", () => {
	const clients = [
		{
			company: A,
			guests: [user(1, M), user(2, M, 'ann+wp@example.com'), user(3, [], 'bernard@example.com')],
		},
		{
			company: B,
			guests: [user(4, M, 'cornelia@example.com'), user(5, [], 'dimitri@example.com')],
		},
	];
	const FIRST_RUN = { listed: [], revoked: [], hasFailures: false };
	const unlisted = (list = [forGuest(1, M, M, { item: 3 })], earlier = {}) =>
		new Unlisted(clients, list, { ...FIRST_RUN, ...earlier });

	test('lose what they hold, on the item that names their client', () => {
		expect(unlisted().revocations).toMatchObject([
			{
				company: A,
				id: 2,
				item: 3,
				permissions: [],
				onlyIfNoRowFailed: { reasonIfWritten: saying('not on the list') },
				options: { dryRun: false },
			},
			{ company: B, id: 4, item: 0 },
		]);
	});

	test('are a dry run if any row is', () =>
		expect(
			unlisted([forGuest(1, M, M), forGuest(3, [], [], DRY)]).revocations[0].options.dryRun,
		).toBe(true));

	test('do not include those whom an earlier run listed', () =>
		expect(unlisted(undefined, { listed: ['1/2'] }).revocations).toMatchObject([{ id: 4 }]));

	test('a skipped row fails if an earlier run has revoked its guest', () => {
		const list = [leftAlone(1), forGuest(2, [], M), leftAlone(3)];
		const rest = unlisted(list, { revoked: ['1/1', '1/2'] });
		expect(list.map((one) => told(() => rest.problemWith(one)))).toEqual([
			saying('An earlier part'),
			undefined,
			undefined,
		]);
	});

	test('make a slip of an email that is nearly theirs, or theirs at another client', () => {
		const rest = unlisted();
		const rows = [
			['ann@example.com', A, /misspelt.*"ann\+wp@example.com"/],
			['bernard@elsewhere.org', A, /misspelt/],
			['Bernrad@example.com', A, /misspelt/],
			['dimitri@example.com', A, /wrong client.*"Borealis"/],
			['ann@example.com', B, /wrong client.*"Acme"/],
			['cornlia@example.com', B, /misspelt/],
			['guest1@example.com', B],
			['cornlia@example.com', A],
			['bern@example.com', A],
		];
		expect(
			rows.map(([email, company]) => told(() => rest.problemWith(forStranger(email, { company })))),
		).toEqual(rows.map(([, , cause]) => cause && saying(cause)));
	});

	test('only they are spared after a failure', () => {
		const absent = { kind: 'update', change: unlisted().revocations[0] };
		const rows = [update(1, M, []), absent].map((value) => ({
			record: new RowRecord({ item: 0 }),
			value,
		}));
		expect(skipAfterFailure(rows, false)).toEqual(rows);
		expect(skipAfterFailure(rows, true)).toMatchObject([
			rows[0],
			{ value: { kind: 'skipped', change: { id: 2, reason: saying('A row failed') } } },
		]);
	});
});
