import {
	APPLYING,
	changedSince,
	UNDOING,
} from '../../nodes/Woodpecker/actions/guest/applyAndUndo/directions';
import { adviceOnAbsentColumn } from '../../nodes/Woodpecker/actions/guest/read/given';
import { recordedChanges } from '../../nodes/Woodpecker/actions/guest/applyAndUndo/recordedChanges';
import { changesText } from '../../nodes/Woodpecker/actions/guest/record/changesText';
import { clientCell, sheetRow } from '../../nodes/Woodpecker/actions/guest/report/sheetRow';
import { Totals } from '../../nodes/Woodpecker/actions/guest/record/totals';
import { Roster } from '../../nodes/Woodpecker/lookup/roster';
import { DRY, forStranger, M, saying, told, trusted, update, user } from './requests';

function textOf(outcomes, isRefused?) {
	const totals = new Totals();
	outcomes.forEach((one) => totals.add(one));
	return changesText(totals, totals, isRefused);
}
const read = (...values) => told(() => recordedChanges(new Map(values.entries())));
const invite = (more = {}) => ({
	kind: 'invite',
	change: forStranger('new@example.com', { name: 'Zoë >>>???~~~', ...more }),
});
const REAL = { item: 0, companyId: 1, isPreview: false, isRefused: false };
const TEXT = textOf([update(1, M, [])]);
const REVOKED = [{ ...REAL, id: 1, email: 'guest1@example.com', from: M, to: [] }];
const row = (more = {}) => ({
	status: 'updated',
	company_id: 1,
	id: 1,
	email: 'guest1@example.com',
	previous_permissions: M,
	permissions: [],
	...more,
});

describe('the text of the changes', () => {
	test('is one word, and gives back each net change', () => {
		const text = textOf([
			update(2, [], M),
			update(2, [], []),
			update(1, [], ['a', 'b']),
			trusted(3, []),
			invite(),
		]);
		expect(text).toMatch(/^woodpecker-changes-1-[A-Za-z\d]+-[\da-f]{12}$/);
		expect(read(text)).toEqual([
			{ ...REAL, id: 1, email: 'guest1@example.com', from: [], to: ['a', 'b'] },
			{ ...REAL, id: 3, to: [] },
			{ ...REAL, email: 'new@example.com', name: 'Zoë >>>???~~~', to: M },
		]);
		expect(textOf([update(2, M, M)])).toBe(textOf([]));
	});

	test('says that it is of a dry run, and that this would be refused', () =>
		expect(read(textOf([update(1, M, [], DRY), invite(DRY)], true))).toMatchObject(
			Array(2).fill({ isPreview: true, isRefused: true }),
		));

	test.each([
		`Undo with "${TEXT}" if needed - see the guide`,
		TEXT.replace(/.{30}/g, '$&\r\n> '),
		TEXT.replace(/.{30}/g, '$&\u200b\u00ad'),
		`\`\`\`\n${TEXT}\n\`\`\``,
		`Run [1]: ${TEXT}`,
		{ title: 'A summary', changes: TEXT, status: 'updated' },
		{ error: `Not verified. ${TEXT}` },
	])('survives %j', (value) => expect(read(value)).toEqual(REVOKED));

	test('is refused wherever it is cut, and whichever character is changed', () => {
		for (let at = 'woodpecker-changes-'.length; at < TEXT.length; at++) {
			expect(read(TEXT.slice(0, at))).toContain('cut short or altered');
			expect(
				read(`${TEXT.slice(0, at)}${TEXT[at] === 'x' ? 'y' : 'x'}${TEXT.slice(at + 1)}`),
			).toContain('cut short or altered');
		}
	});

	test('of a later format says so', () =>
		expect(read(TEXT.replace('-1-', '-12-'))).toContain('later release'));
});

