// Examples that people have imported match words of ours, so those words stay.
import { readFileSync } from 'node:fs';

import { A, CONTINUE, person, useMemory } from './inMemory';

const { woodpecker, run, summaryOf } = useMemory();

function codeOf(example, name) {
	const { nodes } = JSON.parse(readFileSync(`test/fixtures/examples/${example}.json`, 'utf8'));
	return nodes.find((node) => node.name === name).parameters.jsCode;
}

const isWrite = (line) => !line.startsWith('GET');
const TROUBLES = {
	'the answer is lost': () => woodpecker.fail(/^(?!GET)/, 500, { applied: true }),
	'the change does not show': () => woodpecker.fail(/^(?!GET)/, 200),
	'it cannot be read back': () => {
		woodpecker.intercept = (line) =>
			!isWrite(line) && woodpecker.writes.length ? { status: 500 } : undefined;
	},
};
const grant = () => summaryOf({ options: { verify: true } }, [person(7001)], CONTINUE);

describe.each([
	'match-sheet',
	'approve-changes',
	'permissions-from-csv',
	'request-access',
	'review-access',
	'revoke-everywhere',
	'undo-from-form',
])('%s', (example) => {
	const unsure = new RegExp(/UNSURE = \/(.*)\//.exec(codeOf(example, 'Log entries'))[1]);

	test.each(Object.keys(TROUBLES))(
		'knows, as the log does, that a guest may have changed if %s',
		async (trouble) => {
			TROUBLES[trouble]();
			const { failed, log } = await grant();
			expect(failed).toMatchObject([{ company: A, error: expect.stringMatching(unsure) }]);
			expect(log).toMatchObject([
				{ Who: 'guest7001@example.com', Client: A, What: 'May have changed' },
			]);
		},
	);

	test('knows that a refused write has changed nothing', async () => {
		woodpecker.fail(/^(?!GET)/, 400);
		const { failed, log } = await grant();
		expect([unsure.test(failed[0].error), log]).toEqual([false, []]);
	});
});

test('the titles, the refusal and the statuses that they compare', async () => {
	const same = await summaryOf({}, [person(7002)]);
	expect(codeOf('permissions-from-csv', 'Outcome')).toContain(`=== '${same.title}'`);
	expect(same.text.split('. ')[0]).toBe(same.title);
	const refused = await summaryOf(
		{ options: { maxRevocations: 0 } },
		[person(7002, 'none')],
		CONTINUE,
	);
	expect(refused.text).toContain(
		/text\.includes\('(.*?)'\)/.exec(codeOf('match-sheet', 'Outcome'))[1],
	);
	const { rows } = await run({ dryRun: true }, [person(7002), person(7001)]);
	expect(codeOf('permissions-from-csv', 'What would change')).toContain(
		`['${rows[0].status}', '${rows[1].status}']`,
	);
	expect((await summaryOf({}, [person(7001)])).title).toBe('All rows were applied');
});

test('a result mail has the note on Until only if a change has a date, and keeps words whole', async () => {
	const htmlOf = async (id) =>
		(
			await summaryOf({ dryRun: true }, [
				person(id, 'mailboxes', { Until: '2999-01-01' }),
				person(7003),
			])
		).html;
	expect(await htmlOf(7001)).toContain('does not keep that date');
	expect(await htmlOf(7002)).not.toMatch(/does not keep that date|overflow-wrap/);
	const Email = (woodpecker.company(501).users[1].email = 'a.rather.long.name@client.example.com');
	expect((await summaryOf({}, [person(0, 'mailboxes', { Email })])).html).toContain(
		'a.rather.long.name<wbr>@client.example.com',
	);
});
