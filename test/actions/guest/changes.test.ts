import fc from 'fast-check';

import v1_1 from '../../fixtures/v1.1/people.results.json';
import v1_2 from '../../fixtures/v1.2/operations.results.json';
import { found, people } from '../../model/agency';
import { outcomeOf, startWorkflow } from '../../support/engine';
import { CONTINUE, summary } from '../../support/scenario';
import { builtIn, chain } from '../../support/workflows';
import { A, AT_FIRST, B, person, useSheet } from './sheet';

const { woodpecker, run, strictly, holders } = useSheet('updateGuestPermissions');
const LIST = [person(7001), person(7002, 'none')];
const changesOf = async (rows, parameters = {}) =>
	(await strictly(rows, { ...parameters, options: { summary: true } })).rows[0].changes;
const writes = () => woodpecker.log.filter((line) => !line.startsWith('GET'));

describe('Apply Changes', () => {
	test('does what the dry run showed, once, and touches nobody else', async () => {
		const changes = await changesOf([person(7001)], { operation: 'sync', dryRun: true });
		woodpecker.permissionsOf(501, 7003).push('mailboxes');
		const applying = () =>
			run({ operation: 'applyChanges', changes, options: { verify: true } }, [{}, {}]);
		expect((await applying()).rows).toMatchObject([
			{ company: A, change: 'Mailboxes granted', verified: true },
			{ id: 7002 },
		]);
		expect([summary((await applying()).rows), writes().length, holders()]).toEqual([
			['unchanged', 'unchanged'],
			1,
			[7001, 7003, 7005, 7006],
		]);
	});

	test('fails a guest who is gone or was changed since, and has a limit', async () => {
		const changes = await changesOf([...LIST, person(7002, 'none', B)], { dryRun: true });
		woodpecker.company(501).users.splice(1, 1);
		woodpecker.permissionsOf(501, 7002).push('reports');
		const { rows } = await strictly(
			[{}],
			{ operation: 'applyChanges', changes, options: { maxRevocations: 0 } },
			CONTINUE,
		);
		expect(summary(rows)).toEqual([
			'This person is no longer a guest',
			'This guest has been changed since',
			'Too many guests would lose access',
		]);
	});

	test.each(['={{ $json.typo }}', '={{ "" }}', '='])(
		'%s is an error, and does not fall back on the input',
		async (changes) => {
			const { rows } = await strictly(LIST, { dryRun: true });
			expect((await strictly(rows, { operation: 'applyChanges', changes })).error.message).toBe(
				"'Changes' has no value",
			);
		},
	);

	test.each([
		[true, undefined, [7001, 7005, 7006]],
		[false, 'The changes were declined', AT_FIRST],
	])(
		'follows the answer %s to Send and Wait, behind another node',
		async (approved, message, after) => {
			const workflow = chain(
				{
					parameters: { inputMode: 'autoMap', dryRun: true, options: { summary: true } },
				},
				builtIn('Ask', 'slack', 2, {
					operation: 'sendAndWait',
					rows: JSON.stringify([{ data: { approved } }]),
				}),
				builtIn('Pass', 'noOp', 1),
				{
					parameters: {
						operation: 'applyChanges',
						changes: "={{ $('Step 1').item.json.changes }}",
					},
				},
			);
			const { error } = outcomeOf(await startWorkflow(workflow, woodpecker.credential, LIST));
			expect([error?.message, holders()]).toEqual([message, after]);
		},
	);

	test('does not take the input that a timed-out approval passes on', async () => {
		const { rows } = await strictly(LIST, { dryRun: true });
		const workflow = chain(builtIn('Ask', 'slack', 2, { operation: 'sendAndWait' }), {
			parameters: { operation: 'applyChanges' },
		});
		const { error } = outcomeOf(await startWorkflow(workflow, woodpecker.credential, rows));
		expect([error.message, holders()]).toEqual([
			expect.stringContaining('whether the changes were approved'),
			AT_FIRST,
		]);
	});
});

describe('Undo Changes', () => {
	test.each(
		[...Object.entries(v1_1), ...Object.entries(v1_2)].filter(([, { rows }]) =>
			rows.some(({ changed, status }) => changed && status === 'updated'),
		),
	)('takes the stored rows of "%s"', async (_, { rows }) => {
		for (const { company_id, id, permissions } of rows.filter(({ status }) => status === 'updated'))
			woodpecker.permissionsOf(company_id, id).splice(0, 9, ...permissions);
		const { hints } = await strictly([{}], {
			operation: 'undoChanges',
			changes: JSON.stringify(rows),
		});
		expect([holders(), hints.join()]).toEqual([
			AT_FIRST,
			expect.stringContaining('Mend the sheet'),
		]);
	});

	test('can be undone itself', async () => {
		const undone = await changesOf([{}], {
			operation: 'undoChanges',
			changes: await changesOf(LIST),
		});
		expect(holders()).toEqual(AT_FIRST);
		await strictly([{}], { operation: 'undoChanges', changes: undone });
		expect(holders()).toEqual([7001, 7005, 7006]);
	});
});

test('for any list, a dry run and Apply end as the real run does, and Undo ends where that began', async () => {
	const state = () => structuredClone(woodpecker.state.companies.map(({ users }) => users));
	const mails = () => woodpecker.state.mails.toSorted();
	const seen = new Set();
	const scenario = fc.record({
		everyone: people,
		picks: fc.array(
			fc.tuple(fc.nat(9), fc.constantFrom('mailboxes', 'mailboxes', 'none', 'none', 'typo')),
			{ minLength: 1, maxLength: 8 },
		),
		operation: fc.constantFrom('sync', 'updateGuestPermissions', 'upsert'),
		maxRevocations: fc.constantFrom(0, 10),
		asSummary: fc.boolean(),
		settings: fc.constantFrom({}, CONTINUE, CONTINUE),
	});
	const property = fc.asyncProperty(
		scenario,
		async ({ everyone, picks, operation, maxRevocations, asSummary, settings }) => {
			const list = picks.map(([n, Permissions]) => {
				const { clientName = 'Borealis', email = `stranger${n}@example.org` } = everyone[n] ?? {};
				return { Client: clientName, Email: email, Name: 'Name', Permissions };
			});
			const play = (dryRun) =>
				strictly(
					list,
					{ operation, dryRun, maxRevocations, options: { summary: asSummary, maxRevocations } },
					settings,
				);
			const replay = async (name, { rows }) =>
				rows.length && (await strictly(rows, { operation: name }, settings));

			found(woodpecker, everyone);
			const atFirst = state();
			await replay('applyChanges', await play(true));
			const applied = [state(), mails()];

			found(woodpecker, everyone);
			const real = await play(false);
			expect([state(), mails()]).toEqual(applied);
			if (writes().length) seen.add(operation).add(mails().length > 0);
			await replay('undoChanges', real);
			expect(state()).toEqual(atFirst);
		},
	);
	await fc.assert(property, { seed: 24, numRuns: 200 });
	expect(seen.size).toBe(5);
});
