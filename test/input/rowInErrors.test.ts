import { A, person, useSheet } from '../actions/guest/sheet';
import { withFiles } from '../support/engine';

const { apply } = useSheet('updateGuestPermissions');

test.each([
	[{ row_number: 6 }, 'row 6'],
	[{ id: 5, createdAt: '2026-01-01' }, 'row ID 5'],
	[{ id: 'recAAAAAAAAAAAAAA' }, 'record recAAAAAAAAAAAAAA'],
])('an error names the person, the client and %j', async (own, label) => {
	const input = [person(7001), { ...person(7002, ''), ...own }];
	const { error } = await apply(input, {}, {});
	expect(error.message).toBe(`'Permissions' is empty [${label}]`);
	expect(error.description).toMatch(
		/This concerns "guest7002@example.com" at "Example Client A".*Columns used: "Company"/,
	);
	expect((await apply(input)).rows[1].error).toContain(
		`"guest7002@example.com" at "${A}" (${label})`,
	);
});

test("so does a prospect's", async () => {
	const file = withFiles({ data: 'Email,City\nlead@example.com,#N/A' });
	const { rows } = await apply([file], {
		resource: 'prospect',
		operation: 'upsert',
		inputMode: 'file',
	});
	expect(rows[0].error).toContain('This concerns "lead@example.com" (row 2).');
});
