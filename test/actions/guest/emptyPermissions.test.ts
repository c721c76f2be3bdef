import { byEmail, byId, guestsAsJson } from '../../support/parameters';
import { summary } from '../../support/scenario';
import { NODE_TYPE } from '../../support/workflows';
import { A, person, useSheet } from './sheet';

const { woodpecker, apply } = useSheet('updateGuestPermissions');
const email = 'guest7002@example.com';
const inForm = (permissions) => ({
	inputMode: 'fields',
	companyId: byId(501),
	guests: { guest: [{ guestId: byEmail(email), email, permissions }] },
});
const MODES = {
	columns: {},
	field: inForm('={{ $json.Permissions }}'),
	'list in a field': inForm('=[{{ $json.Permissions }}]'),
	JSON: guestsAsJson(`={{ { email: "${email}", permissions: $json.Permissions } }}`),
	'JSON template': guestsAsJson(`={"email": "${email}", "permissions": "{{ $json.Permissions }}"}`),
	'list in a JSON template': guestsAsJson(
		`={"email": "${email}", "permissions": [{{ $json.Permissions }}]}`,
	),
};

describe.each(Object.entries(MODES))('%s', (_, mode) => {
	test.each(['', ' ', null])(
		'%j is refused, skipped or revoked as the option says',
		async (blank) => {
			const withOption = async (options, operation?) =>
				(await apply([person(7002, blank)], { ...mode, options, ...(operation && { operation }) }))
					.rows;
			for (const operation of [undefined, 'upsert', 'invite', 'sync'])
				expect((await withOption({}, operation))[0].error).toMatch(/is empty.*"none"/);
			const skipped = await withOption({ emptyPermissions: 'skip' });
			expect(skipped).toMatchObject([{ status: 'skipped', email }]);
			expect(skipped[0]).not.toHaveProperty('permissions');
			expect(woodpecker.requests.filter(({ method }) => method !== 'GET')).toEqual([]);
			expect(await withOption({ emptyPermissions: 'revoke' })).toMatchObject([
				{ change: 'Mailboxes revoked' },
			]);
		},
	);

	test('a misspelt column never revokes', async () => {
		const { rows } = await apply([{ Company: A, Email: email }], {
			...mode,
			options: { emptyPermissions: 'revoke' },
		});
		expect(rows[0].error).toMatch(/has no (value|'Permissions' column)/);
	});
});

test('an empty checkbox means no, unless its whole column is empty', async () => {
	const boxes = (...cells) =>
		cells.map((Mailboxes, n) => ({ Company: A, Email: `guest700${n + 1}@example.com`, Mailboxes }));
	expect(summary((await apply(boxes('', ''))).rows)).toEqual(
		Array(2).fill("'Permissions' is empty"),
	);
	expect(woodpecker.sent('PUT')).toEqual([]);
	expect((await apply(boxes('x', ''))).rows.map(({ change }) => change)).toEqual([
		'Mailboxes granted',
		'Mailboxes revoked',
	]);
});

test('[] in every row is an empty column, but in one submission it is no', async () => {
	const boxes = (...cells) =>
		cells.map((Mailboxes, n) => ({ Company: A, Email: `guest700${2 - n}@example.com`, Mailboxes }));
	expect(summary((await apply(boxes([], []))).rows)).toEqual(
		Array(2).fill("'Permissions' is empty"),
	);
	expect(summary((await apply(boxes([]))).rows)).toEqual(['updated']);
});

test("a template's empty value skips only its own guest", async () => {
	const template =
		'=[{"id": 7002, "permissions": "{{ $json.a }}"}, {"id": 7001, "permissions": "{{ $json.b }}"}]';
	const { rows } = await apply(
		[{ a: 'none', b: '' }],
		guestsAsJson(template, { emptyPermissions: 'skip' }),
	);
	expect(summary(rows)).toEqual(['updated', 'skipped']);
});

describe.each(['updateGuestPermissions', 'upsert'])('on the form of %s', (operation) => {
	test.each([[['none']], ['={{ [] }}']])('%j revokes', async (permissions) => {
		await apply([{}], { operation, ...inForm(permissions) });
		expect(woodpecker.permissionsOf(501, 7002)).toEqual([]);
	});

	test('a model that sends "" is told to say none', async () => {
		for (const mode of [inForm('={{ "" }}'), guestsAsJson([{ email, permissions: '' }])]) {
			const { error } = await apply([{}], { operation, ...mode }, { type: `${NODE_TYPE}Tool` });
			expect(error.description).toMatch(/"none".*ask the user/);
		}
		expect(woodpecker.requests).toEqual([]);
	});
});
