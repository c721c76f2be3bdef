import { trim } from '../base/text';
import { fieldOf, isBlank, isRecord, textOf } from '../base/values';
import { wordOf } from '../values/scalars';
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

/** v1 can report a refusal inside a 200. */
function isRefusedInside(body: unknown): boolean {
	return fieldOf(fieldOf(body, 'status'), 'status') === 'ERROR';
}

/** How other JSON says no. A thing with an ID, such as a campaign, may have an error of its own. */
function looksLikeRefusal(body: unknown): boolean {
	if (!isRecord(body) || 'id' in body) return body === false;
	const { status, statusCode, code, success, ok, error, errors } = body;
	const hasError = [error, errors].some((one) => !!one && !isBlank(one));
	const isFine = (value: unknown): boolean =>
		isBlank(value) || /^(?:ok|success|2\d\d)$/.test(wordOf(value));
	// A report's own status may be any word, such as FAILED.
	const hasBadStatus = wordOf(status) === 'error' || Number(status) >= 400;
	return (
		hasError ||
		hasBadStatus ||
		success === false ||
		ok === false ||
		![code, statusCode].every(isFine)
	);
}

/** Only an empty body, or JSON that is no refusal. What does not parse comes as text. */
export function isSuccess({ status, body }: ApiResponse): boolean {
	const isKnown = typeof body === 'string' ? !trim(body) : !looksLikeRefusal(body);
	return status >= 200 && status < 300 && isKnown && !isRefusedInside(body);
}

/** An answer that is neither a yes nor a no, such as a proxy's page or a redirect. */
export function isUnclear(attempt: Attempt): boolean {
	if (attempt.status === undefined || attempt.status >= 400) return false;
	return !isSuccess(attempt) && !isRefusedInside(attempt.body) && !isThrottled(attempt);
}

export function isThrottled(attempt: Attempt): boolean {
	if (attempt.status === undefined) return false;
	return attempt.status === 429 || readErrorBody(attempt.body).code === 'E_TOO_MANY_REQUESTS';
}

export function hasTimedOut(attempt: Attempt): boolean {
	return attempt.status === undefined && !!attempt.hasTimedOut;
}

export function isOutage(attempt: Attempt): boolean {
	return attempt.status === undefined || attempt.status >= 500 || attempt.status === 408;
}

/** Whether Woodpecker may have carried the request out although it did not say so. */
export function mayHaveTakenEffect(attempt: Attempt): boolean {
	return attempt.status === undefined
		? !attempt.neverSent
		: isOutage(attempt) || isUnclear(attempt);
}
