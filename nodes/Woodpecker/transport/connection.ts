import type {
	IExecuteFunctions,
	IHookFunctions,
	IHttpRequestOptions,
	ILoadOptionsFunctions,
	IN8nHttpFullResponse,
	IWebhookFunctions,
} from 'n8n-workflow';
import { createHash } from 'node:crypto';

import { toProblem } from '../base/problem';
import { shorten, trim } from '../base/text';
import { isBlank, show } from '../base/values';
import { asPositiveInteger } from '../values/scalars';
import { ApiProblem } from './apiProblem';
import { QUEUE_LENGTH } from './pace';
import { isReadOnly } from './readOnly';
import type { ApiRequest, Attempt, NoResponse } from './request';
import { isLocalAddress } from './url';

export type RequestContext =
	IExecuteFunctions | ILoadOptionsFunctions | IHookFunctions | IWebhookFunctions;

const CREDENTIAL = 'woodpeckerApi';
const LONGEST_QUOTE = 500;
const HEADER_TEXT = /^[\x21-\x7e]+$/;
const BASE_URL = /^https?:\/\/[^\s?#]+$/i;
const FAILED_TO_CONNECT = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN'];

const TIMED_OUT: NoResponse = { reason: 'timed out', neverSent: false, hasTimedOut: true };

/** A credential that was stored before this field existed has no value for it. */
function parseRequestsAtOnce(value: unknown): number {
	const count = isBlank(value) ? QUEUE_LENGTH : asPositiveInteger(value);
	if (count && count <= QUEUE_LENGTH) return count;
	throw new ApiProblem(
		"'Requests at Once' in the credential is out of range",
		`It is ${show(value)}. Give a whole number from 1 to ${QUEUE_LENGTH}.`,
	);
}

/** Keeps only words of the error: the error itself holds the request, and so the key. */
function noResponse(error: unknown): NoResponse {
	const { httpCode } = Object(error) as { httpCode?: unknown };
	const code = typeof httpCode === 'string' ? httpCode : '';
	if (code === 'ECONNABORTED') return TIMED_OUT;
	// An answer that breaks off still has its status.
	const reason = /^\d+$/.test(code) ? 'the connection was cut' : code || toProblem(error).message;
	return { reason, neverSent: FAILED_TO_CONNECT.includes(code) };
}

/** n8n's own time-out bounds only silence, and n8n puts the execution's signal in place of a request's. */
function withDeadline(options: IHttpRequestOptions, deadline: AbortSignal): IHttpRequestOptions {
	let signal = deadline;
	return Object.defineProperty(options, 'abortSignal', {
		enumerable: true,
		get: () => signal,
		set(ofExecution?: AbortSignal) {
			signal = ofExecution ? AbortSignal.any([deadline, ofExecution]) : deadline;
		},
	});
}

/** A checked credential, and single attempts with it. */
export class Connection {
	private constructor(
		private readonly context: RequestContext,
		private readonly baseUrl: string,
		private readonly apiKey: string,
		readonly requestsAtOnce: number,
		readonly isReadOnly: boolean,
	) {}

	static async open(context: RequestContext): Promise<Connection> {
		const credential = await context.getCredentials(CREDENTIAL);
		const [apiKey, baseUrl] = [credential.apiKey, credential.baseUrl].map((value) =>
			typeof value === 'string' ? trim(value) : '',
		);
		if (!HEADER_TEXT.test(apiKey)) {
			throw new ApiProblem(
				"'API Key' in the credential is not a key",
				'It is empty, or holds a space, a line break or an unusual character. Copy it from Woodpecker again.',
			);
		}
		if (!BASE_URL.test(baseUrl) || !URL.canParse(baseUrl)) {
			throw new ApiProblem(
				"'Base URL' in the credential is not a web address",
				'Set it to https://api.woodpecker.co/rest.',
			);
		}
		return new Connection(
			context,
			baseUrl.replace(/\/+$/, ''),
			apiKey,
			parseRequestsAtOnce(credential.requestsAtOnce),
			isReadOnly(credential.readOnly),
		);
	}

	/** The same for the same key, which it does not give away. */
	get account(): string {
		return createHash('sha256').update(`${this.baseUrl} ${this.apiKey}`).digest('hex');
	}

	get hasUsualPath(): boolean {
		return new URL(this.baseUrl).pathname === '/rest';
	}

	get isLocal(): boolean {
		return isLocalAddress(this.baseUrl);
	}

	/** Outside text made fit for an error: short, and without a proxy's echo of the key. */
	readonly quote = (text: string): string =>
		shorten(text.replaceAll(this.apiKey, '[API key]'), LONGEST_QUOTE);

	async attempt(request: ApiRequest, timeout: number): Promise<Attempt> {
		const { method, path, query, body, clientId } = request;
		const deadline = AbortSignal.timeout(timeout);
		try {
			const response = (await this.context.helpers.httpRequestWithAuthentication.call(
				this.context,
				CREDENTIAL,
				withDeadline(
					{
						method,
						url: this.baseUrl + path,
						qs: query,
						body,
						headers: {
							...(body && { 'Content-Type': 'application/json' }),
							...(clientId !== undefined && { 'x-company-id': String(clientId) }),
						},
						json: true,
						timeout,
						disableFollowRedirect: true,
						ignoreHttpStatusErrors: true,
						returnFullResponse: true,
					},
					deadline,
				),
			)) as IN8nHttpFullResponse;
			return { status: response.statusCode, headers: response.headers, body: response.body };
		} catch (error) {
			return deadline.aborted ? TIMED_OUT : noResponse(error);
		}
	}
}
