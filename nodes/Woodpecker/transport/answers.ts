import { trim } from '../base/text';
import { isRecord, textOf } from '../base/values';
import type { ApiResponse, Attempt } from './request';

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
