import { givenIn, permissionsFrom } from '../../nodes/Woodpecker/actions/guest/read/given';
import {
	isPermissionsHeader,
	jsonColumns,
	tableColumns,
} from '../../nodes/Woodpecker/actions/guest/read/guestColumns';
import {
	aboutRow,
	companyOf,
	guestOf,
	inviteeOf,
} from '../../nodes/Woodpecker/actions/guest/read/guestRow';
import {
	asGuestEntry,
	blanksByGuest,
	checkFormHasGuests,
	guestsFromJson,
} from '../../nodes/Woodpecker/actions/guest/read/guestsJson';
import { lacking, permissionsKey } from '../../nodes/Woodpecker/actions/guest/shared/permissions';
import { readCheckbox } from '../../nodes/Woodpecker/table/checkbox';
import { M, saying, told } from './requests';

const inTable = (cells, audience = 'guests', more = {}) => ({
	cells,
	columns: tableColumns(Object.keys(cells), audience, !more.chosen),
	unused: Object.entries(cells).map(([header, value]) => ({ header, value })),
	source: 'table',
	...more,
});
const inJson = (cells, audience = 'guests') => ({
	cells,
	columns: jsonColumns(Object.keys(cells), audience),
	unused: [],
	source: 'json',
});
const REFUSE = { emptyPermissions: 'refuse' };
const expected = (value) => (value instanceof RegExp ? saying(value) : value);
const email = 'ann@example.com';

describe("a row's permissions", () => {
	test.each([
		[{ Permissions: 'mailboxes' }, REFUSE, M],
		[{ Permissions: [] }, REFUSE, []],
		[{ Permissions: ' ' }, REFUSE, 'empty'],
		[{ Permissions: '', Mailboxes: '' }, REFUSE, 'empty'],
		[{ Permissions: 'none', Mailboxes: '' }, REFUSE, []],
		[{ Permissions: 'none', Mailboxes: [] }, REFUSE, []],
		[{ Permissions: 'none', Mailboxes: 'x' }, REFUSE, /disagree/],
		[{ Permissions: undefined }, REFUSE, /'Permissions' has no value/],
		[{ Permissions: null }, REFUSE, 'empty'],
		[{ Permissions: 'NULL' }, { emptyPermissions: 'revoke' }, /has no value/],
		[{ Mailboxes: 'N/A' }, REFUSE, /neither yes nor no/],
		[{ Permissions: 'reports' }, { allowUnlisted: true }, ['reports']],
		[{ Mailboxes: '' }, REFUSE, 'unticked'],
		[{ Mailboxes: '', Skrzynki: null }, REFUSE, 'empty'],
		[{ Mailboxes: [] }, REFUSE, 'noLabel'],
		[{ Mailboxes: [], Skrzynki: 'nie' }, REFUSE, []],
		[{ Mailboxes: 'x' }, REFUSE, M],
		[{ Mailboxes: ' ' }, REFUSE, 'unticked'],
		[{ Mailboxes: ' ', Permissions: 'none' }, REFUSE, /has no value/],
		[{ Mailboxes: 'maybe' }, {}, /neither yes nor no/],
		[{ Notes: 'a' }, REFUSE, /has no value/],
		[{ Notes: 'a' }, { mayBeAbsent: true }, []],
		[{ guest_permissions: null }, { ...REFUSE, mayBeAbsent: true }, []],
		[{ guest_permissions: M }, {}, M],
		[{ Access: ' Mailboxes' }, { mayBeAbsent: true }, /another name.*"Access"/],
		...['Premissions', 'Permmissions', 'guest perms', 'Mailbox', 'Mailbox access'].map((header) => [
			{ [header]: 1 },
			{ mayBeAbsent: true },
			/another name/,
		]),
		...['Permsize', 'Mailbox size', 'Our mailbox'].map((header) => [
			{ [header]: 1 },
			{ mayBeAbsent: true },
			[],
		]),
	])('%j with %j', (cells, rules, given) =>
		expect(told(() => givenIn(inTable(cells), rules))).toEqual(expected(given)),
	);

	test.each([
		[[], [''], REFUSE, 'empty'],
		[[], [null], REFUSE, 'empty'],
		[[], [undefined], REFUSE, /has no value/],
		[[], ['none', []], REFUSE, []],
		[M, [undefined], REFUSE, M],
	])('%j, written from %j, with %j', (permissions, values, rules, given) =>
		expect(
			told(() =>
				givenIn(
					{
						...inJson({ permissions }),
						templateValues: (field) => (field === 'permissions' ? values : []),
					},
					rules,
				),
			),
		).toEqual(expected(given)),
	);

	test.each([
		[{}, /Nothing is chosen/],
		[{ mayBeAbsent: true }, []],
	])('an untouched selection with %j', (rules, given) =>
		expect(
			told(() => givenIn({ ...inJson({ permissions: [] }), isUntouched: true }, rules)),
		).toEqual(expected(given)),
	);

	const [ONE, EMPTY, FILLED] = [{ rows: 1 }, { rows: 2 }, { rows: 2, isFilled: true }];
	test.each([
		[M, EMPTY, REFUSE, M],
		['empty', FILLED, REFUSE, /is empty\. Give.*'Empty Permissions'/],
		['empty', ONE, { ...REFUSE, isTool: true }, /ask the user/],
		['empty', EMPTY, { emptyPermissions: 'revoke' }, []],
		['empty', FILLED, { emptyPermissions: 'skip' }, undefined],
		['unticked', FILLED, REFUSE, []],
		['unticked', FILLED, { ...REFUSE, isTool: true }, /is empty/],
		['unticked', ONE, REFUSE, /Every cell/],
		['noLabel', ONE, REFUSE, []],
		['noLabel', EMPTY, REFUSE, /Every cell/],
		['noLabel', FILLED, { ...REFUSE, isTool: true }, []],
	])('%j in the column %j with %j', (given, column, rules, result) =>
		expect(told(() => permissionsFrom(given, column, rules))).toEqual(expected(result)),
	);

	test('what is lacking is found in any capitals', () =>
		expect([lacking(['a', 'B', 'c'], ['b', 'd']), lacking(M, [])]).toEqual([['a', 'c'], M]));

	test('their key has no order and no capitals', () =>
		expect([['b', 'A', 'a'], []].map(permissionsKey)).toEqual(['a, b', 'none']));
});

