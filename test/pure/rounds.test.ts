// What one run of the node remembers for its next in the same execution.
import { createEmptyRunExecutionData, NodeHelpers } from 'n8n-workflow';

import { NODE_TYPE } from '../support/workflows';
import { CONTINUE, person, useMemory } from './inMemory';
import { saying } from './requests';

const { run } = useMemory();
let memory;
beforeEach(() => void (memory = {}));

describe('in a loop', () => {
	const inRound = ($runIndex, links = 2) => ({
		before: [{ name: 'Loop', type: 'splitInBatches', items: [{}] }],
		context: {
			getContext: (type) => type === 'node' && memory,
			getConnections: ({ name }) =>
				name === 'Loop'
					? [Array(links).fill({ node: 'Woodpecker', index: 0 })]
					: [[{ node: 'Loop', index: 1 }]],
			getWorkflowDataProxy: () => ({ $runIndex }),
		},
	});

	test("an error covers the earlier rounds, and not a retry's own", async () => {
		await run({}, [person(7002, 'none')], inRound(0));
		const { error, log } = await run(
			{ options: { maxRevocations: 0 } },
			[person(7006, 'none', { Client: 503 })],
			inRound(1),
		);
		expect([error, log]).toEqual([
			saying(
				/This round changed nothing.*earlier rounds, this node changed: guest7002@example.com at Example Client A\./,
			),
			[saying('woodpecker-changes')],
		]);
		expect((await run({}, [person(7001, 'typo')], inRound(0))).error).toContain(
			'Nothing was changed',
		);
	});

	test('a node that runs once stores nothing with the execution', async () => {
		await run({}, [person(7002, 'none')], inRound(0, 1));
		await run({}, [person(7001, 'none')], inRound(0));
		expect(memory).toEqual({});
	});

	test("an error names an earlier round's change, also beside rows that changed nothing", async () => {
		await run({}, [person(7001, 'none'), person(7002, 'none')], inRound(0));
		expect((await run({}, [person(7003, 'typo')], inRound(1))).error).toMatch(
			/guest7002@example.com/,
		);
	});

	test("a tool's calls are no rounds of one run", async () => {
		await run({}, [person(7002, 'none')], inRound(0));
		const tool = { ...inRound(1), type: `${NODE_TYPE}Tool` };
		expect((await run({}, [person(7003, 'typo')], tool)).error).toContain('Nothing was changed');
	});
});

test('a tool gives its own error where n8n has no memory for it, as behind a webhook', async () => {
	const getContext = (type) => NodeHelpers.getContext(createEmptyRunExecutionData(), type);
	const tool = { type: `${NODE_TYPE}Tool`, context: { getContext } };
	expect((await run({}, [person(7003, 'typo')], tool)).error).toMatch(
		/unknown permission.*Nothing was changed/,
	);
});

test('a Sync says so if an earlier part revoked a guest whose row is empty', async () => {
	const part = ($runIndex, rows) =>
		run({ operation: 'sync', options: { emptyPermissions: 'skip' } }, rows, {
			...CONTINUE,
			context: { getContext: () => memory, getWorkflowDataProxy: () => ({ $runIndex }) },
		});
	await part(0, [person(7001)]);
	const { rows } = await part(1, [person(7001, ''), person(7002, '')]);
	expect(rows).toMatchObject([{ status: 'skipped' }, { error: saying('An earlier part') }]);
});
