// Histories in which the node runs inside Loop Over Items, and one of its rounds stops.

import fc from 'fast-check';

import { outcomeOf, startWorkflow } from '../support/engine';
import { skipWaits, useWoodpecker } from '../support/scenario';
import { builtIn, chain, to } from '../support/workflows';
import { found, holdsNow, people } from './agency';

const { woodpecker, run } = useWoodpecker();

const history = fc.record({
	everyone: people,
	/** A guest may be on several rows, in several rounds. */
	rows: fc.array(fc.record({ who: fc.nat(7), grants: fc.boolean() }), {
		minLength: 3,
		maxLength: 12,
	}),
	batchSize: fc.integer({ min: 1, max: 4 }),
	trouble: fc.constantFrom('a bad row', 'the limit', 'a refusal', 'a lost answer'),
	afterWrites: fc.nat(4),
	retryOnFail: fc.boolean(),
});

test('the error of a round covers the earlier ones, and Undo from it restores everyone', async () => {
	skipWaits();
	const seen = new Set();
	const property = fc.asyncProperty(
		history,
		async ({ everyone, rows, batchSize, trouble, afterWrites, retryOnFail }) => {
			found(woodpecker, everyone);
			const items = rows.map(({ who, grants }) => {
				const { clientName, email } = everyone[who % everyone.length];
				return { Client: clientName, Email: email, Permissions: grants ? 'mailboxes' : 'none' };
			});
			if (trouble === 'a bad row') items.push({ ...items[0], Permissions: 'maybe' });
			if (trouble === 'a refusal')
				woodpecker.fault({ on: /^PUT/, after: afterWrites, reply: { status: 403 } });
			if (trouble === 'a lost answer')
				woodpecker.fault({ on: /^PUT/, after: afterWrites, reply: { status: 504 }, applied: true });

			const options = trouble === 'the limit' ? { maxRevocations: 0 } : {};
			const update = {
				name: 'Update',
				retryOnFail,
				waitBetweenTries: 1,
				parameters: { inputMode: 'autoMap', options },
			};
			const workflow = chain(builtIn('Loop', 'splitInBatches', 3, { batchSize }), update);
			workflow.connections.Loop.main.unshift([]);
			workflow.connections.Update = { main: [to('Loop')] };
			const { error } = outcomeOf(await startWorkflow(workflow, woodpecker.credential, items));
			const changed = () => everyone.filter((one) => holdsNow(woodpecker, one) !== one.holds);
			if (!error || !changed().length) return;

			expect(error.description).not.toContain('Nothing was changed');
			for (const { email } of changed()) expect(error.description).toContain(email);
			if (error.description.includes('earlier rounds')) seen.add(trouble);
			woodpecker.reset(woodpecker.state);
			await run({ operation: 'undoChanges', changes: error.description });
			expect(changed()).toEqual([]);
		},
	);
	await fc.assert(property, { seed: 37, numRuns: 25 });
	expect(seen.size).toBe(4);
});