describe("a form's label", () => {
	const tick = (value, header = 'Mailboxes') => readCheckbox({ header, value });
	test.each([
		'Yes',
		'Allow mailboxes',
		'Yes, give them mailbox access!',
		'Can add and remove their own e-mail accounts',
		'Allow them to add/remove mailboxes',
		'May add/remove mailboxes',
		'Can connect / disconnect inboxes',
		'Mailboxes - allowed',
		'✅ Grant access',
	])('%j is a yes', (label) => expect(tick([label])).toBe(true));

	test.each([
		'Can only view campaigns',
		'Give read-only access',
		'Remove mailboxes',
		"Can't manage mailboxes",
		'Mailboxes: no',
		'Allow mailboxes until Friday',
		'❌ Mailboxes',
		'Mailboxes ❌',
		'Mailboxes❌',
		'-Mailboxes',
		'Mailboxes-',
		'Guest',
		'',
	])('%j is not understood', (label) => expect(tick([label])).toBeUndefined());

	test("may be the column's own name", () =>
		expect(tick(['Boîtes mail'], 'Boites mail')).toBe(true));

	test('several must agree', () =>
		expect(
			[[], ['No'], ['Yes', 'Mailboxes'], ['Yes', 'Yes', 'No'], ['Yes', 'Maybe']].map((value) =>
				tick(value),
			),
		).toEqual([false, false, true, undefined, undefined]));

	test('an error in its place names the column', () =>
		expect(told(() => tick('#N/A', 'Mailboxes '))).toContain("'Mailboxes' holds"));
});

test.each([
	[{ Client: 'Acme' }, { name: 'Acme', mayBeId: true }],
	[{ 'Client Name': '5' }, { name: '5' }],
	[{ 'Client ID': 5 }, { id: 5 }],
	[
		{ 'Client ID': 5, 'Client Name': 'Acme' },
		{ id: 5, name: 'Acme' },
	],
	[
		{ Client: 5, 'Client Name': 'Acme' },
		{ id: 5, name: 'Acme' },
	],
	[{ Client: 5, 'Client ID': 5 }, { id: 5 }],
	[
		{ Client: 6, 'Client ID': 5 },
		{ id: 5, name: '6' },
	],
	[{ Client: '5', 'Client Name': '5' }, { name: '5' }],
	[
		{ Client: 'Acme', 'Client ID': 5, 'Client Name': '' },
		{ id: 5, name: 'Acme' },
	],
	[{ Client: 'Acme', 'Client Name': 'Borealis' }, /disagree/],
	[{ Client: '' }, /'Client' has no value/],
])('the client of %j', (cells, client) =>
	expect(told(() => companyOf(inTable(cells)))).toEqual(expected(client)),
);

test('a chosen client outranks the columns, which are then ignored', () => {
	const row = inTable({ Client: 'Other', 'Guest ID': 7 }, 'guests', { chosen: { company: 5 } });
	expect([companyOf(row), aboutRow(row), row.columns.ignored]).toEqual([
		{ id: 5 },
		{ company: '5', email: 'guest 7' },
		['Client'],
	]);
	expect(told(() => companyOf({ chosen: {} }))).toContain("'Client' has no value");
});

