import { keyOfChange } from '../../nodes/Woodpecker/actions/guest/record/recordedRun';
import {
	hasChangesOf,
	recordedInput,
} from '../../nodes/Woodpecker/actions/guest/applyAndUndo/recordedInput';
import { changesText, WHERE_IN_LOG } from '../../nodes/Woodpecker/actions/guest/record/changesText';
import { M, saying, told } from './requests';

const CLOCK = { now: 0, timeZone: 'UTC' };
const read = (...values) =>
	recordedInput(new Map(values.entries()), CLOCK, async () => {}).then(
		({ changes }) => changes,
		(error) => told(() => error),
	);
const REVOKED = [
	{
		kind: 'update',
		stage: 'made',
		companyId: 1,
		id: 1,
		email: 'guest1@example.com',
		from: M,
		to: [],
	},
];
const TEXT = changesText({ changes: REVOKED, failures: [], madeAt: 1000, timeZone: 'UTC' });
const row = (more = {}) => ({
	status: 'updated',
	company_id: 1,
	id: 1,
	email: 'guest1@example.com',
	previous_permissions: M,
	permissions: [],
	...more,
});

describe("a run's output", () => {
	test.each([
		[row()],
		[`Run [1]: ${TEXT}`],
		[`[2026-12-24T10:00:00Z] warn ${TEXT}`],
		[JSON.stringify({ level: 'warn', message: `It stopped. ${TEXT}` })],
		[{ errorMessage: 'It stopped', errorDescription: TEXT }],
		[{ execution: { error: { description: TEXT, node: { changes: 'woodpecker-changes-2-x' } } } }],
		[{ title: 'A summary', changes: TEXT, status: 'updated' }],
		[{ error: `Not verified. ${TEXT}` }],
		[row({ error: '', until: 'unreadable' })],
		[[row(), { status: 'skipped', reason: 'It failed in the dry run.' }]],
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
	])('%j revoked one guest', async (value) => expect(await read(value)).toMatchObject(REVOKED));

	test('keeps people, clients and dry runs apart, and a person has their first invitation', async () => {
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
		expect((await read(...rows)).map(({ item, to }) => [item, to.length])).toEqual([
			[0, 0],
			[1, 0],
			[2, 0],
			[3, 1],
			[5, 0],
		]);
	});

	test.each([
		['2026-12-25T00:00:00.000Z', '2026-12-25T00:00:00.000Z'],
		['12/25/2026', '2026-12-25'],
		['', undefined],
	])('has the Until %j', async (until, text) =>
		expect((await read(row({ status: 'would_update', until })))[0].until).toBe(text),
	);

	test.each([
		['Acme', 'Acme'],
		[42, '42'],
		['', undefined],
	])("has the client's name %j", async (company, name) =>
		expect(
			(await read(row({ status: 'invited', company, requested_permissions: [] })))[0].companyName,
		).toBe(name),
	);

	test('may not know what a guest held', async () =>
		expect((await read(row({ previous_permissions: null })))[0].from).toBeUndefined());

	test.each([
		['hello', /not the changes.*"hello"/],
		[5, /not the changes/],
		[{ data: { approved: true } }, /only the answer to the approval/],
		[{ status: 'skipped' }, /not the changes.*an object/],
		[{ status: 'updated', id: 1 }, /not the changes/],
		[row({ status: 'added' }), /not the changes/],
		[{ counts: {} }, /did not record changes/],
		[row({ permissions: '' }), /has no value/],
		[row({ id: 'x' }), /'id' is not a valid/],
		[row({ company_id: 'x' }), /'company_id' is not a valid/],
		[row({ status: 'invited', email: 'x' }), /'email' is not a valid/],
		[row({ status: 'would_update', until: '2026-13-45T00:00:00.000Z' }), /'Until' is not a date/],
		['[{', /'Changes' is not valid JSON/],
		[{ error: { description: WHERE_IN_LOG } }, /does not hold the changes/],
	])('is not %#', async (value, cause) => expect(await read(value)).toEqual(saying(cause)));
});

test('lists in a list, and JSON under "changes", are read too', async () => {
	for (const value of [[[row()]], { changes: JSON.stringify([row()]) }, { errorMessage: TEXT }])
		expect(await read(value)).toMatchObject(REVOKED);
});

test('a text that only has JSON in it is no JSON', async () =>
	expect(await read(`{{ run }} ${TEXT}`.replace('{{', 'The {'))).toMatchObject(REVOKED));

test.each([[null], [[7]]])('%j is no change', async (value) =>
	expect(await read(value)).toContain('is not the changes'),
);

test.each(['x2026-12-24T10:00:00.000Z', 'Dec 24 2026-12-24T10:00:00.000Z', '31 Jan 2027 or so'])(
	'an Until of %s is refused',
	async (until) =>
		expect(await read(row({ status: 'would_update', until }))).toEqual(saying('Until')),
);

test('an output has the changes if any of its items has any of them', () => {
	const keys = new Set(REVOKED.map(keyOfChange));
	const other = { ...REVOKED[0], id: 2 };
	const textOf = (...changes) =>
		changesText({ changes, failures: [], madeAt: 1000, timeZone: 'UTC' });
	const outputs = [
		[row({ id: 2 }), row()],
		[textOf(other) + ' ' + TEXT],
		[textOf(other, ...REVOKED)],
		[row({ id: 2 })],
		[{ unreadable: true }],
	];
	expect(outputs.map((output) => hasChangesOf(output, keys, CLOCK))).toEqual([
		true,
		true,
		true,
		false,
		false,
	]);
});

test('failed rows count towards the limit on changes', async () => {
	const textOf = (changes, failures) =>
		changesText({ changes, failures, madeAt: 1000, timeZone: 'UTC' });
	const failed = (count) => textOf([], Array(count).fill({ error: '' }));
	expect(await read(failed(50_000), TEXT, failed(50_000))).toMatch(
		/at most 100,000 changes.*100,001 changes/,
	);
});
