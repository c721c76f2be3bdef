import { NodeApiError, NodeOperationError, type INode } from 'n8n-workflow';
import type { z } from 'zod';

import { Problem, toProblem } from '../base/problem';
import { escapeHtml, sentences, trim } from '../base/text';
import { isOutage, isThrottled, isUnclear, isWebPage, readErrorBody } from './answers';
import { isWrite, type Advice, type ApiRequest, type ApiResponse, type Attempt } from './request';

const UNREADABLE = 'Woodpecker gave an answer that this node cannot read';
const CHECK_BASE_URL = "Check 'Base URL' in the credential.";
const CHECK_ACCOUNT =
	"Agency operations need the key of the agency's main account and the Agency add-on, and every key needs the 'API Key and Integrations' add-on.";

const ADVICE_BY_STATUS: Record<number, Advice> = {
	400: ['Woodpecker refused the request as invalid', 'Check the values in this row.'],
	401: [
		'Woodpecker did not accept the API key',
		`Check the key in the credential. ${CHECK_ACCOUNT}`,
	],
	403: ['Woodpecker does not let this API key do that', CHECK_ACCOUNT],
	404: [
		'Woodpecker could not find what the request names',
		"Check the IDs, and that they belong to this key's account. Agency operations need the key of the agency's main account.",
	],
};

interface Details {
	answer?: { status?: number; code?: string };
	/** Whether the change may have been made all the same. */
	inDoubt?: boolean;
	nodeAdvice?: string;
}

/** Woodpecker's answer, or the lack of one, put as advice. */
export class ApiProblem extends Problem {
	readonly answer: NonNullable<Details['answer']>;

	readonly inDoubt: boolean;

	constructor(message: string, description: string, details: Details = {}) {
		super(message, description, details.nodeAdvice);
		this.answer = details.answer ?? {};
		this.inDoubt = !!details.inDoubt;
	}

	/** Whether Woodpecker has answered with a no. */
	get isRefusal(): boolean {
		return !this.inDoubt && !!(this.answer.status ?? this.answer.code);
	}
}

/** A refusal of what the request held, rather than of the key, the load or the connection. */
export function isRejection(error: unknown): error is ApiProblem {
	return (
		error instanceof ApiProblem &&
		[400, 404, 409, 422].includes(error.answer.status ?? 0) &&
		error.answer.code !== 'E_TOO_MANY_REQUESTS'
	);
}

/** A fault of the key, the connection or the service, which no row can be corrected for. */
export function concernsEveryRow(problem: Problem): boolean {
	return problem instanceof ApiProblem && !isRejection(problem);
}

export function isInDoubt(error: unknown): error is ApiProblem {
	return error instanceof ApiProblem && error.inDoubt;
}

export function unexpectedAnswer(expected: string): ApiProblem {
	return new ApiProblem(UNREADABLE, '', {
		nodeAdvice: `The node expected ${expected}. ${CHECK_BASE_URL}`,
	});
}

/** The part of an answer that the code goes on to use. `expected` says it in words. */
export function parseAnswer<Shape extends z.ZodTypeAny>(
	shape: Shape,
	answer: unknown,
	expected: string,
): z.output<Shape> {
	const result = shape.safeParse(answer);
	if (!result.success) throw unexpectedAnswer(expected);
	return result.data as z.output<Shape>;
}

export function unconfirmed(subject: string): ApiProblem {
	return new ApiProblem(
		'Woodpecker did not confirm this row, so the outcome is unknown',
		`It accepted the request, but its answer does not mention ${subject}. Look in Woodpecker before you repeat it.`,
		{ inDoubt: true },
	);
}

/** The read that should have shown a change has failed. */
export function unverified(error: unknown): ApiProblem {
	const { message, sheetAdvice, nodeAdvice } = toProblem(error);
	return new ApiProblem(
		'The change was sent, but could not be verified',
		sentences(`${message}.`, sheetAdvice, 'Look in Woodpecker before you repeat it.'),
		{ inDoubt: true, nodeAdvice },
	);
}

