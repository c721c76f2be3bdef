import { ExecuteContext } from 'n8n-core';

import { isSameForAllItems } from '../../nodes/Woodpecker/values/expressions';
import { AT_FIRST, person, useSheet } from '../actions/guest/sheet';
import { outcomeOf, startWorkflow } from '../support/engine';
import { builtIn, chain } from '../support/workflows';

const { woodpecker, strictly, holders } = useSheet('updateGuestPermissions');
const LIST = [person(7001), person(7002, 'none'), person(7003)];

async function evaluations(name, steps) {
	const spy = jest.spyOn(ExecuteContext.prototype, '_getNodeParameter');
	const { error } = outcomeOf(await startWorkflow(chain(...steps), woodpecker.credential, LIST));
	expect(error).toBeUndefined();
	return spy.mock.calls.filter(([path]) => path === name).length;
}

const node = (parameters) => ({ parameters: { inputMode: 'autoMap', ...parameters } });

test.each([
	["={{ $('Step 1').all() }}", 1],
	['={{ $input.all().map((item) => item.json) }}', 1],
	["={{ $('Step 1').item.json }}", 3],
	["={{ $json.id && $('Step 1').all() }}", 3],
])('Undo evaluates %s %i times', async (changes, count) => {
	const steps = [node({}), node({ operation: 'undoChanges', changes })];
	expect([await evaluations('changes', steps), holders()]).toEqual([count, AT_FIRST]);
});

test("Apply evaluates a summary's dragged changes once", async () => {
	const steps = [
		node({ dryRun: true, options: { summary: true } }),
		builtIn('Many', 'code', 2, { rows: '[{}, {}, {}]' }),
		node({ operation: 'applyChanges', changes: "={{ $('Step 1').item.json.changes }}" }),
	];
	expect([await evaluations('changes', steps), holders()]).toEqual([1, [7001, 7003, 7005, 7006]]);
});

test('so it is with any other field', async () => {
	const entries = '={{ $input.all().map(({ json }) => json.Email) }}';
	expect(
		await evaluations('entries', [node({ resource: 'blacklist', operation: 'add', entries })]),
	).toBe(1);
});

test.each([
	'={{ $input.all().randomItem() }}',
	'={{ $input.all()[$itemIndex] }}',
	'={{ [$input.all(), new Date()] }}',
	'={{ 1 }}',
])('%s is evaluated for each item', (expression) =>
	expect(isSameForAllItems(expression)).toBe(false),
);

test.each(['applyChanges', 'undoChanges'])(
	'%s takes at most 100,000 changes',
	async (operation) => {
		const changes = JSON.stringify(Array(100_001).fill({}));
		expect([
			(await strictly([{}], { operation, changes })).error.message,
			woodpecker.requests,
		]).toEqual(['One execution takes at most 100,000 changes', []]);
	},
);
