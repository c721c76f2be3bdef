import { guestsAsJson } from '../support/parameters';
import { useWoodpecker } from '../support/scenario';

const { woodpecker, run } = useWoodpecker();
const nested = (levels) => '['.repeat(levels) + ']'.repeat(levels);

describe.each([
	['Guests (JSON)', guestsAsJson],
	[
		'Campaign (JSON)',
		(campaignJson) => ({
			resource: 'campaign',
			operation: 'create',
			inputMode: 'json',
			campaignJson,
		}),
	],
	[
		'Step (JSON)',
		(stepJson) => ({
			resource: 'campaign',
			operation: 'addStep',
			campaignId: 4102,
			inputMode: 'json',
			stepJson,
		}),
	],
	['Entries', (entries) => ({ resource: 'blacklist', operation: 'add', entries })],
])('%s', (_, parametersWith) => {
	test.each([101, 200_000])('nested %i deep is refused, as text and as a value', async (levels) => {
		const text = nested(levels);
		for (const stored of [text, '={{ $json.text }}', '={{ JSON.parse($json.text) }}']) {
			const { error } = await run(parametersWith(stored), [{ text }]);
			expect(error.message).toContain('nested too deeply');
		}
		expect(woodpecker.requests).toEqual([]);
	});
});
