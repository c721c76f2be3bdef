import { NodeApiError, NodeOperationError, type INode } from 'n8n-workflow';

import { toProblem } from '../base/problem';
import { escapeHtml } from '../base/text';
import { ApiProblem } from '../transport/apiProblem';

export interface Circumstances {
	itemIndex?: number;
	/** Sentences that follow the problem's own description. */
	notes?: string[];
	/** For readers that n8n shows only the message: AI agents and the publish dialog. */
	messageOnly?: boolean;
}

export function toNodeError(
	node: INode,
	error: unknown,
	{ itemIndex, notes = [], messageOnly = false }: Circumstances = {},
): NodeApiError | NodeOperationError {
	const problem = toProblem(error);
	const text = [problem.description, ...notes].filter(Boolean).join(' ');
	const message = problem.message + (itemIndex === undefined ? '' : ` [item ${itemIndex}]`);
	// The editor shows a description as HTML.
	const options = { message, description: escapeHtml(text), itemIndex };
	const nodeError =
		problem instanceof ApiProblem
			? new NodeApiError(node, {}, { ...options, httpCode: problem.answer.status?.toString() })
			: new NodeOperationError(node, message, options);
	// Set afterwards: the constructors replace any message that holds letters such as "EPERM".
	nodeError.message = messageOnly ? `${message}. ${text}` : message;

	return nodeError;
}
