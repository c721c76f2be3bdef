import { allOperations } from '../../support/operations';
import { row, updateFromColumns } from '../../support/parameters';
import { CONTINUE, ERROR_OUTPUT } from '../../support/scenario';
import { A, B, person, useSheet } from './sheet';

const { apply, strictly } = useSheet('updateGuestPermissions');
const options = { summary: true };

test('it names people and clients, also of rows given by ID', async () => {
	const input = [row(501, 7001), row(502, 7005, 'none'), row(501, 7002), row(501, 7001)];
	const { rows } = await apply(
		input,
		{ inputMode: 'fields', ...updateFromColumns({ options }) },
		{},
	);
	expect(rows).toMatchObject([
		{
			counts: { gained: 1, lost: 1, unchanged: 1, failed: 0 },
			gained: [{ company: A, email: 'guest7001@example.com' }],
			lost: [{ company: B, email: 'guest7002@example.com' }],
			text: `All rows were applied. Lost: 1. Gained: 1. Already right: 1. Failed: 0.\n\nLost (1):\n- Guest 7005 (guest7002@example.com) at ${B}: Lost Mailboxes. Now.\n\nGained (1):\n- Guest 7001 (guest7001@example.com) at ${A}: Got Mailboxes. No end date.`,
		},
	]);
});

test.each([CONTINUE, ERROR_OUTPUT])(
	"with %j failures show, and users' text stays text",
	async (settings) => {
		const [{ title, failed, text, html }] = (
			await apply([person(7001), person(7003, 'none', '<img src=x>')], { options }, settings)
		).rows;
		expect(title).toBe('Some rows failed');
		expect(failed).toMatchObject([{ row: 'item 1', email: 'guest7003@example.com' }]);
		expect(text).toContain('guest7003@example.com at <img src=x>: No client has this name');
		expect(html).toContain('<td>&lt;img src=x&gt;');
		expect(html).not.toContain('<img');
	},
);

test('every guest operation that writes has Dry Run and Summary', () => {
	const collections = allOperations()
		.filter(({ resource, operation }) => resource === 'guest' && operation !== 'getAll')
		.map(({ fields }) => fields.filter(({ type }) => type === 'collection'));
	expect(collections.filter(({ length }) => length)).toHaveLength(7);
	for (const { options } of collections.flat())
		expect(options.map(({ name }) => name)).toEqual(expect.arrayContaining(['dryRun', 'summary']));
});

test("a summary's text names no setting of the node", async () => {
	const rows = ['', 'reports', true, 'a\ufffd', undefined].map((value) => ({
		...person(7002),
		Permissions: value,
	}));
	const [{ text, failed }] = (await strictly(rows, { options: { summary: true } }, CONTINUE)).rows;
	const { fields } = allOperations().find(
		({ operation }) => operation === 'updateGuestPermissions',
	);
	const settings = fields.flatMap((field) => [
		field,
		...(field.type === 'collection' ? field.options : []),
	]);
	const namedIn = (words) =>
		new Set(
			settings
				.map(({ displayName }) => displayName)
				.filter((name) => name !== 'Client' && words.includes(`'${name}'`)),
		);
	expect([namedIn(text).size, namedIn(JSON.stringify(failed)).size]).toEqual([0, 4]);
});
