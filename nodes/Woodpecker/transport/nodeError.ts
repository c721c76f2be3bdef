import { NodeApiError, NodeOperationError, type INode } from 'n8n-workflow';

import { toProblem } from '../base/problem';
import { escapeHtml, trim } from '../base/text';
import { ApiProblem } from './apiProblem';

export interface Circumstances {
	itemIndex?: number;
	/** The row's number as the user sees it. */
	label?: string;
	/** In place of the problem's own. */
	description?: string;
	/** For readers that n8n shows only the message: AI agents and the publish dialog. */
	messageOnly?: boolean;
}

export function toNodeError(
	node: INode,
	error: unknown,
	{ itemIndex, label, description, messageOnly = false }: Circumstances = {},
): NodeApiError | NodeOperationError {
	const problem = toProblem(error);
	const text = trim(description ?? problem.description);
	const message = problem.message + (label ? ` [${label}]` : '');
	// The editor shows a description as HTML.
	const options = { message, description: escapeHtml(text).replaceAll('\n', '<br>'), itemIndex };
	const nodeError =
		problem instanceof ApiProblem
			? new NodeApiError(node, {}, { ...options, httpCode: problem.answer.status?.toString() })
			: new NodeOperationError(node, message, options);
	// Set afterwards: the constructors replace any message that holds letters such as "EPERM".
	nodeError.message = messageOnly ? `${message}. ${text}` : message;

	return nodeError;
}
