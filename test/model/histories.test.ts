import fc from 'fast-check';

import { useWoodpecker } from '../support/scenario';
import { Player } from './histories/player';
import { SITUATIONS } from './histories/situations';
import { history } from './histories/steps';
import { World } from './histories/world';

const { woodpecker } = useWoodpecker();

test('through time and faults, access changes only as approved, is told truly and can be undone', async () => {
	const unseen = new Set(Object.keys(SITUATIONS));
	const property = fc.asyncProperty(history, async ({ standings, steps }) => {
		const player = new Player(new World(woodpecker, standings));
		for (const step of steps) await player[step.kind](step);
		for (const name of unseen) if (player.runs.some(SITUATIONS[name])) unseen.delete(name);
	});
	// Shrinking a failure could outlast Jest's time limit, which would hide the history.
	const limit = { interruptAfterTimeLimit: 110_000, markInterruptAsFailure: true };
	await fc.assert(property, { seed: 27, numRuns: 70, ...limit });
	expect([...unseen]).toEqual([]);
});