describe("a run's output", () => {
	test.each([
		[row()],
		[[{ json: row() }]],
		[` ${JSON.stringify([row(), { error: 'Failed.' }])}`],
		[`\`\`\`json\n${JSON.stringify(row())}\n\`\`\``],
		[`\`\`\`${JSON.stringify(row())}\`\`\``],
		[
			row({
				id: '1',
				previous_permissions: '["mailboxes"]',
				permissions: '[]',
				would_be_refused: 'FALSE',
			}),
		],
		[[row({ permissions: ['a'] }), row({ previous_permissions: ['a'] })]],
		[
			[
				row(),
				...['unchanged', 'skipped', 'not_invited'].map((status) => ({ status, company_id: 1 })),
				row({ id: 2, permissions: M }),
			],
		],
	])('%j revoked one guest', (value) => expect(read(value)).toEqual(REVOKED));

	test('keeps people, clients and dry runs apart, and a person has their first invitation', () => {
		const invited = (email, requested_permissions) => ({
			status: 'invited',
			company_id: 1,
			email,
			requested_permissions,
		});
		const rows = [
			row(),
			row({ company_id: 2 }),
			row({ status: 'would_update' }),
			invited('a@example.com', M),
			invited('A@example.com', []),
			invited('b@example.com', []),
		];
		expect(read(...rows).map(({ item, to }) => [item, to.length])).toEqual([
			[0, 0],
			[1, 0],
			[2, 0],
			[3, 1],
			[5, 0],
		]);
	});

	test('may not know what a guest held', () =>
		expect(read(row({ previous_permissions: null }))[0].from).toBeUndefined());

	test.each([
		['hello', /not the changes.*"hello"/],
		[5, /not the changes/],
		[{ data: { approved: true } }, /not the changes.*an object/],
		[{ status: 'updated', id: 1 }, /not the changes/],
		[row({ status: 'added' }), /not the changes/],
		[{ counts: {} }, /did not record changes/],
		[row({ permissions: '' }), /has no value/],
		[row({ id: 'x' }), /'id' is not a valid/],
		[row({ company_id: 'x' }), /'company_id' is not a valid/],
		[row({ status: 'invited', email: 'x' }), /'email' is not a valid/],
		['[{', /'Changes' is not valid JSON/],
		['x'.repeat(11 * 2 ** 20), /'Changes' is larger/],
	])('is not %#', (value, cause) => expect(read(value)).toEqual(saying(cause)));
});

test('Apply takes only a dry run that could have been real, and Undo only a real run', () => {
	const runs = [{}, { isPreview: true }, { isPreview: true, isRefused: true }];
	expect(runs.map((one) => told(() => APPLYING.refusal(one)))).toEqual([
		saying('made already'),
		undefined,
		saying('would be refused'),
	]);
	expect(runs.map((one) => told(() => UNDOING.refusal(one)))).toEqual([
		undefined,
		saying('never made'),
		saying('never made'),
	]);
});

test('Apply goes forth, and Undo back where it can', () => {
	expect(APPLYING.wanted(REVOKED[0])).toEqual({ permissions: [], expected: M });
	expect([REVOKED[0], { id: 1 }, {}].map(UNDOING.wanted)).toEqual([
		{ permissions: M, expected: [] },
		{ reasonToSkip: saying('trusted ID') },
		{ reasonToSkip: saying('An invitation') },
	]);
});

test.each([
	[M, undefined],
	[[], undefined],
	[['a'], saying('They hold "a"')],
])('a guest who was to lose Mailboxes now holds %j', (held, objection) =>
	expect(told(() => changedSince(user(1, held), M, []))).toEqual(objection),
);

describe('a row for a sheet', () => {
	test.each([
		...['=1+1', '+Ann', '-x', '@x', "'t", '007', '1e3', '1/2', 'True', 'false'].map((name) => [
			name,
			`'${name}`,
		]),
		['\t=1', "'=1"],
		...['Ann-Lee', '3M', 'Untrue', 'Trueman', 'Eve 2', ''].map((name) => [name, name]),
	])('writes %j as %j', (name, Name) =>
		expect(sheetRow('Acme', { ...user(1), name })).toEqual({
			Client: 'Acme',
			Email: 'guest1@example.com',
			Name,
			Permissions: 'none',
		}),
	);

	test('gives the ID of a client whose name would not lead back', () => {
		const clients = ['Acme', '=Sum', 'Twin', 'twin', '1', '#N/A', "'-x", '-x'].map((name, n) => ({
			id: n + 1,
			name,
		}));
		const roster = new Roster(clients, ({ name }) => name);
		expect(clients.map((one) => clientCell(one, roster))).toEqual([
			'Acme',
			"'=Sum",
			'3',
			'4',
			'5',
			'6',
			'7',
			'8',
		]);
	});

	test("is advised for Get Many's plain output", () =>
		expect(
			[
				['company_id', 'id', 'email', 'permissions.0'],
				['id', 'email'],
			].map(adviceOnAbsentColumn),
		).toEqual([saying("'Sheet Rows'"), saying('Airtable')]));
});