test.each([
	[inTable({ Email: email, id: 3 }), { email }],
	[inTable({ Email: email, 'Guest ID': '3' }), { email, id: 3 }],
	[inTable({ 'Guest ID': 3, id: 4 }), { id: 3 }],
	[inTable({ id: 3 }), { id: 3 }],
	[inTable({ Email: email, 'Guest ID': 'x' }), /not a valid ID.*beside the email/],
	[inTable({ Email: '' }), /'Email' has no value/],
	[inJson({ email, id: 3 }), { email, id: 3 }],
	[inJson({ id: 3, guestId: 4 }), /disagree/],
	[inJson({ email, 'Guest ID': 3 }), { email, id: 3 }],
	[inJson({ email, Mail: 'other@example.com', Courriel: 'other@example.com' }), { email }],
	[inJson({ Mail: email }), { email }],
	[inJson({}), /neither "id" nor "email"/],
	[{ source: 'form', cells: { guestId: { mode: 'id', value: '' } } }, /'Guest' has no value/],
])('the guest of row %#', (row, guest) =>
	expect(told(() => guestOf(row))).toEqual(expected(guest)),
);

test.each([
	[
		inTable({ Email: email, Name: 'Ann  Lee', 'First Name': 'X' }, 'invitees'),
		{ email, name: 'Ann Lee' },
	],
	[
		inTable({ Email: email, 'First Name': 'Ann', 'Last Name': 'Lee' }, 'invitees'),
		{ email, name: 'Ann Lee' },
	],
	[inTable({ Email: email }, 'invitees'), { email }],
	[
		inTable({ Email: email, Name: 'N/A', 'Full Name': 'Ada NULL' }, 'invitees'),
		{ email, name: 'Ada' },
	],
	[
		inTable({ Email: email, Name: '\\N', 'First Name': '="Ada"', 'Last Name': 'Null' }, 'invitees'),
		{ email, name: 'Ada Null' },
	],
	[inTable({ Email: email, Name: 'NULL NULL' }, 'invitees'), { email }],
	[inTable({ Email: email, Name: "'+Ann" }, 'invitees'), { email, name: '+Ann' }],
	[inTable({ Email: email, Name: "'t Hart'-Lee" }, 'invitees'), { email, name: "'t Hart'-Lee" }],
	[inTable({ Name: 'Ann' }, 'invitees'), /'Email' has no value/],
	[inJson({ email, name: 'Ann', 'Full Name': 'Other' }, 'invitees'), { email, name: 'Ann' }],
])('the invitee of row %#', (row, invitee) =>
	expect(told(() => inviteeOf(row))).toEqual(expected(invitee)),
);

test("in JSON, `permissions` outranks its synonyms, and an invitee's `id` is not read", () => {
	expect(givenIn(inJson({ permissions: [], guest_permissions: M, Mailboxes: 'x' }), {})).toEqual(
		[],
	);
	expect(givenIn(inJson({ Mailboxes: 'x' }), {})).toEqual(M);
	expect(inJson({ id: 1, email }, 'invitees').columns.ignored).toEqual(['id']);
});

test.each([
	[
		{ Client: 5, 'Client Name': ' Acme', Email: 'not valid' },
		{ company: 'Acme', email: 'not valid' },
	],
	[
		{ Client: 'Acme', 'Client Name': '', id: 7 },
		{ company: 'Acme', email: 'guest 7' },
	],
	[{ 'Client ID': 5, Email: '' }, { company: '5' }],
])('%j is about %j', (cells, about) => expect(aboutRow(inTable(cells))).toEqual(about));

describe('a list of guests', () => {
	test.each([
		[[{ guestId: { mode: 'id', value: '' } }, { name: 'Ann' }], undefined],
		[[{ email }], undefined],
		[[{ guestId: 7 }], undefined],
		[[{ guestId: { mode: 'id', value: '' }, name: '' }], /has no guests/],
	])('on the form: %j', (rows, cause) =>
		expect(told(() => checkFormHasGuests(rows))).toEqual(expected(cause)),
	);

	test.each([
		[{ note: 1, 'Guests:': [{ id: 1 }] }, [{ id: 1 }]],
		[{ Guests: 1, permissions: [] }, [{ Guests: 1, permissions: [] }]],
		[{ guests: { id: 1 } }, [{ id: 1 }]],
		[{ id: 1 }, [{ id: 1 }]],
	])('in JSON: %j', (json, guests) => expect(guestsFromJson(json)).toEqual(guests));

	test('holds only objects', () =>
		expect(told(() => asGuestEntry('ann'))).toContain('is not a guest'));

	test("a template's blank belongs to the guest in whose place it stands", () => {
		const values = { '{{ $a }}': '', '{{ $b }}': 'none', '{{ $c }}': undefined, '{{ $d }}': [] };
		const evaluate = (text) =>
			text in values ? values[text] : text.replace(/\{\{ \$\w \}\}/g, (one) => values[one] ?? '');
		const blanks = (template) =>
			[0, 1, 2].map(blanksByGuest(`=${template}`, isPermissionsHeader, evaluate));
		expect(
			blanks(
				'[{"permissions": "{{ $b }}", "note": "{{ $a }}"}, {"permissions": "{{ $a }}"}, {"permissions": [{{ $c }}]}]',
			),
		).toEqual([[], [''], [undefined]]);
		expect(blanks('[{"permissions": [{{ $d }}]}]')).toEqual([[], [], []]);
		expect(blanks('[{"permissions": {{ $a }}"none"}]')).toEqual([[''], [''], ['']]);
	});
});