function adviceFor(
	{ request, suspectsBaseUrl, suspectsKey }: Failure,
	response: ApiResponse,
): Advice {
	const { status, body } = response;
	if (status === 404 && (suspectsBaseUrl || readErrorBody(body).code === 'E_URL_NOT_FOUND')) {
		return [
			"Woodpecker's API was not found at the credential's 'Base URL'",
			"It should be https://api.woodpecker.co/rest, with the /rest. If it is a proxy's and is right, check the IDs.",
		];
	}
	if (status === 401 && !suspectsKey) {
		return [
			'Woodpecker refused access to this client',
			"It accepted the API key earlier in this run. Check in Woodpecker that the client is active, and that the key's owner can open it.",
		];
	}
	if (isThrottled(response)) {
		return [
			'Woodpecker stayed too busy to take the request',
			"It runs one request at a time for each account. Try again later, run fewer workflows at once, or lower 'Requests at Once' in the credential.",
		];
	}
	if (isOutage(response)) return ['Woodpecker could not handle the request', 'Try again later.'];
	if (status >= 300 && status < 400) {
		return [
			'Woodpecker answered with a redirect',
			`It was not followed, to keep the API key safe. ${CHECK_BASE_URL}`,
		];
	}
	if (status < 300 && isWebPage(body)) {
		return ["A web page answered instead of Woodpecker's API", CHECK_BASE_URL];
	}
	if (isUnclear(response)) return [UNREADABLE, `Try again later. ${CHECK_BASE_URL}`];
	return (
		request.advice?.[status] ??
		ADVICE_BY_STATUS[status] ?? ['Woodpecker refused the request', ADVICE_BY_STATUS[400][1]]
	);
}

export interface Failure {
	request: ApiRequest;
	attempt: Attempt;
	/** Whether this or an earlier attempt may have been carried out. */
	inDoubt: boolean;
	/** Whether the base URL is unusual, and nothing has worked with it yet. */
	suspectsBaseUrl: boolean;
	/** False for a client's request once the key has worked: a 401 is then that client's. */
	suspectsKey: boolean;
	quote: (text: string) => string;
}

function explain(failure: Failure): ApiProblem {
	const { request, attempt } = failure;
	const quote = (text: string): string =>
		failure.quote(request.secret ? text.replaceAll(request.secret, '[secret]') : text);
	const sent = `${request.method} ${request.path}`;
	if (attempt.status === undefined) {
		return new ApiProblem(
			attempt.neverSent ? 'Woodpecker could not be reached' : 'Woodpecker did not answer',
			'Try again later.',
			{ nodeAdvice: `${sent} got no answer (${quote(attempt.reason)}). ${CHECK_BASE_URL}` },
		);
	}
	const body = readErrorBody(attempt.body);
	const answer = { status: attempt.status, code: quote(body.code) };
	const said = body.detail && `Woodpecker said: "${quote(body.detail)}".`;
	const status = `${attempt.status} ${answer.code}`.trim();
	const [message, cure] = adviceFor(failure, attempt);
	const nodeAdvice = `${cure} The answer was ${status} to ${sent}.`;
	return new ApiProblem(message, said, { answer, nodeAdvice });
}

export function toApiProblem(failure: Failure): ApiProblem {
	const problem = explain(failure);
	if (!failure.inDoubt || !isWrite(failure.request)) return problem;
	const { message, sheetAdvice, nodeAdvice, answer } = problem;
	const details = { answer, nodeAdvice, inDoubt: true };
	if (failure.request.repeatable)
		return new ApiProblem(
			message,
			sentences(sheetAdvice, 'The change may or may not have been made.'),
			details,
		);
	return new ApiProblem(
		`${message}, so the outcome is unknown`,
		sentences(
			sheetAdvice,
			'The request may have been carried out, and was not sent again. Look in Woodpecker before you repeat it.',
		),
		details,
	);
}

interface Circumstances {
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
