import { ExpressionError } from 'n8n-workflow';

import { toProblem } from '../nodes/Woodpecker/base/problem';

test("the markup of n8n's own errors is dropped, so that it is not shown as text", () => {
	const error = new ExpressionError('No path back', {
		description: 'Connect <strong>Sheet</strong> first',
	});
	expect(toProblem(error)).toMatchObject({
		message: 'No path back',
		description: 'Connect Sheet first',
	});
});
