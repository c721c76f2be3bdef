// Too slow for test/pure, which runs once for each mutant.

import { person, useMemory } from '../../pure/inMemory';
import { generatedCompanies } from '../../standIn/data';

const { woodpecker, run } = useMemory();

test('the text for more than 5,000 changes is only in the log, and is undone from there', async () => {
	const count = 5001;
	const [{ name, users }] = (woodpecker.state.companies = generatedCompanies(1, count + 1));
	woodpecker.fail(/PUT/, 403, { after: 1 });
	const list = users.map(({ id }) => person(id, 'mailboxes', { Client: name }));
	const options = { guestsPerRequest: count, skipFirstCheck: true };
	const { error, log } = await run({ options }, list);
	expect([error.includes("in n8n's log"), error.includes('woodpecker-changes-')]).toEqual([
		true,
		false,
	]);
	expect(error).toContain(`guest100020@example.com at ${name} and 4,98`);
	woodpecker.intercept = undefined;
	await run({ operation: 'undoChanges', changes: log[0] });
	expect(woodpecker.holders).toEqual([]);
});

test.each(['woodpecker-changes-2-', '[{'])(
	'more than 10 MB after %s are refused',
	async (start) => {
		const { error } = await run({
			operation: 'undoChanges',
			changes: start + 'x'.repeat(11 * 2 ** 20),
		});
		expect(error).toContain("'Changes' is larger than 10 MB");
	},
);
