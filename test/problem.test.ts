import { ExpressionError } from 'n8n-workflow';

import { Problem, toProblem } from '../nodes/Woodpecker/base/problem';

test("the markup of n8n's own errors is dropped, so that it is not shown as text", () => {
	const error = new ExpressionError('No path back', {
		description: 'Connect <strong>Sheet</strong> first',
	});
	expect(toProblem(error)).toMatchObject({
		message: 'No path back',
		description: 'Connect Sheet first',
	});
});

test('a costly description is worded once, and only if it is read', () => {
	const words = jest.fn(() => 'Did you mean "a"?');
	const problem = new Problem('No match', words);
	expect(words).not.toHaveBeenCalled();
	expect([problem.description, problem.after('Row 2.').description]).toEqual([
		'Did you mean "a"?',
		'Row 2. Did you mean "a"?',
	]);
	expect(words).toHaveBeenCalledTimes(1);
});
