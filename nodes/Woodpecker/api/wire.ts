import type { IDataObject } from 'n8n-workflow';

import { isRecord, trim } from '../input/text';

export interface ApiRequest {
	method: 'GET' | 'POST' | 'PUT' | 'DELETE';
	path: string;
	query?: Record<string, string | number | boolean | undefined>;
	body?: IDataObject;
	/** Whether sending it twice does no more than sending it once. */
	repeatable: boolean;
	/** The client company that an agency's key acts as. */
	clientId?: number;
	/** Lets through an answer that looks like a failure, but that the caller can use. */
	accepts?: (response: ApiResponse) => boolean;
	/** What a status means at this endpoint, where the general advice would not help. */
	advice?: Record<number, Advice>;
}

export type Advice = [message: string, cure: string];

export interface ApiResponse {
	status: number;
	headers: Record<string, unknown>;
	body: unknown;
}

/** An attempt that got no HTTP answer. */
export interface NoResponse {
	status?: undefined;
	reason: string;
	/** True when the request cannot have reached Woodpecker. */
	neverSent: boolean;
}

export type Attempt = ApiResponse | NoResponse;

export function textOf(value: unknown): string {
	return typeof value === 'string' ? value : '';
}

export function objectOf(value: unknown): IDataObject {
	return isRecord(value) ? (value as IDataObject) : {};
}

/** The objects of a list in an answer, and none if it is no list. */
export function objectsIn(list: unknown): IDataObject[] {
	return Array.isArray(list) ? (list.filter(isRecord) as IDataObject[]) : [];
}

export function isWebPage(body: unknown): boolean {
	return typeof body === 'string' && trim(body).startsWith('<');
}

/** The code and the words of an error body, in any of Woodpecker's three shapes. */
export function readErrorBody(body: unknown): { code: string; detail: string } {
	if (!isRecord(body)) {
		return { code: '', detail: typeof body === 'string' && !isWebPage(body) ? trim(body) : '' };
	}
	const { code, detail, title, msg, message, details } = isRecord(body.status) ? body.status : body;
	const words = [detail ?? msg ?? message ?? title, details];
	return {
		code: textOf(code),
		detail: words.filter((text) => typeof text === 'string' && text).join(': '),
	};
}

/** v1 can report a refusal inside a 200, and a wrong base URL can answer 200 with a web page. */
export function isSuccess({ status, body }: ApiResponse): boolean {
	const refusedInside = isRecord(body) && isRecord(body.status) && body.status.status === 'ERROR';
	return status >= 200 && status < 300 && !refusedInside && !isWebPage(body);
}

export function isThrottled(attempt: Attempt): boolean {
	if (attempt.status === undefined) return false;
	return attempt.status === 429 || readErrorBody(attempt.body).code === 'E_TOO_MANY_REQUESTS';
}

export function isOutage(attempt: Attempt): boolean {
	return attempt.status === undefined || attempt.status >= 500 || attempt.status === 408;
}

/** Whether Woodpecker may have carried the request out although it did not say so. */
export function mayHaveTakenEffect(attempt: Attempt): boolean {
	return attempt.status === undefined ? !attempt.neverSent : isOutage(attempt);
}

/** How many values as long as this one fit into a comma list. A whole URL may have 4,100 characters. */
export function rowsPerUrl(value: string): number {
	return Math.max(
		Math.floor(3600 / encodeURIComponent(`${value},`).replace(/[!'()*]/g, '%00').length),
		1,
	);
}
